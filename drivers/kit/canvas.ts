import type { Size } from '../../shared/config/schema.ts';
import type { OptionalCalls, OutputCalls } from '../../shared/driver-api.ts';
import { hbarGlyph, litPixels, pbarGlyph, vbarGlyph } from './bar-glyphs.ts';
import { bigDigitCells } from './digit-glyphs.ts';
import { FrameBuffer } from './frame-buffer.ts';
import { CELL_HEIGHT, CELL_WIDTH, type Cell } from './glyph.ts';
import { iconCells } from './icon-glyphs.ts';

/** Every call of the driver API that draws. */
export type DrawingCalls = Omit<OutputCalls, 'flush'> &
  Pick<OptionalCalls, 'hbar' | 'vbar' | 'pbar' | 'num' | 'icon' | 'heartbeat' | 'cellwidth' | 'cellheight'>;

/** The picture of a display with cells of 5x8 pixels. A driver spreads `calls` into its instance. */
export class Canvas {
  private readonly buffer: FrameBuffer<Cell>;

  readonly calls: DrawingCalls = {
    width: () => this.size.width,
    height: () => this.size.height,
    cellwidth: () => CELL_WIDTH,
    cellheight: () => CELL_HEIGHT,
    clear: () => this.buffer.clear(),
    string: (x, y, text) => this.buffer.write(x, y, text),
    chr: (x, y, character) => this.buffer.write(x, y, character),
    hbar: (x, y, len, promille) => {
      for (const index of this.visible(x, len)) {
        const lit = litPixels(index, len, promille, CELL_WIDTH);
        if (lit > 0) this.buffer.set(x + index, y, hbarGlyph(lit));
      }
    },
    vbar: (x, y, len, promille) => {
      for (let row = Math.min(y, this.size.height); row >= 1 && y - row < len; row--) {
        const lit = litPixels(y - row, len, promille, CELL_HEIGHT);
        if (lit > 0) this.buffer.set(x, row, vbarGlyph(lit));
      }
    },
    pbar: (x, y, width, promille) => {
      for (const index of this.visible(x, width)) {
        const lit = litPixels(index, width, promille, CELL_WIDTH);
        this.buffer.set(x + index, y, pbarGlyph(lit, index === 0, index === width - 1));
      }
    },
    num: (x, digit) => {
      const { top, rows } = bigDigitCells(digit, this.size.height);
      rows.forEach((cells, index) => this.buffer.write(x, top + index, cells));
    },
    icon: (x, y, icon) => {
      this.buffer.write(x, y, iconCells(icon));
      return true;
    },
    heartbeat: (state) => {
      if (state !== 'off')
        this.calls.icon(this.size.width, 1, state === 'open' ? 'HEART_OPEN' : 'HEART_FILLED');
    },
  };

  constructor(readonly size: Size) {
    this.buffer = new FrameBuffer<Cell>(size, ' ');
  }

  /** Sets one cell, for what the calls do not draw. */
  set(x: number, y: number, cell: Cell): void {
    this.buffer.set(x, y, cell);
  }

  rows(): Cell[][] {
    return this.buffer.rows();
  }

  /** Which of `len` cells that start in column `x` are on the display, counted from 0. */
  private *visible(x: number, len: number): Generator<number> {
    for (let index = Math.max(0, 1 - x); index < len && x + index <= this.size.width; index++) yield index;
  }
}
