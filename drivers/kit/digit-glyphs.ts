import { COLON, asciiBigDigit } from '../../shared/big-digits.ts';
import { characterBitmap } from './font.ts';
import { type Cell, readSheet } from './glyph.ts';

// The upright strokes hug the middle cell, because clients put digits side by side with no gap.
const STROKES = readSheet(`
[     ]     ^     _     =     /     7     L     J
...## ##... ##### ..... ##### ...## ##... ..... .....
...## ##... ##### ..... ##### ...## ##... ..... .....
...## ##... ..... ..... ..... ..... ..... ..... .....
...## ##... ..... ..... ..... ..... ..... ..... .....
...## ##... ..... ..... ..... ..... ..... ..... .....
...## ##... ..... ..... ..... ..... ..... ..... .....
...## ##... ..... ##### ##### ..... ..... ...## ##...
...## ##... ..... ##### ##### ..... ..... ...## ##...
`);
// The digits can be read without these.
const CORNERS = '/7LJ';
const STAND_INS: Readonly<Record<string, string>> = { '[': '|', ']': '|', '^': '-' };

// prettier-ignore
const TWO_ROWS = [
  ['[^]', '  ]', '/=]', '/=]', '[_]', '[=7', '[= ', '/^]', '[=]', '[=]', '·'],
  ['[_]', '  ]', '[_J', 'L_]', '  ]', 'L_]', '[_]', '  ]', '[_]', 'L_]', '·'],
];
// prettier-ignore
const FOUR_ROWS = [
  ['[^]', '  ]', '/^]', '/^]', '[ ]', '[^7', '[^7', '/^]', '[^]', '[^]', ' '],
  ['[ ]', '  ]', 'L_]', 'L_]', '[_]', '[_J', '[_J', '  ]', '[_]', '[_]', '·'],
  ['[ ]', '  ]', '[  ', '  ]', '  ]', '  ]', '[ ]', '  ]', '[ ]', '  ]', '·'],
  ['[_]', '  ]', '[_J', 'L_]', '  ]', 'L_]', '[_]', '  ]', '[_]', 'L_]', ' '],
];

function strokeCell(stroke: string): Cell {
  if (stroke === '·') return { kind: 'trim', rows: characterBitmap(stroke), ascii: '.', symbol: stroke };
  const rows = STROKES.get(stroke);
  if (!rows) return ' ';
  if (CORNERS.includes(stroke)) return { kind: 'trim', rows, ascii: ' ', pieceOf: 'digit' };
  return { kind: 'digit', rows, ascii: STAND_INS[stroke] ?? stroke, pieceOf: 'digit' };
}

/** A big digit for a display of `height` rows, and the row on which it starts. */
export function bigDigitCells(digit: number, height: number): { top: number; rows: Cell[][] } {
  if (!Number.isInteger(digit) || digit < 0 || digit > COLON) return { top: 1, rows: [] };
  const shapes = [FOUR_ROWS, TWO_ROWS].find(({ length }) => length <= height);
  if (!shapes) return { top: 1, rows: [asciiBigDigit(digit, height).rows] };
  return {
    top: Math.floor((height - shapes.length) / 2) + 1,
    rows: shapes.map((row) => Array.from(row[digit] ?? '', strokeCell)),
  };
}
