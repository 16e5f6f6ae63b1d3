import { COLON, asciiBigDigit } from '../../shared/big-digits.ts';
import { type Cell, type Glyph, readSheet } from './glyph.ts';

// The upright strokes hug the middle cell, because clients put digits side by side with no gap.
const STROKES = readSheet(`
[     ]     ^     _     =     .
..### ###.. ##### ..... ##### .....
..### ###.. ##### ..... ##### .....
..### ###.. ##### ..... ..... .....
..### ###.. ..... ..... ..... .###.
..### ###.. ..... ..... ..... .###.
..### ###.. ..... ##### ..... .###.
..### ###.. ..... ##### ##### .....
..### ###.. ..... ##### ##### .....
`);
const STAND_INS: Readonly<Record<string, string>> = { '[': '|', ']': '|', '^': '-' };

// prettier-ignore
const TWO_ROWS = [
  ['[^]', '  ]', ' =]', ' =]', '[_]', '[= ', '[= ', ' ^]', '[=]', '[=]', '.'],
  ['[_]', '  ]', '[_ ', ' _]', '  ]', ' _]', '[_]', '  ]', '[_]', ' _]', '.'],
];
// prettier-ignore
const FOUR_ROWS = [
  ['[^]', '  ]', ' ^]', ' ^]', '[ ]', '[^ ', '[^ ', ' ^]', '[^]', '[^]', ' '],
  ['[ ]', '  ]', ' _]', ' _]', '[_]', '[_ ', '[_ ', '  ]', '[_]', '[_]', '.'],
  ['[ ]', '  ]', '[  ', '  ]', '  ]', '  ]', '[ ]', '  ]', '[ ]', '  ]', '.'],
  ['[_]', '  ]', '[_ ', ' _]', '  ]', ' _]', '[_]', '  ]', '[_]', ' _]', ' '],
];

function strokeCell(stroke: string): Cell {
  const rows = STROKES.get(stroke);
  if (!rows) return ' ';
  // A full stop does well enough for a colon's dots, so they give way to everything else.
  const kind: Glyph['kind'] = stroke === '.' ? 'trim' : 'digit';
  return { kind, rows, ascii: STAND_INS[stroke] ?? stroke };
}

/** A big digit for a display of `height` rows, and the row on which it starts. */
export function bigDigitCells(digit: number, height: number): { top: number; rows: Cell[][] } {
  if (!Number.isInteger(digit) || digit < 0 || digit > COLON) return { top: 1, rows: [] };
  if (height < TWO_ROWS.length) {
    const { top, rows } = asciiBigDigit(digit, height);
    return { top, rows: rows.map((row) => [...row]) };
  }
  const shapes = height < FOUR_ROWS.length ? TWO_ROWS : FOUR_ROWS;
  return {
    top: Math.floor((height - shapes.length) / 2) + 1,
    rows: shapes.map((row) => Array.from(row[digit] ?? '', strokeCell)),
  };
}
