import { Writable } from 'node:stream';

const MAX_BACKLOG_BYTES = 256 * 1024;

/**
 * Passes whole lines on to a stream. When its reader falls far behind, lines are dropped and counted, so that
 * a held log cannot use up memory. Once the reader has caught up, a line says how many were dropped.
 */
export class BoundedOutput extends Writable {
  private dropped = 0;
  private awaited: Writable | undefined;

  constructor(
    /** Asked for each line, because syslog's stream is replaced when its helper ends. */
    private readonly target: () => Writable | undefined,
    private readonly noticeLine: (message: string) => string,
  ) {
    super({ decodeStrings: false });
  }

  override _write(line: string, _encoding: BufferEncoding, done: () => void): void {
    const target = this.target();
    if (!target?.writable || target === this.awaited) {
      this.dropped++;
    } else if (target.writableLength >= MAX_BACKLOG_BYTES) {
      this.dropped++;
      this.awaited = target.once('drain', () => this.reportDropped(target));
    } else {
      this.reportDropped(target);
      target.write(line);
    }
    done();
  }

  private reportDropped(target: Writable): void {
    const count = this.dropped;
    [this.dropped, this.awaited] = [0, undefined];
    if (count === 0) return;
    const lines = count === 1 ? '1 log line was' : `${count} log lines were`;
    target.write(`${this.noticeLine(`${lines} dropped, because nothing was reading the log`)}\n`);
  }
}
