import { COLON, asciiBigDigit } from '../../shared/big-digits.ts';
import { characterBitmap } from '../kit/font.ts';
import type { Cell } from '../kit/glyph.ts';
import { pairTable, toAscii } from '../../shared/look-alike.ts';
import { terminalCell } from '../kit/terminal-cell.ts';

/** What a terminal can show. */
export interface CharacterSet {
  /** What to send for a cell. It takes one column. */
  readonly encode: (cell: Cell) => string;
  readonly bigDigit: (digit: number, height: number) => { top: number; rows: string[] };
}

// Bit 0 is the top left quarter, and bit 3 the bottom right.
const QUADRANTS = ' ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█';
// The bit of each dot, in reading order.
const BRAILLE_DOTS = [0, 3, 1, 4, 2, 5, 6, 7];
const BRAILLE_BLANK = 0x2800;
const LINE_DRAWING = pairTable('┌l ┐k └m ┘j ─q │x █a °f ±g ·~ £}');

function quadrantCell(dots: readonly boolean[]): string {
  return QUADRANTS.charAt(dots.reduce((bits, on, index) => bits | (Number(on) << index), 0));
}

function brailleCell(dots: readonly boolean[]): string {
  const bits = BRAILLE_DOTS.reduce((sum, bit, index) => sum | (Number(dots[index]) << bit), 0);
  return bits === 0 ? ' ' : String.fromCharCode(BRAILLE_BLANK + bits);
}

/** The font's digit, two pixels to a column: in quarter blocks on 4 rows, and in Braille dots on 2. */
function blockDigit(digit: number, height: number): { top: number; rows: string[] } {
  if (height < 2) return asciiBigDigit(digit, height);
  const [rowCount, cellOf] = height < 4 ? [2, brailleCell] : [4, quadrantCell];
  // At this size the stroke through the font's zero is only noise.
  const picture =
    digit === COLON ? [0, 0, 0x10, 0, 0x10, 0, 0, 0] : characterBitmap(digit === 0 ? 'O' : String(digit));
  const pixelRows = picture.length / rowCount;
  const cellAt = (column: number, row: number): string =>
    cellOf(
      picture
        .slice(row * pixelRows, (row + 1) * pixelRows)
        .flatMap((pixels) => [0x10, 0x08].map((mask) => (pixels & (mask >> (2 * column))) !== 0)),
    );
  const columns = digit === COLON ? [0] : [0, 1, 2];
  return {
    top: Math.floor((height - rowCount) / 2) + 1,
    rows: Array.from({ length: rowCount }, (_, row) => columns.map((column) => cellAt(column, row)).join('')),
  };
}

function unicodeCell(cell: Cell): string {
  return typeof cell === 'string' ? terminalCell(cell) : (cell.symbol ?? cell.ascii);
}

function asciiCell(cell: Cell): string {
  return typeof cell === 'string' ? toAscii(cell) : cell.ascii;
}

function lineDrawingCell(cell: Cell): string {
  const code = LINE_DRAWING.get(unicodeCell(cell));
  return code === undefined ? asciiCell(cell) : `\x1b(0${code}\x1b(B`;
}

export const CHARACTER_SETS = {
  unicode: { encode: unicodeCell, bigDigit: blockDigit },
  ascii: { encode: asciiCell, bigDigit: asciiBigDigit },
  lineDrawing: { encode: lineDrawingCell, bigDigit: asciiBigDigit },
} as const satisfies Record<string, CharacterSet>;

export function isUtf8Locale(env: NodeJS.ProcessEnv): boolean {
  return /utf-?8/i.test([env.LC_ALL, env.LC_CTYPE, env.LANG].find(Boolean) ?? '');
}
