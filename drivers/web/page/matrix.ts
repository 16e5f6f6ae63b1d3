import type { PageState } from '../page-state.ts';
import { element } from './element.ts';

// In dots. One dot's room is left free between cells.
const CELL = { width: 5, height: 8 };
const PITCH = { width: CELL.width + 1, height: CELL.height + 1 };
const DOT = 'h.88v.88h-.88z';
const FULL_ROW = 0b11111;
const BLOCK = new Array<number>(CELL.height).fill(FULL_ROW);
const UNDERLINE = BLOCK.map((row, y) => (y === CELL.height - 1 ? row : 0));
const CURSORS = { off: [], on: BLOCK, block: BLOCK, under: UNDERLINE };

function cellPath(rows: readonly number[], column: number, line: number): string {
  let path = '';
  rows.forEach((bits, y) => {
    for (let x = 0; x < CELL.width; x++) {
      if (bits & (0x10 >> x)) path += `M${column * PITCH.width + x} ${line * PITCH.height + y}${DOT}`;
    }
  });
  return path;
}

function pathOf(pixels: PageState['pixels']): string {
  return pixels.flatMap((cells, line) => cells.map((rows, column) => cellPath(rows, column, line))).join('');
}

/** The dots of the display. */
export class Matrix {
  private readonly svg = element('matrix', SVGSVGElement);
  private readonly grid = element('grid', SVGPathElement);
  private readonly dots = element('dots', SVGPathElement);
  private readonly cursor = element('cursor', SVGPathElement);
  private viewBox = '';

  draw({ pixels, cursor }: PageState): void {
    const columns = pixels[0]?.length ?? 0;
    const viewBox = `0 0 ${columns * PITCH.width - 1} ${pixels.length * PITCH.height - 1}`;
    if (viewBox !== this.viewBox) {
      this.viewBox = viewBox;
      this.svg.setAttribute('viewBox', viewBox);
      this.grid.setAttribute('d', pathOf(pixels.map((cells) => cells.map(() => BLOCK))));
      document.body.style.setProperty('--columns', String(columns));
      document.body.style.setProperty('--rows', String(pixels.length));
    }
    this.dots.setAttribute('d', pathOf(pixels));
    this.cursor.setAttribute('d', cellPath(CURSORS[cursor.type], cursor.x - 1, cursor.y - 1));
    this.cursor.dataset.type = cursor.type;
  }
}
