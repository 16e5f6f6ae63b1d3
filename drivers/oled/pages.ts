import type { PixelArea, Size } from 'lcdproc-ts/driver';
import { PAGE_HEIGHT } from './commands.ts';

/** Going to another column takes this many bytes, so sending fewer that did not change is cheaper. */
const JUMP_COST = 6;

export interface PageWrite {
  readonly page: number;
  readonly x: number;
  readonly bytes: Uint8Array;
}

/** A copy of the chip's memory, which tells what has to be sent. */
export class Pages {
  private readonly memory: Uint8Array;
  private isKnown = false;

  constructor(private readonly pixels: Size) {
    this.memory = new Uint8Array(pixels.width * Math.ceil(pixels.height / PAGE_HEIGHT));
  }

  /** Makes the next writes cover every byte of their areas. */
  invalidate(): void {
    this.isKnown = false;
  }

  /** `lit` has a byte for each pixel. Only `areas` of it have changed. */
  takeWrites(lit: Uint8Array, areas: readonly PixelArea[]): PageWrite[] {
    const writes: PageWrite[] = [];
    for (const { x, y, width, height } of areas) {
      for (let page = Math.floor(y / PAGE_HEIGHT); page * PAGE_HEIGHT < y + height; page++)
        writes.push(...this.updatePage(lit, page, x, x + width));
    }
    this.isKnown = true;
    return writes;
  }

  private updatePage(lit: Uint8Array, page: number, left: number, right: number): PageWrite[] {
    const { width } = this.pixels;
    const runs: { start: number; end: number }[] = [];
    for (let x = left; x < right; x++) {
      let byte = 0;
      for (let bit = 0; bit < PAGE_HEIGHT; bit++)
        byte |= (lit[(page * PAGE_HEIGHT + bit) * width + x] ?? 0) << bit;
      if (this.isKnown && this.memory[page * width + x] === byte) continue;
      this.memory[page * width + x] = byte;
      const last = runs.at(-1);
      if (last && x - last.end < JUMP_COST) last.end = x + 1;
      else runs.push({ start: x, end: x + 1 });
    }
    return runs.map(({ start, end }) => ({
      page,
      x: start,
      bytes: this.memory.slice(page * width + start, page * width + end),
    }));
  }
}
