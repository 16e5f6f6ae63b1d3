import type { Writable } from 'node:stream';
import { StandardStream } from '../../shared/daemon/standard-stream.ts';
import { errorMessage } from '../../shared/errors.ts';
import type { Report } from '../../shared/log/logger.ts';

export interface StandardOutput {
  /** Settles once the reader has taken the text, or is gone. */
  write(text: string): Promise<void>;
  close(): void;
}

// It is opened once for the process, because a driver that restarts may no longer be root.
const opened: { stream?: Writable } = {};

/** Standard output as a device, which can neither hold up the server nor end it. */
export function openStandardOutput(report: Report): StandardOutput {
  // Node's own stream can block, on a terminal that is held with Ctrl-S or on a full pipe.
  const stdout = (opened.stream ??= new StandardStream(1));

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
