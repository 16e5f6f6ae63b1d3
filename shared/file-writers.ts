// Who could replace a file that root is about to run, or to take orders from.
import { realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const STICKY = 0o1000;
const EVERY_USER = 'every user';

export interface ForeignWriter {
  readonly isEveryUser: boolean;
  /** Who can write where, and the command that ends it. */
  readonly description: string;
}

interface Writer {
  readonly who: string;
  readonly path: string;
  readonly remedy: string;
}

function withParents(path: string): string[] {
  return dirname(path) === path ? [path] : [path, ...withParents(dirname(path))];
}

/** Everybody but root who can change the file or a folder on the way to it, links followed. */
function writersOf(file: string): Writer[] {
  const paths = new Set(withParents(resolve(file)).flatMap((path) => withParents(realpathSync(path))));
  return [...paths].flatMap((path) => {
    const stats = statSync(path);
    // In a sticky folder, such as /tmp, nobody can move what is another's.
    const mode = stats.isDirectory() && stats.mode & STICKY ? 0 : stats.mode;
    const writers: Writer[] = [];
    if (mode & 0o002) writers.push({ who: EVERY_USER, path, remedy: 'chmod go-w' });
    if (mode & 0o020 && stats.gid !== 0)
      writers.push({ who: `group ${stats.gid}`, path, remedy: 'chmod g-w' });
    if (stats.uid !== 0) writers.push({ who: `user ${stats.uid}`, path, remedy: 'chown root' });
    return writers;
  });
}

/**
 * Somebody else who could replace `file`, if we are root. A user or group that can change this very
 * program does not count: whoever started it as root has trusted them already.
 */
export function foreignWriter(file: string): ForeignWriter | undefined {
  if (process.geteuid?.() !== 0) return undefined;
  const writers = writersOf(file);
  if (writers.length === 0) return undefined;
  const trusted = writersOf(fileURLToPath(import.meta.url)).map(({ who }) => who);
  const writer =
    writers.find(({ who }) => who === EVERY_USER) ?? writers.find(({ who }) => !trusted.includes(who));
  if (!writer) return undefined;
  const { who, path, remedy } = writer;
  return {
    isEveryUser: who === EVERY_USER,
    description: `${who} can write to ${path}; check what is there, and run: ${remedy} ${shellWord(path)}`,
  };
}

function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", String.raw`'\''`)}'`;
}
