import { type Bytes, detached } from './bytes.ts';

// A string takes some 30 bytes before it holds any, so small pieces are joined into blocks.
const MOST_PIECES = 32;
const BLOCK_BYTES = 4096;

/**
 * Bytes that wait. They are kept in strings, because the memory of Buffers is freed late and seldom
 * goes back to the system.
 */
export class ByteQueue {
  length = 0;
  private blocks: Bytes[] = [];
  private pieces: Bytes[] = [];
  private pieceBytes = 0;

  append(bytes: Bytes): void {
    this.length += bytes.length;
    this.pieceBytes += bytes.length;
    this.pieces.push(detached(bytes));
    if (this.pieceBytes >= BLOCK_BYTES) this.closeBlock();
    else if (this.pieces.length >= MOST_PIECES) this.pieces = [this.pieces.join('')];
  }

  /** Takes some of the oldest bytes. What was appended together stays together. */
  takeSome(): Bytes {
    if (this.blocks.length === 0) this.closeBlock();
    const block = this.blocks.shift() ?? '';
    this.length -= block.length;
    return block;
  }

  takeAll(): Bytes {
    const all = [...this.blocks, ...this.pieces].join('');
    this.clear();
    return all;
  }

  clear(): void {
    this.blocks = [];
    this.pieces = [];
    this.length = this.pieceBytes = 0;
  }

  private closeBlock(): void {
    this.blocks.push(this.pieces.join(''));
    this.pieces = [];
    this.pieceBytes = 0;
  }
}
