// A tile is the dots of one cell, with one more column and one more row for the gaps to its neighbours.
import type { CursorType } from '../../shared/driver-api.ts';
import { cellBitmap } from './font.ts';
import { type Bitmap, CELL_HEIGHT, CELL_WIDTH, type Cell, FULL_ROW, type Glyph } from './glyph.ts';

export const TILE_WIDTH = CELL_WIDTH + 1;
export const TILE_HEIGHT = CELL_HEIGHT + 1;

/** Rows from the top. In each, 0x20 is the leftmost dot and 0x01 is the gap. */
export type Tile = readonly number[];

// Which of its own rows a horizontal bar shows in each row of the cell, with -1 for none.
// A bar of full height would run into the text or the bar in the next row.
const BAR_ROWS = [0, 1, 2, 3, 5, 6, 7, -1];
const SLIM_BAR_ROWS = [-1, 0, 1, 2, 3, 7, -1, -1];
const SOLID_BLOCK: Bitmap = BAR_ROWS.map((row) => (row < 0 ? 0 : FULL_ROW));
// Each dot has dark neighbours, so a picture that moves sideways wears all pixels alike.
const DOTTED_BLOCK: Bitmap = [0, 0b10101, 0, 0b10101, 0, 0b10101, 0, 0];
const CELL_DOTS = FULL_ROW << 1;

/** What decides the look of one tile. */
export interface TileSource {
  readonly cell: Cell;
  readonly right: Cell | undefined;
  readonly below: Cell | undefined;
  readonly cursor: CursorType;
}

type Piece = Glyph['pieceOf'] | 'block';

const JOINED_ACROSS: readonly Piece[] = ['hbar', 'digit', 'block'];
const JOINED_DOWN: readonly Piece[] = ['vbar', 'digit'];

function pieceOf(cell: Cell | undefined): Piece {
  if (typeof cell !== 'object') return undefined;
  return cell.pieceOf ?? (cell.kind === 'block' ? 'block' : undefined);
}

function dotsOf(cell: Cell, sparing: boolean): Bitmap {
  if (typeof cell === 'string') return cellBitmap(cell);
  if (cell.pieceOf === 'hbar') return (sparing ? SLIM_BAR_ROWS : BAR_ROWS).map((y) => cell.rows[y] ?? 0);
  if (pieceOf(cell) === 'block') return sparing ? DOTTED_BLOCK : SOLID_BLOCK;
  return cell.rows;
}

/** With `sparing`, bars are slim and blocks are dotted, so that fewer pixels are lit. */
export function tileOf({ cell, right, below, cursor }: TileSource, sparing: boolean): Tile {
  const piece = pieceOf(cell);
  const dotted = sparing && piece === 'block';
  const joinsRight = right && !dotted && JOINED_ACROSS.includes(piece) && pieceOf(right) === piece;
  const joinsBelow = below && JOINED_DOWN.includes(piece) && pieceOf(below) === piece;
  const next = joinsRight ? dotsOf(right, sparing) : [];
  const tile = dotsOf(cell, sparing).map(
    (row, y) => (row << 1) | (row & ((next[y] ?? 0) >> (CELL_WIDTH - 1))),
  );
  const bridge = joinsBelow ? (tile.at(-1) ?? 0) & ((dotsOf(below, sparing)[0] ?? 0) << 1) : 0;

  // Menus edit text under the cursor 'on', and a small letter is hard to read when inverted.
  if (cursor === 'on' || cursor === 'under') tile[CELL_HEIGHT - 1] = CELL_DOTS;
  return [...(cursor === 'block' ? tile.map((row) => row ^ CELL_DOTS) : tile), bridge];
}
