import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { COMMAND, MessageReader, REPLY } from '../../../drivers/asustor-lcm/messages.ts';
import { chunkSizes, cut, seeded } from '../../support/property.ts';
import { material } from '../../support/sandbox.ts';

const reads = readFileSync(material('data/asustor/from-panel.hex'), 'utf8')
  .split('\n')
  .map((line) => Buffer.from(line, 'hex'));
const whole = Buffer.concat(reads);

function expectTheCapturedMessages(chunks: Buffer[]) {
  const reader = new MessageReader();
  const messages = chunks.flatMap((chunk) => reader.read(chunk));
  const replies = messages.filter(({ type }) => type === REPLY);
  const commands = messages.filter(({ type }) => type === COMMAND);
  expect({
    good: replies.filter(({ data }) => data[0] === 0).length,
    failures: replies.filter(({ data }) => data[0] !== 0).length,
    buttons: commands.map(({ fn, data }) => (fn === 0x80 ? data[0] : '?')).join(''),
  }).toEqual({ good: 232, failures: 70, buttons: '242433311431121112244333333432' });
}

test("a real panel's bytes, as they were read", () => expectTheCapturedMessages(reads));

test('in chunks of every one size', () => {
  for (let size = 1; size <= whole.length; size++) expectTheCapturedMessages(cut(whole, [size]));
});

test('in chunks of mixed sizes', () => {
  fc.assert(
    fc.property(chunkSizes, (sizes) => expectTheCapturedMessages(cut(whole, sizes))),
    seeded(),
  );
});
