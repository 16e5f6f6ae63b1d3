import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { formatCount, formatSize, formatWait } from '../../../clients/lcdproc/layout/figures.ts';
import { TimeFormatter, timeLocale } from '../../../clients/lcdproc/layout/strftime.ts';
import { cells, wrap } from '../../../clients/lcdproc/layout/text.ts';
import { parseZoneRule } from '../../../shared/time-zone/rule.ts';
import { seeded } from '../../support/property.ts';

const DATE = new Date('2027-01-02T18:35:09Z');
const india = () => parseZoneRule('IST-5:30');

test.each([
  [undefined, '%a %e %b %Y %I:%M:%S %p', 'Sun  3 Jan 2027 12:05:09 AM'],
  [undefined, '%x %X, week %V of %G', '01/03/27 00:05:09, week 53 of 2026'],
  [undefined, '%-d %_m %^B %3H %Ey', '3  1 JANUARY 000 27'],
  [undefined, '100%% %Q %', '100% %Q %'],
  [undefined, '%Z %z %s', 'IST +0530 1798914909'],
  ['de-DE', '%A, %x %X', 'Sonntag, 03.01.2027 00:05:09'],
  ['en-US', '%x %X', '01/03/2027 12:05:09 AM'],
])('in locale %s, %j', (locale, pattern, expected) => {
  expect(new TimeFormatter(locale, india).format(pattern, DATE)).toBe(expected);
});

test.each([
  [{ LANG: 'de_DE.UTF-8' }, 'de-DE'],
  [{ LANG: 'de_DE', LC_TIME: 'fr_FR@euro', LC_ALL: '' }, 'fr-FR'],
  [{ LANG: 'de_DE', LC_ALL: 'C.UTF-8' }, undefined],
  [{ LANG: 'german' }, undefined],
])('the locale of %j', (env, locale) => {
  expect(timeLocale(env)).toBe(locale);
});

test('figures change their unit before they outgrow four cells', () => {
  expect([999, 1000, 10_188, 10_189].map((bytes) => formatSize(bytes))).toEqual([
    '999',
    '1.0K',
    '9.9K',
    '10K',
  ]);
  expect([999.4, 999.5, 940e6].map(formatCount)).toEqual(['999', '1.0k', '940M']);
  expect([1, 3541, 35_999, 400_000].map(formatWait)).toEqual(['1m', '1h00', '10h', '5d']);
  fc.assert(
    fc.property(fc.double({ min: 0, max: 64, noNaN: true }), (bits) =>
      [formatSize(2 ** bits), formatSize(2 ** bits, Math.ceil), formatCount(2 ** bits)].every(
        ({ length }) => length <= 4,
      ),
    ),
    seeded(2000),
  );
});

test('wrapping loses nothing but blanks', () => {
  const text = fc.string({ unit: fc.constantFrom(...'ab /.:😀') });
  fc.assert(
    fc.property(text, fc.integer({ min: 1, max: 12 }), (words, width) => {
      const rows = wrap(words, width);
      expect(rows.join('').replaceAll(' ', '')).toBe(words.replaceAll(' ', ''));
      expect(rows.filter((row) => cells(row) > width)).toEqual([]);
    }),
    seeded(),
  );
});
