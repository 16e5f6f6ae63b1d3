import { escapeControls } from '../printable.ts';

/** Where a setting came from. A flag has no line, and its `file` is the flag itself. */
export interface Place {
  readonly file: string;
  readonly line?: number;
}

export type ProblemKind =
  'syntax' | 'encoding' | 'unquoted' | 'bad-value' | 'unknown-key' | 'no-effect' | 'repeated-key' | 'unsafe';

/** Something wrong in a file. Each reader decides which kinds stop it. */
export interface Problem extends Place {
  readonly kind: ProblemKind;
  readonly message: string;
  /** No default can take the value's place. */
  readonly fatal?: boolean;
  /** For a bad value: the default that serves instead. */
  readonly fallback?: string;
}

export function formatPlace({ file, line }: Place): string {
  return line === undefined ? file : `${file}:${line}`;
}

export function formatProblem(problem: Problem): string {
  const instead = problem.fallback === undefined ? '' : `; using ${problem.fallback}`;
  return escapeControls(`${formatPlace(problem)}: ${problem.message}${instead}`);
}
