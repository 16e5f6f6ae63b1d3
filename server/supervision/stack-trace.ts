import { realpathSync } from 'node:fs';
import { dirname, parse } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { FoundDriver } from './find-driver.ts';

function withoutLinks(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

/** Whether the error's stack passes through the driver's code. Packages and folders have many files. */
export function threw({ origin, filename }: FoundDriver, error: unknown): boolean {
  const stack = (error as { stack?: unknown } | null | undefined)?.stack;
  if (typeof stack !== 'string') return false;
  const file = withoutLinks(filename);
  const [path, end] =
    origin === 'package' || parse(file).name === 'index' ? [dirname(file), '/'] : [file, ':'];
  // A stack names CommonJS modules by path, and others by URL.
  return [path, pathToFileURL(path).href].some((name) => stack.includes(name + end));
}
