import {
  closeSync,
  constants,
  lstatSync,
  openSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { sleep, systemClock } from '../clock.ts';
import { errorCode } from '../errors.ts';

const LONGEST_PID_FILE = 32;
const LOCK_RETRY_MS = 10;
// The lock is held for a few file calls, so one this old was left by a start that was killed.
const ABANDONED_LOCK_MS = 5000;

/** The pid file belongs to a copy of the program that still runs. */
export class AlreadyRunning extends Error {}

/** The number in the file, or 0 if it is missing or empty. Throws if the file holds anything else. */
function readPid(file: string): number {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats) return 0;
  if (stats.isDirectory()) throw new Error('it is a folder');
  const text = stats.isFile() && stats.size <= LONGEST_PID_FILE ? readFileSync(file, 'latin1') : undefined;
  // A power cut can leave a file full of NULs.
  const [, digits] = /^[\s\0]*(\d*)[\s\0]*$/.exec(text ?? 'too long') ?? [];
  if (digits === undefined) throw new Error('it exists, and is not a pid file');
  return Number(digits);
}

/** The name matters, because after a crash or a reboot another program may have the old number. */
function isRunning(pid: number, program: string): boolean {
  if (pid === 0 || pid === process.pid) return false;
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errorCode(error) !== 'EPERM') return false;
  }
  try {
    const [, name, state] = /\((.*)\) (\S)/s.exec(readFileSync(`/proc/${pid}/stat`, 'latin1')) ?? [];
    return name === program && state !== 'Z';
  } catch {
    return true;
  }
}

function removeIfAllowed(file: string): boolean {
  try {
    rmSync(file, { force: true });
    return true;
  } catch {
    return false;
  }
}

/** Keeps two starts at the same moment from both finding the pid file free. Gives the function that unlocks. */
async function lock(file: string): Promise<() => void> {
  const lockFile = `${file}.lock`;
  for (;;) {
    try {
      writeFileSync(lockFile, '', { flag: 'wx', mode: 0o600 });
      return () => void removeIfAllowed(lockFile);
    } catch (error) {
      // The pid file may be writable in a folder that is not.
      if (errorCode(error) !== 'EEXIST') return () => undefined;
    }
    const stats = lstatSync(lockFile, { throwIfNoEntry: false });
    const abandoned = stats && Math.abs(Date.now() - stats.mtimeMs) > ABANDONED_LOCK_MS;
    if (abandoned && !removeIfAllowed(lockFile)) return () => undefined;
    await sleep(systemClock, LOCK_RETRY_MS);
  }
}

/**
 * Writes our process id to `file`, and removes the file at exit if it is still ours. Throws, and leaves the
 * file alone, if another process named `program` has it or if it is not a pid file.
 */
export async function claimPidFile(file: string, program: string): Promise<void> {
  if (file === '/dev/null') return;
  const unlock = await lock(file);
  try {
    const owner = readPid(file);
    if (isRunning(owner, program))
      throw new AlreadyRunning(`${program} is already running as process ${owner}`);
    // A new file has our owner and mode, and is not a link to somewhere else.
    const { O_WRONLY, O_CREAT, O_EXCL, O_TRUNC, O_NOFOLLOW } = constants;
    const flag = O_WRONLY | O_CREAT | (removeIfAllowed(file) ? O_EXCL : O_TRUNC | O_NOFOLLOW);
    const descriptor = openSync(file, flag, 0o644);
    writeFileSync(descriptor, `${process.pid}\n`);
    closeSync(descriptor);
  } finally {
    unlock();
  }
  process.on('exit', () => {
    try {
      if (readPid(file) === process.pid) rmSync(file);
    } catch {
      // It is no longer ours to remove.
    }
  });
}
