import { ASCII_SHEET, CYRILLIC_AND_GREEK_SHEET, LATIN_SHEET } from './font-sheets.ts';
import { type Bitmap, type Cell, bitmap, readSheet } from './glyph.ts';
import { pairTable, toAscii } from '../../shared/look-alike.ts';

const DRAWN = readSheet(
  [ASCII_SHEET, LATIN_SHEET, CYRILLIC_AND_GREEK_SHEET].map((s) => s.trim()).join('\n\n'),
);
const EMPTY = bitmap(() => 0);

const SAME_SHAPES = pairTable(
  'АA ВB ЕE КK МM НH ОO РP СC ТT ХX ІI ЈJ ЅS аa еe оo рp сc уy хx іi јj ѕs ЁË ёë ЇÏ їï ' +
    'ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΥY ΧX ΓГ ΠП ΦФ βß κк μµ νv οo χx ĐÐ \u2126Ω ' +
    '‐- ‑- –- —- −- ‘\' ’\' “" ”" ∙·',
);
const DOTLESS = pairTable('iı jȷ');
// These small letters are their capitals, made smaller.
const SMALL_CAPITALS = /[а-яєґ]/;

/** The two rows above a letter. */
const MARKS_ABOVE: Readonly<Record<string, readonly [number, number]>> = {
  '\u0300': [0b01000, 0b00100], // grave
  '\u0301': [0b00010, 0b00100], // acute
  '\u0302': [0b00100, 0b01010], // circumflex
  '\u0303': [0b01101, 0b10010], // tilde
  '\u0304': [0b01110, 0b00000], // macron
  '\u0306': [0b10001, 0b01110], // breve
  '\u0307': [0b00100, 0b00000], // dot
  '\u0308': [0b01010, 0b00000], // diaeresis
  '\u030a': [0b01110, 0b01010], // ring
  '\u030b': [0b01001, 0b10010], // double acute
  '\u030c': [0b01010, 0b00100], // caron
};
/** The row below a letter. */
const MARKS_BELOW: Readonly<Record<string, number>> = {
  '\u0323': 0b00100, // dot
  '\u0326': 0b01000, // comma
  '\u0327': 0b01100, // cedilla
  '\u0328': 0b00011, // ogonek
};

/** The character with the same shape that a ROM is likelier to have: Latin `A` for Cyrillic `А`. */
export function sameShape(character: string): string {
  return SAME_SHAPES.get(character) ?? character;
}

/** Brings a tall letter down to the height of a small one. */
function lowered(rows: Bitmap): Bitmap {
  if (rows[0] === 0 && rows[1] === 0) return rows;
  return [0, 0, ...rows.filter((_, y) => y !== 1 && y !== 5)];
}

function withMark(letter: string, mark: string): Bitmap | undefined {
  const above = MARKS_ABOVE[mark];
  const below = MARKS_BELOW[mark];
  const rows = fontBitmap(above ? (DOTLESS.get(sameShape(letter)) ?? letter) : letter);
  if (rows && above) return [...above, ...lowered(rows).slice(2)];
  return below && rows?.at(-1) === 0 ? rows.with(-1, below) : undefined;
}

/** A character's picture, if the font has it or can put it together from a letter and a mark. */
export function fontBitmap(character: string): Bitmap | undefined {
  if (character === ' ') return EMPTY;
  const shape = sameShape(character);
  const drawn = DRAWN.get(shape);
  if (drawn) return drawn;
  const [letter, mark, secondMark] = shape.normalize('NFD');
  if (letter && mark) return secondMark ? undefined : withMark(letter, mark);
  const capital = SMALL_CAPITALS.test(shape) ? fontBitmap(shape.toUpperCase()) : undefined;
  return capital && lowered(capital);
}

/** The picture of any character: its own, or else that of its look-alike. */
export function characterBitmap(character: string): Bitmap {
  return fontBitmap(character) ?? fontBitmap(toAscii(character)) ?? EMPTY;
}

/** The pixels of a cell, for a display on which every pixel can be set. */
export function cellBitmap(cell: Cell): Bitmap {
  return typeof cell === 'string' ? characterBitmap(cell) : cell.rows;
}
