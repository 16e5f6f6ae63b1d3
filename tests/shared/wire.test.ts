import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { detachValues } from '../../shared/getopt.ts';
import { decodeText, toBytes } from '../../shared/wire/bytes.ts';
import { LineReader } from '../../shared/wire/line-reader.ts';
import { quote } from '../../shared/wire/quote.ts';
import { tokenize } from '../../shared/wire/tokenize.ts';
import { chunkSizes, cut, seeded } from '../support/property.ts';

const awkward = fc.string({ unit: fc.constantFrom(...'ab "{}\\\n\r\tné') });

test('quoted arguments come out of the tokenizer as they went in', () => {
  fc.assert(
    fc.property(fc.array(awkward), (args) => {
      expect(tokenize(args.map(quote).join(' '))).toEqual(args);
    }),
    seeded(),
  );
});

test('the reader finds the same lines in chunks of any size, and gives back all that it held', () => {
  const stream = fc.string({ unit: fc.constantFrom(...'aaaab\n\r\0\xff'), maxLength: 200, size: 'max' });
  fc.assert(
    fc.property(stream, chunkSizes, (bytes, sizes) => {
      const seen: string[] = [];
      let held = 0;
      const reader = new LineReader(
        {
          line: (line) => seen.push(line),
          tooLong: () => seen.push('too long'),
          holds: (change) => (held += change) >= 0,
        },
        5,
      );
      for (const chunk of cut(bytes, sizes)) reader.push(chunk);
      reader.end();
      const lines = bytes.split(/[\n\r\0]/).filter(Boolean);
      expect([seen, held]).toEqual([lines.map((line) => (line.length > 5 ? 'too long' : line)), 0]);
    }),
    seeded(),
  );
});

test('UTF-8 is decoded and composed', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme' }), (text) => {
      expect(decodeText(toBytes(text), 'auto')).toBe(text.normalize('NFC'));
    }),
    seeded(),
  );
});

test('an endless run of combining marks is not sorted', () => {
  const text = `a${'\u0301\u0316'.repeat(100)}`;
  expect(decodeText(toBytes(text), 'auto')).toBe(text);
});

test.each([
  ['-p1 -- -p1', '-p 1 -- -p1'],
  ['-c/etc/x -fp1', '-c /etc/x -fp 1'],
  ['-c=x -p 1 -f', '-c x -p 1 -f'],
  ['--config=x -cpp', '--config=x -c pp'],
])('%s is read as getopt reads it', (given, expected) => {
  expect(detachValues(given.split(' '), 'cp').join(' ')).toBe(expected);
});
