import { DEFAULT_CELL } from '../../shared/driver-api.ts';

export const { width: CELL_WIDTH, height: CELL_HEIGHT } = DEFAULT_CELL;
export const FULL_ROW = (1 << CELL_WIDTH) - 1;

/** The pixels of a cell: 8 rows from the top, in each of which 0x10 is the leftmost pixel. */
export type Bitmap = readonly number[];

/** In the order in which they get user characters, which is that of how much they lose without one. */
export const GLYPH_KINDS = ['block', 'digit', 'bar', 'icon', 'letter', 'trim'] as const;

/** A cell that is drawn in pixels. */
export interface Glyph {
  readonly kind: (typeof GLYPH_KINDS)[number];
  readonly rows: Bitmap;
  /** Stands in for it where it cannot be drawn. */
  readonly ascii: string;
  /** The Unicode character that is most like it, which a terminal or a display's ROM may have. */
  readonly symbol?: string;
  /** The larger shape that it is a piece of. A pixel display joins such pieces across the gaps between cells. */
  readonly pieceOf?: 'hbar' | 'vbar' | 'digit';
}

/** One character, or a glyph. */
export type Cell = string | Glyph;

export function bitmap(rowAt: (y: number) => number): Bitmap {
  return Array.from({ length: CELL_HEIGHT }, (_, y) => rowAt(y));
}

/**
 * Reads pixel art. A band is a line of labels above 8 lines of `#` and `.`, with blanks between its
 * pictures; an empty line ends it.
 */
export function readSheet(sheet: string): ReadonlyMap<string, Bitmap> {
  const pictures = new Map<string, Bitmap>();
  for (const band of sheet.trim().split('\n\n')) {
    const [labels = [], ...lines] = band.split('\n').map((line) => line.trim().split(/ +/));
    labels.forEach((label, column) => {
      const bits = (y: number): string =>
        (lines[y]?.[column] ?? '').replaceAll('#', '1').replaceAll('.', '0');
      pictures.set(
        label,
        bitmap((y) => parseInt(bits(y), 2)),
      );
    });
  }
  return pictures;
}
