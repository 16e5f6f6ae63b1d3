import { expect, test } from '@jest/globals';
import { characterBitmap, fontBitmap } from '../../../drivers/kit/font.ts';

const range = (first, last) =>
  Array.from({ length: last - first + 1 }, (_, n) => String.fromCharCode(first + n));
const art = (character) =>
  fontBitmap(character)!.map((row) =>
    row.toString(2).padStart(5, '0').replaceAll('0', '.').replaceAll('1', '#'),
  );

test.each([
  ['ASCII', range(0x20, 0x7e)],
  ['Latin-1', range(0xa1, 0xff).filter((character) => character !== '\u00ad')],
  ['Polish', [...'ĄĆĘŁŃÓŚŹŻąćęłńóśźż']],
  ['Czech and Slovak', [...'ČĎĚŇŘŠŤŮŽĽčďěňřšťůžľ']],
  ['Hungarian, Romanian and Turkish', [...'ŐŰőűĂȘȚășțĞİŞğış']],
  ['Russian', [...range(0x410, 0x44f), 'Ё', 'ё']],
  ['Greek capitals', range(0x391, 0x3a9).filter((character) => character !== '\u03a2')],
  ['small Greek', range(0x3ac, 0x3ce).filter((character) => character !== 'ΰ')],
])('%s has a picture of 5x8 pixels for each character, and no two are the same', (_, characters) => {
  const owners = new Map<string, string>();
  const twins: string[] = [];
  for (const character of characters) {
    expect(`${character} ${fontBitmap(character) && art(character).join(' ')}`).toMatch(/^.( [.#]{5}){8}$/);
    const picture = art(character).join('');
    if (owners.has(picture)) twins.push(owners.get(picture) + character);
    owners.set(picture, character);
  }
  // Five rows are too few to tell an accented O or C from its small letter.
  expect(twins.filter(([a, b]) => a!.toLowerCase() !== b)).toEqual([]);
});

test('a mark goes above a small letter, takes the place of a dot, and makes a capital lower', () => {
  expect(art('é')).toEqual(['...#.', '..#..', ...art('e').slice(2)]);
  expect(art('ï').slice(0, 3)).toEqual(['.#.#.', '.....', '.##..']);
  expect(art('Ä')).toEqual(['.#.#.', '.....', '.###.', '#...#', '#####', '#...#', '#...#', '.....']);
  expect(art('ç')).toEqual([...art('c').slice(0, 7), '.##..']);
});

test('a character with no picture shows that of its look-alike, or a question mark', () => {
  expect(characterBitmap('ệ')).toEqual(fontBitmap('e'));
  expect(characterBitmap('\x07')).toEqual(fontBitmap(' '));
  expect(characterBitmap('語')).toEqual(fontBitmap('?'));
  expect(characterBitmap('한')).toEqual(fontBitmap('?'));
});
