import { ByteQueue } from './byte-queue.ts';
import type { Bytes } from './bytes.ts';

export const MAX_LINE_BYTES = 64 * 1024;

export interface LineHandler {
  /** Empty lines are not reported. */
  line(line: Bytes): void;
  /** Called once for a line that passes the limit; all of it is discarded. */
  tooLong(): void;
  /** Told before each change in the bytes held of an unfinished line. Returning false discards that line. */
  holds?(change: number): boolean;
}

/** Cuts a byte stream into lines. LF, CR and NUL each end one. */
export class LineReader {
  private readonly lineEnd = /[\n\r\0]/g;
  private readonly partial = new ByteQueue();
  private discarding = false;

  constructor(
    private readonly handler: LineHandler,
    private readonly maxBytes: number = MAX_LINE_BYTES,
  ) {}

  get heldBytes(): number {
    return this.partial.length;
  }

  push(chunk: Bytes): void {
    let start = 0;
    while (start < chunk.length) {
      this.lineEnd.lastIndex = start;
      if (!this.lineEnd.test(chunk)) {
        this.hold(chunk.slice(start));
        return;
      }
      const end = this.lineEnd.lastIndex - 1;
      this.finish(chunk.slice(start, end));
      start = end + 1;
    }
  }

  /** The stream is over: a last line without an end counts too. */
  end(): void {
    this.finish('');
  }

  private hold(piece: Bytes): void {
    if (this.discarding) return;
    const tooLong = this.partial.length + piece.length > this.maxBytes;
    if (!tooLong && this.handler.holds?.(piece.length) !== false) {
      this.partial.append(piece);
      return;
    }
    this.takePartial();
    this.discarding = true;
    if (tooLong) this.handler.tooLong();
  }

  private finish(piece: Bytes): void {
    let line = piece;
    if (this.partial.length > 0 || piece.length > this.maxBytes) {
      this.hold(piece);
      line = this.takePartial();
    }
    if (this.discarding) this.discarding = false;
    else if (line !== '') this.handler.line(line);
  }

  private takePartial(): Bytes {
    this.handler.holds?.(-this.partial.length);
    return this.partial.takeAll();
  }
}
