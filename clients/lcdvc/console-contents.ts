// Decodes what the kernel's console devices hold. See vcs(4).
import type { Size } from '../../shared/config/schema.ts';

/** Counted from 0, top left. */
export interface CellPosition {
  readonly x: number;
  readonly y: number;
}

export interface ConsoleContents {
  readonly size: Size;
  readonly cursor: CellPosition;
  /** Up to `count` characters of one row. */
  text(start: CellPosition, count: number): string;
}

/** vcsa starts with rows, columns, cursor column and cursor row, one byte each. */
export const HEADER_BYTES = 4;
const BYTE_MAX = 255;
const SPACE = 0x20;
/** The kernel puts it in the second cell of a double-width character. */
const FILLER = 0x200b;

/** Linux reports a number over 255 as 255. Before version 5.0 it reported the low byte. */
const isReportedAs = (actual: number, reported: number): boolean =>
  reported === Math.min(actual, BYTE_MAX) || reported === actual % (BYTE_MAX + 1);

/** The number of cells tells the true size, which may not fit in the header. */
function consoleSize(rows: number, columns: number, cells: number): Size {
  for (let height = Math.max(rows, 1); height <= cells; height++) {
    const width = cells / height;
    if (Number.isInteger(width) && isReportedAs(height, rows) && isReportedAs(width, columns)) {
      return { width, height };
    }
  }
  // The console was resized between the two reads. The next change puts that right.
  return { width: columns, height: rows };
}

function printable(code: number): string {
  if (code === FILLER) return ' ';
  const character = code <= 0x10ffff ? String.fromCodePoint(code) : '?';
  return /[\p{C}\p{M}\p{Zl}\p{Zp}]/u.test(character) ? '?' : character;
}

/** `cells` has the Unicode code point of each cell, row after row. */
export function decodeConsole(header: Uint8Array, cells: ArrayLike<number>): ConsoleContents {
  const [rows = 0, columns = 0, x = 0, y = 0] = header;
  const size = consoleSize(rows, columns, cells.length);
  const codeAt = (column: number, row: number): number => cells[row * size.width + column] ?? SPACE;

  // Past column 255 the kernel does not say where the cursor is. While you type, it follows the row's text.
  let cursorX = x;
  for (let column = x; x === BYTE_MAX && column < size.width; column++) {
    if (codeAt(column, y) !== SPACE) cursorX = Math.min(column + 1, size.width - 1);
  }
  return {
    size,
    cursor: { x: cursorX, y },
    text(start, count) {
      const length = start.y < size.height ? Math.min(count, size.width - start.x) : 0;
      return Array.from({ length }, (_, index) => printable(codeAt(start.x + index, start.y))).join('');
    },
  };
}
