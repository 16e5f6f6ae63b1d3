import type { Size } from '../../shared/config/schema.ts';
import type { OptionalCalls } from '../../shared/driver-api.ts';
import { ConfigError } from '../../shared/errors.ts';
import { Canvas, type DrawingCalls } from './canvas.ts';
import { CELL_HEIGHT, CELL_WIDTH, type Cell } from './glyph.ts';
import { NO_CURSOR, cursorOn } from './hardware-cursor.ts';
import {
  type PixelArea,
  type PixelLayout,
  type PixelRotation,
  layOut,
  mostCells,
  rotateArea,
  uprightSize,
} from './pixel-layout.ts';
import { TILE_HEIGHT, TILE_WIDTH, type Tile, tileOf } from './pixel-tiles.ts';

export interface PixelDisplayOptions {
  /** The device's width and height, before any rotation. */
  readonly pixels: Size;
  readonly rotate?: PixelRotation;
  /** Draws slim bars and dotted blocks, for a display whose lit pixels wear out. */
  readonly sparing?: boolean;
}

/** What was last painted in one cell. */
interface Painted {
  readonly tile: Tile;
  /** Set if the tile is that of this character and nothing else. */
  readonly character?: string;
}

/** Counts 0, 1 ... `last`, and back down, for ever. */
function backAndForth(step: number, last: number): number {
  return last === 0 ? 0 : last - Math.abs((step % (2 * last)) - last);
}

/** Turns cells into pixels, as large as they fit, and works out which pixels changed. */
export class PixelDisplay {
  /** One byte for each of the device's pixels, row after row: 1 is lit and 0 is dark. `takeChanges` updates it. */
  readonly lit: Uint8Array;
  /** A driver spreads these into its instance. */
  readonly calls: DrawingCalls & Pick<OptionalCalls, 'cursor'>;
  private readonly canvas: Canvas;
  private readonly layout: PixelLayout;
  private readonly rotation: PixelRotation;
  private cursor = NO_CURSOR;
  private painted: Painted[] = [];
  private shifts = 0;

  /** Why `size` does not fit the pixels, if it does not. */
  static misfit(size: Size, { pixels, rotate = 0 }: PixelDisplayOptions): string | undefined {
    const upright = uprightSize(pixels, rotate);
    const most = mostCells(upright);
    if (size.width <= most.width && size.height <= most.height) return undefined;
    const [asked, room, largest] = [size, upright, most].map(({ width, height }) => `${width}x${height}`);
    return `Size=${String(asked)} does not fit ${String(room)} pixels; the largest Size is ${String(largest)}`;
  }

  constructor(
    readonly size: Size,
    private readonly options: PixelDisplayOptions,
  ) {
    const misfit = PixelDisplay.misfit(size, options);
    if (misfit) throw new ConfigError(misfit);
    const { pixels, rotate = 0 } = options;
    this.rotation = rotate;
    this.layout = layOut(size, uprightSize(pixels, rotate));
    this.lit = new Uint8Array(pixels.width * pixels.height);
    this.canvas = new Canvas(size);
    this.calls = {
      ...this.canvas.calls,
      cursor: (x, y, type) => void (this.cursor = cursorOn(size, x, y, type)),
    };
  }

  /** Paints the frame into `lit`. Gives the areas that changed, at most one for each run of cells in a row. */
  takeChanges(): PixelArea[] {
    const whole = this.painted.length === 0;
    if (whole) this.lit.fill(0);
    const rows = this.canvas.rows();
    const areas: PixelArea[] = [];
    rows.forEach((cells, row) => {
      let start: number | undefined;
      for (let column = 0; column <= cells.length; column++) {
        if (this.updateCell(rows, column, row)) start ??= column;
        else if (start !== undefined) {
          areas.push(this.areaOfCells(start, column - 1, row));
          start = undefined;
        }
      }
    });
    return whole ? [{ x: 0, y: 0, ...this.options.pixels }] : areas;
  }

  /** Makes the next change the whole display. */
  invalidate(): void {
    this.painted = [];
  }

  /** Moves the picture by one pixel, to and fro within the pixels that the cells leave free. */
  shift(): void {
    this.shifts++;
    this.invalidate();
  }

  /** Paints one cell, if it looks different now. Columns and rows count from 0. */
  private updateCell(rows: readonly (readonly Cell[])[], column: number, row: number): boolean {
    const cell = rows[row]?.[column];
    if (cell === undefined) return false;
    const index = row * this.size.width + column;
    const before = this.painted[index];
    const cursor = this.cursor.x === column + 1 && this.cursor.y === row + 1 ? this.cursor.type : 'off';
    const character = typeof cell === 'string' && cursor === 'off' ? cell : undefined;
    if (character !== undefined && character === before?.character) return false;

    const source = { cell, right: rows[row]?.[column + 1], below: rows[row + 1]?.[column], cursor };
    const tile = tileOf(source, this.options.sparing ?? false);
    this.painted[index] = { tile, character };
    if (before?.tile.every((dots, y) => dots === tile[y])) return false;
    this.paint(tile, before?.tile ?? [], column, row);
    return true;
  }

  private paint(tile: Tile, before: Tile, column: number, row: number): void {
    const { dot, gap } = this.layout;
    const corner = this.areaOfCells(column, column, row, 0);
    for (let y = 0; y < TILE_HEIGHT; y++) {
      const dots = tile[y] ?? 0;
      const changed = dots ^ (before[y] ?? 0);
      for (let x = 0; x < TILE_WIDTH; x++) {
        const bit = 1 << (CELL_WIDTH - x);
        if (!(changed & bit)) continue;
        const area = {
          x: corner.x + x * dot.width,
          y: corner.y + y * dot.height,
          width: x < CELL_WIDTH ? dot.width : gap.width,
          height: y < CELL_HEIGHT ? dot.height : gap.height,
        };
        this.fill(rotateArea(area, this.options.pixels, this.rotation), dots & bit ? 1 : 0);
      }
    }
  }

  private fill({ x, y, width, height }: PixelArea, value: number): void {
    const stride = this.options.pixels.width;
    for (let line = y; line < y + height; line++)
      this.lit.fill(value, line * stride + x, line * stride + x + width);
  }

  /** Cells `first` to `last` of a row, with the gaps after them, which the last column and row lack. */
  private areaOfCells(first: number, last: number, row: number, rotation = this.rotation): PixelArea {
    const { dot, gap, spare } = this.layout;
    const pitch = { x: CELL_WIDTH * dot.width + gap.width, y: CELL_HEIGHT * dot.height + gap.height };
    // It starts in the middle, and goes up or down a pixel once in each trip across.
    const trips = Math.floor(this.shifts / Math.max(spare.width, 1));
    const left = backAndForth((spare.width >> 1) + this.shifts, spare.width);
    const top = backAndForth((spare.height >> 1) + trips, spare.height);
    const area = {
      x: left + first * pitch.x,
      y: top + row * pitch.y,
      width: (last - first + 1) * pitch.x - (last === this.size.width - 1 ? gap.width : 0),
      height: pitch.y - (row === this.size.height - 1 ? gap.height : 0),
    };
    return rotateArea(area, this.options.pixels, rotation);
  }
}
