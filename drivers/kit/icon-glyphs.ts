import { ICON_STAND_INS, type IconName } from '../../shared/icons.ts';
import { characterBitmap } from './font.ts';
import { type Cell, readSheet } from './glyph.ts';

// Each picture is labelled with the symbol that a terminal shows for it.
const PICTURES = readSheet(`
♡     ♥     ☐     ☑     ▣     ►     ◄     ■     ‖     ●     ▎     ▕
..... ..... ..... ..... ..... .#... ...#. ..... ##.## ..... ##... ...##
.#.#. .#.#. ##### ....# ##### .##.. ..##. ##### ##.## .###. ##... ...##
#.#.# ##### #...# ...## #...# .###. .###. ##### ##.## ##### ##... ...##
#...# ##### #...# #.##. #.#.# .#### ####. ##### ##.## ##### ##... ...##
.#.#. .###. #...# ###.. #...# .###. .###. ##### ##.## ##### ##... ...##
..#.. ..#.. ##### .#... ##### .##.. ..##. ##### ##.## .###. ##... ...##
..... ..... ..... ..... ..... .#... ...#. ..... ##.## ..... ##... ...##
..... ..... ..... ..... ..... ..... ..... ..... ..... ..... ..... .....
`);

// As many cells as the stand-in has, so that the layout is the same on every display.
const SYMBOLS: Readonly<Record<IconName, string>> = {
  BLOCK_FILLED: '█',
  HEART_OPEN: '♡',
  HEART_FILLED: '♥',
  ARROW_UP: '↑',
  ARROW_DOWN: '↓',
  ARROW_LEFT: '←',
  ARROW_RIGHT: '→',
  CHECKBOX_OFF: '☐',
  CHECKBOX_ON: '☑',
  CHECKBOX_GRAY: '▣',
  SELECTOR_AT_LEFT: '►',
  SELECTOR_AT_RIGHT: '◄',
  ELLIPSIS: '…',
  STOP: '■ ',
  PAUSE: '‖ ',
  PLAY: '►',
  PLAYR: '◄',
  FF: '►►',
  FR: '◄◄',
  NEXT: '►▎',
  PREV: '▕◄',
  REC: '● ',
};

// These are one picture and a blank, and half of their two-cell stand-in would say nothing.
const ONE_CELL_STAND_INS: Readonly<Partial<Record<IconName, string>>> = { STOP: '#', PAUSE: '"', REC: 'o' };

/** The cells of an icon, from the left. */
export function iconCells(icon: IconName): Cell[] {
  const kind = icon === 'BLOCK_FILLED' ? 'block' : 'icon';
  const standIn = ONE_CELL_STAND_INS[icon] ?? ICON_STAND_INS[icon];
  return Array.from(SYMBOLS[icon], (symbol, index): Cell => {
    if (symbol === ' ') return symbol;
    return {
      kind,
      symbol,
      rows: PICTURES.get(symbol) ?? characterBitmap(symbol),
      ascii: standIn.charAt(index),
    };
  });
}
