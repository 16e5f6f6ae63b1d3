/** The characters in a display's ROM, with their codes. */
export type CharacterMap = ReadonlyMap<string, number>;

type Entry = readonly [string, number];

/** Characters whose code is their code point. */
function unchanged(first: number, last: number, except = ''): Entry[] {
  const codes = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  return codes.map((code): Entry => [String.fromCharCode(code), code]).filter(([c]) => !except.includes(c));
}

/** Characters with consecutive codes. A blank skips a code. */
function from(first: number, characters: string): Entry[] {
  return Array.from(characters, (character, index): Entry => [character, first + index]).filter(
    ([c]) => c !== ' ',
  );
}

const HALF_WIDTH_KATAKANA = unchanged(0xff61, 0xff9f).map(([c], index): Entry => [c, 0xa1 + index]);

// No map but `none` has a code below 0x20, or 0xFE, which serial displays take as commands.
export const CHARACTER_MAPS: Readonly<Record<'ascii' | 'a00' | 'a02' | 'none', CharacterMap>> = {
  ascii: new Map(unchanged(0x20, 0x7e)),
  /** The HD44780's Japanese ROM, which most modules have. */
  a00: new Map([
    ...unchanged(0x20, 0x7d, '\\'),
    ...HALF_WIDTH_KATAKANA,
    ...from(0x5c, '¥'),
    ...from(0x7e, '→←'),
    ...from(0xa5, '·'),
    ...from(0xdf, '°αäßεµσρ √   ¢ ñö  θ∞ΩüΣπ  千万円÷ █'),
  ]),
  /** The HD44780's European ROM. It has no filled block. */
  a02: new Map([
    ...unchanged(0x20, 0x7e),
    ...unchanged(0xa1, 0xff, '¨¬\u00ad¯´¸Øøþ'),
    ...from(0x80, 'БДЖЗИЙЛПУЦЧШЩЪЫЭα♪ГπΣσ τ ΘΩδ∞♥ε'),
    ...from(0xac, 'ЮЯ'),
  ]),
  none: new Map(unchanged(0x00, 0xff)),
};
