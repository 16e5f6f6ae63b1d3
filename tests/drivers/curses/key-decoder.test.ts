import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { KeyDecoder } from '../../../drivers/curses/key-decoder.ts';
import { FakeClock } from '../../../drivers/testing/index.ts';
import { chunkSizes, cut, seeded } from '../../support/property.ts';

/** A number among the chunks is a pause of that many milliseconds. */
function keysOf(...chunks: (string | number)[]) {
  const clock = new FakeClock();
  const keys: string[] = [];
  const decoder = new KeyDecoder(clock, (key) => keys.push(key));
  for (const chunk of [...chunks, 1000]) {
    if (typeof chunk === 'number') clock.advance(chunk);
    else decoder.feed(chunk);
  }
  expect(clock.pendingTimers).toBe(0);
  return keys;
}

test.each([
  ['arrows', ['\x1b[A\x1b[B\x1b[C\x1b[D'], ['Up', 'Down', 'Right', 'Left']],
  ['arrows in application mode, and with Ctrl', ['\x1bOA\x1b[1;5D'], ['Up', 'Left']],
  ['every kind of Enter', ['\r', '\n', '\r\n', '\x1bOM'], ['Enter', 'Enter', 'Enter', 'Enter']],
  ['characters', ['aZ é😀'], ['a', 'Z', ' ', 'é', '😀']],
  ['Escape twice', ['\x1b\x1b'], ['Escape', 'Escape']],
  ['Escape just before an arrow', ['\x1b\x1b[B'], ['Escape', 'Down']],
  ['an arrow in pieces', ['\x1b', 10, '[', 10, 'A'], ['Up']],
  ['Escape, and later two characters', ['\x1b', 100, '[A'], ['Escape', '[', 'A']],
  ['function keys, Delete and Home', ['\x1bOP\x1b[15~\x1b[[A\x1b[3~\x1b[Hx'], ['x']],
])('%s', (_, chunks, keys) => {
  expect(keysOf(...chunks)).toEqual(keys);
});

test('the keys do not depend on how the input is cut', () => {
  const input = fc.string({ unit: fc.constantFrom(...'\x1b\x1b[[OAB1;~x'), maxLength: 60, size: 'max' });
  fc.assert(
    fc.property(input, chunkSizes, (text, sizes) => {
      expect(keysOf(...cut(text, sizes))).toEqual(keysOf(text));
    }),
    seeded(1000),
  );
});
