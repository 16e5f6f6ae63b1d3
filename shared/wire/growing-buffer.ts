import type { Bytes } from './bytes.ts';

/** Collects bytes. A string that is grown byte by byte would cost 32 times its length. */
export class GrowingBuffer {
  private buffer: Buffer | undefined;
  length = 0;

  /** `usualMax` only keeps the last doubling from overshooting. */
  constructor(private readonly usualMax: number) {}

  append(bytes: Bytes): void {
    const length = this.length + bytes.length;
    if (this.buffer === undefined || length > this.buffer.length) {
      const larger = Buffer.allocUnsafeSlow(Math.max(length, Math.min(this.length * 2, this.usualMax)));
      this.buffer?.copy(larger, 0, 0, this.length);
      this.buffer = larger;
    }
    this.buffer.write(bytes, this.length, 'latin1');
    this.length = length;
  }

  /** Empties the buffer and gives what was in it. */
  take(): Buffer {
    const taken = this.buffer?.subarray(0, this.length) ?? Buffer.alloc(0);
    this.buffer = undefined;
    this.length = 0;
    return taken;
  }
}
