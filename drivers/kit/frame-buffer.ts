import type { Size } from '../../shared/config/schema.ts';

/** Neighbouring cells of one row. */
export interface Run<Cell> {
  readonly x: number;
  readonly y: number;
  readonly cells: readonly Cell[];
}

/** A grid of cells that remembers what the device last got. Writes outside it are dropped. */
export class FrameBuffer<Cell = string> {
  readonly width: number;
  readonly height: number;
  private readonly cells: Cell[];
  private sent: readonly Cell[] = [];

  constructor(
    { width, height }: Size,
    private readonly blank: Cell,
  ) {
    this.width = width;
    this.height = height;
    this.cells = new Array<Cell>(width * height).fill(blank);
  }

  clear(): void {
    this.cells.fill(this.blank);
  }

  set(x: number, y: number, cell: Cell): void {
    if (x >= 1 && x <= this.width && y >= 1 && y <= this.height)
      this.cells[(y - 1) * this.width + x - 1] = cell;
  }

  /** Sets cells rightward. A string gives one for each code point. */
  write(x: number, y: number, cells: Iterable<Cell>): void {
    let column = x;
    for (const cell of cells) {
      if (column > this.width) break;
      this.set(column++, y, cell);
    }
  }

  row(y: number): Cell[] {
    return this.cells.slice((y - 1) * this.width, y * this.width);
  }

  rows(): Cell[][] {
    return Array.from({ length: this.height }, (_, index) => this.row(index + 1));
  }

  /**
   * What differs from the last call, which is everything at first. Runs with at most `bridge` unchanged
   * cells between them are joined, for devices on which moving the cursor costs more than that.
   */
  takeChanges(bridge = 0): Run<Cell>[] {
    const runs: Run<Cell>[] = [];
    for (let y = 1; y <= this.height; y++) {
      const offset = (y - 1) * this.width;
      for (let start = 0; start < this.width; start++) {
        if (this.cells[offset + start] === this.sent[offset + start]) continue;
        let last = start;
        for (let next = start + 1; next < this.width && next <= last + bridge + 1; next++) {
          if (this.cells[offset + next] !== this.sent[offset + next]) last = next;
        }
        runs.push({ x: start + 1, y, cells: this.cells.slice(offset + start, offset + last + 1) });
        start = last;
      }
    }
    if (runs.length > 0) this.sent = [...this.cells];
    return runs;
  }

  /** Forgets what the device has, so that the next changes are every cell. */
  invalidate(): void {
    this.sent = [];
  }
}
