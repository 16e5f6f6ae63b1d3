// The character ROMs that `CharMap` can name.
import { CHARACTER_MAPS, type CharacterMap } from '../kit/character-maps.ts';
import type { Host } from './connection.ts';

/** ASCII, changed and added to by the characters in `codes`, each of which is followed by its code in hex. */
function rom(codes: string[]): CharacterMap {
  const entries = codes
    .join(' ')
    .split(' ')
    .map((entry) => [entry.charAt(0), parseInt(entry.slice(1), 16)] as const);
  return new Map([...CHARACTER_MAPS.ascii, ...entries]);
}

/** LCDproc lets clients reach a ROM's own signs through the control codes from 0x80 on. */
function fromCode0x80(codes: string): string {
  return codes
    .split(' ')
    .map((code, index) => String.fromCharCode(0x80 + index) + code)
    .join(' ');
}

// The codes of these two are what LCDproc 0.5.9 sends for each character. Where it sends a mere look-alike, the
// character is left out, and so it is drawn as a user character.
const EA_KS0073 = rom([
  '[fa \\fb ]fc ^1d _c4 `27 {fd |da }ff ~ce',
  fromCode0x80(
    '10 11 12 13 14 15 16 17 18 19 1a 1b 1c 8c 8d 8e 8f 90 91 92 93 94 95 96 97 b4 b5 b6 bb cf de e0',
  ),
  '¡40 ¢b1 £a1 ¤24 ¥a3 ¦f3 §5f ¨f8 «14 °80 ±8c ²82 ³83 ´f9 µ8f ·dd ¸f4 ¹81 º80 »15 ¼8b ½8a ¿60',
  'Áe2 Ä5b Åae Æbc Ça9 Èc5 Ébf Êc6 Ñ5d Óe4 Ôec Ö5c Øab Úe5 Ü5e Ýe6 Þb2 ßbe',
  'à7f áe7 ä7b åaf æbd çc8 èa4 éa5 êc7 ìa7 íe8 ñ7d òa8 óe9 ôed ö7c øac ùa6 úea ûef ü7e ýeb þb2',
]);
const SED1278F_0B = rom([
  '"27 ¡a9 ¢a4 ¤af ¥a6 §d2 ¨b1 ©cf ªb2 «bb ®ce ¯bf °b2 ±10 ²1e ³1f µea ¶d3 ·cd ºb2 »bc ¼b6 ½b5 ¿9f',
  'Ãaa Ä8e Å8f Æ92 Ç80 É90 Ñ9c Õac Ö99 ×b7 Øae Ü9a ße0',
  'à85 áa0 â83 ãab ä84 å86 æ91 ç87 è8a é82 ê88 ë89 ì8d ía1 î8c ï8b ñ9b ò95 óa2 ô93 õad ö94 ÷b8 øaf ù97 úa3 û96 ü81 ÿfd',
]);

export const CHAR_MAPS = new Map<string, CharacterMap>([
  // Many owners of a European ROM leave the default. There, the code of the Japanese ROM's block is ÿ.
  ['hd44780_default', new Map([...CHARACTER_MAPS.a00].filter(([character]) => character !== '█'))],
  ['hd44780_euro', CHARACTER_MAPS.a02],
  ['ea_ks0073', EA_KS0073],
  ['sed1278f_0b', SED1278F_0B],
  ['none', CHARACTER_MAPS.none],
  ['ascii', CHARACTER_MAPS.ascii],
]);

export function charactersOf({ config, report }: Host): CharacterMap {
  const characters = CHAR_MAPS.get(config.CharMap.toLowerCase());
  if (characters) return characters;
  report(
    'warning',
    `CharMap=${config.CharMap} is none of ${[...CHAR_MAPS.keys()].join(', ')}, so only the ROM's ASCII is used`,
  );
  return CHARACTER_MAPS.ascii;
}
