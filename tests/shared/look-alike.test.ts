import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { toAscii, toLatin1 } from '../../shared/look-alike.ts';
import { seeded } from '../support/property.ts';

test.each([
  ['Crème brûlée', 'Creme brulee', 'Crème brûlée'],
  ['Łódź Győr', 'Lodz Gyor', 'Lódz Györ'],
  ['21°C 5µs 5μs', '21oC 5us 5us', '21°C 5µs 5µs'],
  ['“a” – b…', '"a" - b_', '"a" - b_'],
  ['Москва', 'Mockva', 'Mockva'],
  ['ＮＡＳ²', 'NAS2', 'NAS²'],
  ['½', '?', '½'],
  ['a\tb\x1b\x7f\x9b\u00a0\u2028c', 'a b     c', 'a b     c'],
  ['日😀\ud800', '???', '???'],
])('%j is %j in ASCII and %j in Latin-1', (text, ascii, latin1) => {
  expect([toAscii(text), toLatin1(text)]).toEqual([ascii, latin1]);
});

test('every letter of Latin-1 and Latin Extended-A has a letter for its look-alike', () => {
  const letters = Array.from({ length: 0xc0 }, (_, index) => String.fromCharCode(0xc0 + index)).join('');
  expect(toAscii(letters.replace(/[×÷]/g, ''))).toMatch(/^[a-z]+$/i);
});

test('any text gives one printable character for each code point', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), (text) => {
      const { length } = [...text];
      expect(toAscii(text)).toMatch(new RegExp(`^[ -~]{${length}}$`));
      expect(toLatin1(text)).toMatch(new RegExp(`^[ -~¡-ÿ]{${length}}$`));
    }),
    seeded(),
  );
});
