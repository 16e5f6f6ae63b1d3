import { closeSync, fstatSync, writeSync } from 'node:fs';

const CHILD_MARK = 'LCDPROC_TS_BACKGROUND';
const READY_FD = 3;

/** The command that started this background copy, and waits until it is ready. */
export interface WaitingParent {
  /** Our standard error is a pipe to the parent. It closes after `release`, so the log must then go elsewhere. */
  readonly takesStderr: boolean;
  /** Lets the command return with status 0. */
  release(): void;
}

/** A daemon must not keep a pipe open, or `$(LCDd)` would wait for ever. It may keep a file or a terminal. */
function isPipe(descriptor: number): boolean {
  const stats = fstatSync(descriptor);
  return stats.isFIFO() || stats.isSocket();
}

/**
 * Runs this program again, detached, since Node cannot fork. Gives the exit status for the command:
 * 0 once the copy calls `release`, or the copy's own if it fails first. Rejects if it ends with no reason given.
 */
export function launchInBackground(): Promise<number> {
  const { spawn } = process.getBuiltinModule('node:child_process');
  const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], {
    detached: true,
    env: { ...process.env, [CHILD_MARK]: '1' },
    stdio: ['ignore', isPipe(1) ? 'ignore' : 'inherit', isPipe(2) ? 'pipe' : 'inherit', 'pipe'],
  });
  child.stderr?.pipe(process.stderr);
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    const ended = (status: number | null, signal: string | null): void => {
      if (status) resolve(status);
      else
        reject(new Error(`the background process was ended by ${signal ?? 'a signal'} before it was ready`));
    };
    child.on('close', ended);
    child.stdio[READY_FD]?.once('data', () => {
      child.off('close', ended);
      // Wait one turn of the event loop, to pass on warnings that were written just before.
      setImmediate(() => {
        for (const stream of child.stdio) stream?.destroy();
        child.unref();
        resolve(0);
      });
    });
  });
}

/** Gives nothing unless `launchInBackground` started this process. Call it once. */
export function takeWaitingParent(): WaitingParent | undefined {
  if (process.env[CHILD_MARK] === undefined) return undefined;
  // Programs that we start must not inherit the mark.
  Reflect.deleteProperty(process.env, CHILD_MARK);
  return {
    takesStderr: isPipe(2),
    release() {
      try {
        writeSync(READY_FD, 'ready');
        closeSync(READY_FD);
      } catch {
        // The command was interrupted, and nobody waits.
      }
    },
  };
}
