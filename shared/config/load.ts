import { closeSync, openSync, readSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ConfigError, errorCode, fileProblem } from '../errors.ts';
import { type ConfigDocument, parseDocument, syntaxProblems } from './document.ts';
import { formatProblem } from './problem.ts';
import { type Settings, mergeSettings, settingsOf } from './settings.ts';

export const MAX_FILE_BYTES = 1024 * 1024;
export const TOO_LARGE = 'it is larger than the limit of 1 MiB';

/** Reads no more than the limit, since the path may be a device or a pipe. */
export function readBounded(file: string): Buffer {
  const descriptor = openSync(file, 'r');
  try {
    const buffer = Buffer.allocUnsafe(MAX_FILE_BYTES + 1);
    let length = 0;
    for (;;) {
      const count = readSync(descriptor, buffer, length, buffer.length - length, null);
      if (count === 0) return buffer.subarray(0, length);
      length += count;
      if (length > MAX_FILE_BYTES) throw new Error(TOO_LARGE);
    }
  } finally {
    closeSync(descriptor);
  }
}

export function readDocument(file: string): ConfigDocument {
  try {
    return parseDocument(file, readBounded(file));
  } catch (error) {
    throw new ConfigError(`cannot read ${file}: ${fileProblem(error)}`, { cause: error });
  }
}

/** `FILE.d/*.conf`, in name order. */
export function dropInFiles(file: string): string[] {
  const folder = `${file}.d`;
  try {
    const names = readdirSync(folder).filter((name) => name.endsWith('.conf') && !name.startsWith('.'));
    return names.sort().map((name) => join(folder, name));
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return [];
    throw new ConfigError(`cannot read ${folder}: ${fileProblem(error)}`, { cause: error });
  }
}

/** A file and its drop-ins. With `optional`, the file itself may be missing. */
export function readDocuments(file: string, { optional = false } = {}): ConfigDocument[] {
  const documents: ConfigDocument[] = [];
  try {
    documents.push(readDocument(file));
  } catch (error) {
    if (!optional || errorCode((error as ConfigError).cause) !== 'ENOENT') throw error;
  }
  return [...documents, ...dropInFiles(file).map(readDocument)];
}

/** Past a syntax error nobody knows which section a line is in, so nothing may rely on the file. */
export function requireSyntax(documents: readonly ConfigDocument[]): void {
  const [problem] = documents.flatMap(syntaxProblems);
  if (problem) throw new ConfigError(formatProblem(problem));
}

/** What a file and its drop-ins set. Throws a ConfigError for the first syntax error. */
export function loadSettings(file: string, options: { optional?: boolean } = {}): Settings {
  const documents = readDocuments(file, options);
  requireSyntax(documents);
  return mergeSettings(documents.map(settingsOf));
}
