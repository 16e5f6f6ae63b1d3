import { existsSync } from 'node:fs';
import { foreignWriter } from '../file-writers.ts';
import { dropInFiles } from './load.ts';
import type { Problem } from './problem.ts';

/** Everything through which a config can be changed. */
export function configPaths(file: string): string[] {
  return [file, `${file}.d`, ...dropInFiles(file)];
}

/** Warns root of files that another user could change. They are still used, as owners' set-ups must keep working. */
export function unsafeFileProblems(paths: readonly string[]): Problem[] {
  const problems = paths.flatMap((file): Problem[] => {
    const writer = existsSync(file) ? foreignWriter(file) : undefined;
    return writer
      ? [{ file, kind: 'unsafe', message: `root uses this file, but ${writer.description}` }]
      : [];
  });
  return [...new Map(problems.map((problem) => [problem.message, problem])).values()];
}
