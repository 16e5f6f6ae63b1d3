import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { command } from '../support/commands.ts';
import { chunkSizes, cut, seeded } from '../support/property.ts';
import { Rig } from '../support/rig.ts';

const START = 'hello\nclient_set -name N\nscreen_add s\nscreen_add t\n';
const randomBytes = fc.uint8Array({ maxLength: 40 }).map((bytes) => Buffer.from(bytes).toString('latin1'));
const lineEnd = fc.constantFrom('\n', '\n', '\r\n', '\r', '\0', '');
const stream = fc
  .array(fc.tuple(fc.oneof({ weight: 9, arbitrary: command }, randomBytes), lineEnd), {
    maxLength: 40,
    size: 'max',
  })
  .map((lines) => START + lines.flat().join(''));

function repliesTo(chunks: string[]) {
  const rig = new Rig();
  const client = rig.connect();
  for (const chunk of chunks) client.session.receive(chunk);
  client.session.finish();
  expect(rig.log.filter((line) => line.startsWith('error'))).toEqual([]);
  return client.replies;
}

test('no byte stream throws, and how it is cut changes no reply', () => {
  fc.assert(
    fc.property(stream, chunkSizes, (bytes, sizes) => {
      expect(repliesTo(cut(bytes, sizes))).toEqual(repliesTo([bytes]));
    }),
    seeded(),
  );
});

test('a line at the limit is judged the same however it is cut', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 65_530, max: 65_540 }),
      fc.integer({ min: 500, max: 70_000 }),
      (length, size) => {
        const bytes = `hello\n${'noop'.padEnd(length)}\nnoop\n`;
        const reply = length > 65_536 ? 'huh? Line too long (the limit is 64 KiB)' : 'noop complete';
        expect(repliesTo(cut(bytes, [size])).slice(1)).toEqual([reply, 'noop complete']);
      },
    ),
    seeded(50),
  );
});

test('whatever is set is drawn inside the display, and nothing outlives its client', () => {
  const size = fc.constantFrom('20x4', '16x2', '8x1', '1x1', '3x7');
  fc.assert(
    fc.property(fc.array(command, { maxLength: 60, size: 'max' }), size, (commands, size) => {
      // The rig's display throws on a call that leaves it.
      const rig = new Rig({ size, config: 'TitleSpeed=0' });
      const client = rig.connect();
      client.session.receive(START);
      for (const line of commands) {
        client.session.receive(`${line}\n`);
        rig.look();
      }
      client.session.release();
      rig.film(2);
      expect([rig.core.pool.text, rig.clock.pendingTimers]).toEqual([0, 0]);
    }),
    seeded(),
  );
});
