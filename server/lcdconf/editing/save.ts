import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { type ConfigDocument, serializeDocument } from '../../../shared/config/document.ts';
import { decodePiece } from '../../../shared/config/encoding.ts';
import { MAX_FILE_BYTES } from '../../../shared/config/load.ts';
import { ConfigError, errorCode, fileProblem } from '../../../shared/errors.ts';
import { escapeControls } from '../../../shared/printable.ts';
import type { ConfigFiles } from '../reading/config-files.ts';
import { withFolderLock } from './folder-lock.ts';

/** Another program wrote the file after we read it. Nothing was saved. */
export class ChangedMeanwhile extends ConfigError {}

const ENDING_SIGNALS = ['SIGHUP', 'SIGINT', 'SIGQUIT', 'SIGTERM'] as const;

export interface FileChange {
  readonly before: ConfigDocument;
  readonly after: ConfigDocument;
}

export function changesBetween(old: ConfigFiles, changed: ConfigFiles): FileChange[] {
  return changed.documents.flatMap((after, index) => {
    const before = old.documents[index] ?? after;
    return serializeDocument(before).equals(serializeDocument(after)) ? [] : [{ before, after }];
  });
}

/** A line of a file as text that is safe in a terminal. */
export function printableLine(raw: string, { encoding }: ConfigDocument): string {
  return decodePiece(raw, encoding).text.split('\t').map(escapeControls).join('\t');
}

export async function formatDiff(changes: readonly FileChange[]): Promise<string> {
  const { createTwoFilesPatch, FILE_HEADERS_ONLY } = await import('diff');
  const textOf = (document: ConfigDocument): string =>
    document.lines.map(({ raw, end }) => printableLine(raw, document) + (end && '\n')).join('');
  const patches = changes.map(({ before, after }) =>
    createTwoFilesPatch(before.file, after.file, textOf(before), textOf(after), undefined, undefined, {
      context: 3,
      headerOptions: FILE_HEADERS_ONLY,
    }),
  );
  return patches.join('').replace(/\n$/, '');
}

/** For a step whose bare "permission denied" would puzzle someone who may write the file itself. */
function explained(reason: string, step: () => void): void {
  try {
    step();
  } catch (error) {
    throw new Error(`${fileProblem(error)}; ${reason}`, { cause: error });
  }
}

/** Where a path leads, also when the last link points at a file that is yet to be made. */
function followLinks(path: string): string {
  try {
    return fs.realpathSync(path);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
    if (!fs.lstatSync(path, { throwIfNoEntry: false })) return path;
    return followLinks(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path)));
  }
}

/** Removes the temporary files of edits that were killed, or that a power cut ended. */
function removeLeftovers(target: string): void {
  const prefix = `.${basename(target)}.`;
  for (const name of fs.readdirSync(dirname(target))) {
    const isLeftover = name.startsWith(prefix) && /^(bak\.)?[0-9a-f]{12}$/.test(name.slice(prefix.length));
    if (isLeftover) fs.rmSync(join(dirname(target), name), { force: true });
  }
}

/** Files that are complete on the disk under a temporary name, and wait to be renamed into place. */
class Staging {
  private readonly files: { temporary: string; target: string }[] = [];

  add(target: string, bytes: Buffer, like: fs.Stats | undefined): void {
    // The dot keeps it from being read as a drop-in.
    const temporary = join(dirname(target), `.${basename(target)}.${randomBytes(6).toString('hex')}`);
    const descriptor = fs.openSync(temporary, 'wx', like ? 0o600 : 0o644);
    this.files.push({ temporary, target });
    try {
      fs.writeFileSync(descriptor, bytes);
      if (like) {
        const { uid, gid } = fs.fstatSync(descriptor);
        if (uid !== like.uid || gid !== like.gid)
          explained('only root could keep its owner and group', () =>
            fs.fchownSync(descriptor, like.uid, like.gid),
          );
        fs.fchmodSync(descriptor, like.mode & 0o7777);
      }
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  }

  commit(): void {
    for (const { temporary, target } of this.files) fs.renameSync(temporary, target);
  }

  discard(): void {
    for (const { temporary } of this.files) fs.rmSync(temporary, { force: true });
  }
}

/** The file that a path leads to, with its status if it exists. Throws if it cannot be replaced. */
function writableTarget(file: string): { target: string; present: fs.Stats | undefined } {
  const target = followLinks(file);
  const present = fs.statSync(target, { throwIfNoEntry: false });
  if (present && !present.isFile()) throw new Error('it is not a regular file');
  if (!fs.existsSync(dirname(target))) throw new Error('its folder does not exist');
  // A rename asks only the folder, and would replace a file that is read-only on purpose.
  if (present) fs.accessSync(target, fs.constants.W_OK);
  explained(`the folder ${dirname(target)} must be writable`, () =>
    fs.accessSync(dirname(target), fs.constants.W_OK),
  );
  return { target, present };
}

function folderOf(file: string): string {
  try {
    return fs.realpathSync(dirname(followLinks(file)));
  } catch {
    return dirname(file);
  }
}

function writeError(file: string, cause: unknown): ConfigError {
  return new ConfigError(`cannot write ${file}: ${fileProblem(cause)}`, { cause });
}

export function requireWritable(file: string): void {
  try {
    writableTarget(file);
  } catch (error) {
    throw writeError(file, error);
  }
}

function stage({ before, after }: FileChange, staging: Staging, backup: boolean): void {
  const bytes = serializeDocument(after);
  if (bytes.length > MAX_FILE_BYTES) throw new Error('it would be larger than the limit of 1 MiB');
  const { target, present } = writableTarget(after.file);
  for (const path of new Set([target, after.file])) removeLeftovers(path);
  if (backup && present) staging.add(`${after.file}.bak`, serializeDocument(before), present);
  staging.add(target, bytes, present);
}

function requireUnchanged({ before }: FileChange): void {
  const now = fs.existsSync(before.file) ? fs.readFileSync(before.file) : Buffer.alloc(0);
  if (!now.equals(serializeDocument(before)))
    throw new ChangedMeanwhile(`cannot write ${before.file}: something else changed it meanwhile; try again`);
}

function replaceFiles(changes: readonly FileChange[], backup: boolean): void {
  const staging = new Staging();
  let file = '';
  try {
    for (const step of [(change: FileChange) => stage(change, staging, backup), requireUnchanged]) {
      for (const change of changes) {
        file = change.after.file;
        step(change);
      }
    }
    staging.commit();
  } catch (error) {
    staging.discard();
    throw error instanceof ChangedMeanwhile ? error : writeError(file, error);
  }
}

/** Replaces each file in one step, and none unless all could be prepared. */
export function saveChanges(changes: readonly FileChange[], { backup = false } = {}): void {
  // In one order, so that two edits cannot each hold what the other waits for.
  const folders = [...new Set(changes.map(({ after }) => folderOf(after.file)))].sort();
  const save = folders.reduce<() => void>(
    (inner, folder) => () => withFolderLock(folder, inner),
    () => {
      // Ctrl-C must not end us between writing a temporary file and renaming it.
      const ignore = (): void => undefined;
      for (const signal of ENDING_SIGNALS) process.on(signal, ignore);
      try {
        replaceFiles(changes, backup);
      } finally {
        for (const signal of ENDING_SIGNALS) process.off(signal, ignore);
      }
    },
  );
  save();
}
