import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { COMMAND, MessageReader, REPLY, encode } from '../../../drivers/asustor-lcm/messages.ts';
import { chunkSizes, cut, seeded } from '../../support/property.ts';

const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const UP = { type: COMMAND, fn: 0x80, data: [1] };
const OK = { type: REPLY, fn: 0x27, data: [0] };

test('a message ends in the low byte of its sum', () => {
  expect(Buffer.from(encode(COMMAND, 0x13, [1]))).toEqual(hex('f0 01 13 01 05'));
});

test.each([
  ['two in one read', 'f1 01 27 00 19  f0 01 80 01 72', [OK, UP]],
  ['the version', 'f0 03 13 00 01 02 09', [{ type: COMMAND, fn: 0x13, data: [0, 1, 2] }]],
  ['a bad sum', 'f1 01 27 00 18', []],
  ['one that starts inside a bad one', 'f1 01 27  f0 01 80 01 72', [UP]],
  ['one that starts at a length', 'f1  f0 01 80 01 72', [UP]],
  ['one behind the longest false start', 'f0 03  f0 01 80 01 72', [UP]],
  ['one behind an impossible length', 'f0 7f  f0 01 80 01 72', [UP]],
])('%s', (_, bytes, messages) => {
  expect(new MessageReader().read(hex(bytes))).toEqual(messages);
});

const garbage = fc.array(fc.oneof(fc.nat(255), fc.constantFrom(0xf0, 0xf1, 1, 2, 3)), { maxLength: 30 });

test('after any garbage, however it is cut, the next message comes out at once', () => {
  fc.assert(
    fc.property(garbage, chunkSizes, (noise, sizes) => {
      const stream = Buffer.from([...noise, ...encode(COMMAND, 0x80, [1])]);
      const reader = new MessageReader();
      const found = cut(stream, sizes).flatMap((chunk) => reader.read(chunk));
      expect(found).toEqual(new MessageReader().read(stream));
      // One false start in 256 has the right sum by chance, and nothing can tell it from a message.
      const last = found.at(-1)!;
      const luckyEnd =
        stream.lastIndexOf(Buffer.from(encode(last.type, last.fn, last.data))) + last.data.length + 4;
      if (luckyEnd <= noise.length || luckyEnd === stream.length) expect(last).toEqual(UP);
    }),
    seeded(1000),
  );
});
