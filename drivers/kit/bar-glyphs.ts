import { clamp } from '../../shared/numbers.ts';
import { CELL_HEIGHT, CELL_WIDTH, FULL_ROW, type Glyph, bitmap } from './glyph.ts';

// By the number of pixels that are lit. A terminal has eighths of a cell.
const RIGHTWARD_SYMBOLS = ' ▎▍▋▊█';
const UPWARD_SYMBOLS = ' ▁▂▃▄▅▆▇█';
const LEFT_EDGE = 1 << (CELL_WIDTH - 1);
const RIGHT_EDGE = 1;

/** How many pixels of cell `index` (from 0) are lit, in a bar of `len` cells of `cellSize` pixels. */
export function litPixels(index: number, len: number, promille: number, cellSize: number): number {
  const total = Math.round((len * cellSize * clamp(promille, 0, 1000)) / 1000);
  return clamp(total - index * cellSize, 0, cellSize);
}

function leftPixels(count: number): number {
  return FULL_ROW & ~(FULL_ROW >> count);
}

export function hbarGlyph(lit: number): Glyph {
  return {
    kind: lit === CELL_WIDTH ? 'block' : 'bar',
    rows: bitmap(() => leftPixels(lit)),
    ascii: '-',
    symbol: RIGHTWARD_SYMBOLS.charAt(lit),
    pieceOf: 'hbar',
  };
}

export function vbarGlyph(lit: number): Glyph {
  return {
    kind: lit === CELL_HEIGHT ? 'block' : 'bar',
    rows: bitmap((y) => (y >= CELL_HEIGHT - lit ? FULL_ROW : 0)),
    ascii: '|',
    symbol: UPWARD_SYMBOLS.charAt(lit),
    pieceOf: 'vbar',
  };
}

/** A cell of a progress bar, which is a bar inside an outline. */
export function pbarGlyph(lit: number, first: boolean, last: boolean): Glyph {
  if (lit === CELL_WIDTH) return hbarGlyph(lit);
  const inside = leftPixels(lit) | (first ? LEFT_EDGE : 0) | (last ? RIGHT_EDGE : 0);
  const rows = bitmap((y) => (y === 0 || y === CELL_HEIGHT - 1 ? FULL_ROW : inside));
  if (lit > 0) return { ...hbarGlyph(lit), rows };
  if (first || last) return { kind: 'bar', rows, ascii: first ? '[' : ']', symbol: '░', pieceOf: 'hbar' };
  return { kind: 'trim', rows, ascii: ' ', symbol: '░', pieceOf: 'hbar' };
}
