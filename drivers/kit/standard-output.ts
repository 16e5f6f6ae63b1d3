import type { Report } from '../../shared/log/logger.ts';
import { errorMessage } from '../../shared/errors.ts';

interface StreamInternals {
  readonly _handle?: { setBlocking?(blocking: boolean): void };
}

export interface StandardOutput {
  /** Settles once the reader has taken the text, or is gone. */
  write(text: string): Promise<void>;
  close(): void;
}

/** Standard output as a device, which can neither hold up the server nor end it. */
export function openStandardOutput(report: Report): StandardOutput {
  const { stdout, stderr } = process;
  // Node writes to a terminal synchronously, so Ctrl-S or a stalled ssh session would stop everything.
  for (const stream of [stdout, stderr]) {
    if (stream.isTTY) (stream as StreamInternals)._handle?.setBlocking?.(false);
  }

  // Nothing can open standard output again, so there is no point in retrying.
  let gone = false;
  const onError = (error: unknown): void => {
    if (!gone) report('warning', `standard output is gone (${errorMessage(error)})`);
    gone = true;
  };
  stdout.on('error', onError);

  let lastWrite = Promise.resolve();
  return {
    write(text) {
      if (!gone) lastWrite = new Promise((resolve) => stdout.write(text, () => resolve()));
      return lastWrite;
    },
    close() {
      // A write that fails calls back first and emits its error afterwards.
      void lastWrite.then(() => setImmediate(() => stdout.off('error', onError)));
    },
  };
}
