import type { Bytes } from './bytes.ts';

export const MAX_LINE_BYTES = 64 * 1024;

export interface LineHandler {
  /** Empty lines are not reported. */
  line(line: Bytes): void;
  /** Called once for a line that passes the limit; all of it is discarded. */
  tooLong(): void;
}

/** Cuts a byte stream into lines. LF, CR and NUL each end one. */
export class LineReader {
  private readonly lineEnd = /[\n\r\0]/g;
  // Not a string: one grown byte by byte would cost 32 times its length.
  private partial: Buffer | undefined;
  private partialLength = 0;
  private discarding = false;

  constructor(
    private readonly handler: LineHandler,
    private readonly maxBytes: number = MAX_LINE_BYTES,
  ) {}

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
    const length = this.partialLength + piece.length;
    if (length > this.maxBytes) {
      this.forget();
      this.discarding = true;
      this.handler.tooLong();
      return;
    }
    if (this.partial === undefined || length > this.partial.length) {
      const larger = Buffer.allocUnsafeSlow(Math.min(length * 2, this.maxBytes));
      this.partial?.copy(larger, 0, 0, this.partialLength);
      this.partial = larger;
    }
    this.partial.write(piece, this.partialLength, 'latin1');
    this.partialLength = length;
  }

  private finish(piece: Bytes): void {
    let line = piece;
    if (this.partial !== undefined || piece.length > this.maxBytes) {
      this.hold(piece);
      line = this.partial?.toString('latin1', 0, this.partialLength) ?? '';
      this.forget();
    }
    if (this.discarding) this.discarding = false;
    else if (line !== '') this.handler.line(line);
  }

  private forget(): void {
    this.partial = undefined;
    this.partialLength = 0;
  }
}
