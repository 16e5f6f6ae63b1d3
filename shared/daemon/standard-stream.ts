// Node writes to a terminal synchronously, so Ctrl-S or a stalled ssh session would stop the whole program.
// A pipe does the same once a child has inherited it, because that switches it to blocking for both.
import { closeSync, constants, fstatSync, openSync, readFileSync, write, writeSync } from 'node:fs';
import { Writable } from 'node:stream';
import { isatty } from 'node:tty';
import { Backoff } from '../backoff.ts';
import { errorCode } from '../errors.ts';

const FIRST_RETRY_MS = 2;
const LONGEST_RETRY_MS = 250;

type Done = (error?: Error | null) => void;

/** Opens the same terminal or pipe again, in a mode of our own. This needs Linux, and permission. */
function reopen(descriptor: number): number | undefined {
  const { O_WRONLY, O_NONBLOCK, O_NOCTTY } = constants;
  try {
    return openSync(`/proc/self/fd/${descriptor}`, O_WRONLY | O_NONBLOCK | O_NOCTTY);
  } catch {
    return undefined;
  }
}

function isNonBlocking(descriptor: number): boolean {
  try {
    const [, flags = '0'] =
      /^flags:\s*(\d+)/m.exec(readFileSync(`/proc/self/fdinfo/${descriptor}`, 'latin1')) ?? [];
    return (parseInt(flags, 8) & constants.O_NONBLOCK) !== 0;
  } catch {
    return false;
  }
}

/**
 * Standard output (1) or error (2), as a stream that never holds up the program. It writes at once where
 * that cannot block, and from Node's thread pool otherwise. Open it before giving up root.
 */
export class StandardStream extends Writable {
  private readonly backoff = new Backoff(FIRST_RETRY_MS, LONGEST_RETRY_MS);
  private readonly reopened: number | undefined;
  private readonly isSocket: boolean;
  private readonly hasReader: boolean;

  constructor(private readonly descriptor: 1 | 2) {
    super();
    const stats = fstatSync(descriptor);
    this.isSocket = stats.isSocket();
    this.hasReader = this.isSocket || stats.isFIFO() || isatty(descriptor);
    if (this.hasReader && !this.isSocket) this.reopened = reopen(descriptor);
  }

  override _writev(chunks: { chunk: Buffer }[], done: Done): void {
    this.send(Buffer.concat(chunks.map(({ chunk }) => chunk)), done);
  }

  override _destroy(error: Error | null, done: Done): void {
    if (this.reopened !== undefined) closeSync(this.reopened);
    done(error);
  }

  private mayBlock(): boolean {
    if (!this.hasReader || this.reopened !== undefined) return false;
    // A socket, such as the journal's, cannot be opened again. Node's own stream makes it non-blocking.
    return !isNonBlocking(
      this.isSocket ? process[this.descriptor === 1 ? 'stdout' : 'stderr'].fd : this.descriptor,
    );
  }

  private send(bytes: Buffer, done: Done): void {
    const carryOn = (error: Error | null, written: number): void => {
      if (errorCode(error) === 'EAGAIN') {
        setTimeout(() => this.send(bytes, done), this.backoff.next());
        return;
      }
      this.backoff.reset();
      if (error || written === bytes.length) done(error);
      else this.send(bytes.subarray(written), done);
    };
    if (this.mayBlock()) {
      write(this.descriptor, bytes, carryOn);
      return;
    }
    let [failure, written]: [Error | null, number] = [null, 0];
    try {
      written = writeSync(this.reopened ?? this.descriptor, bytes);
    } catch (error) {
      failure = error as Error;
    }
    carryOn(failure, written);
  }
}
