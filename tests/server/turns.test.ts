import { setImmediate as loopTurn } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { FakeClock } from '../../drivers/testing/fake-clock.ts';
import { Outbox } from '../../server/net/outbox.ts';
import { Pool, TextBudget } from '../../server/limits.ts';
import { Turns } from '../../server/net/turns.ts';
import { ByteQueue } from '../../shared/wire/byte-queue.ts';
import { seeded } from '../support/property.ts';

test('work that overruns a round waits for the next, and light work goes first', async () => {
  const clock = new FakeClock();
  const turns = new Turns(clock);
  const done: string[] = [];
  const submit = (weight: 'light' | 'heavy', name: string) => {
    const work = () => (done.push(name), clock.advance(weight === 'heavy' ? 50 : 0));
    if (turns.isFree()) work();
    else turns.wait(weight, work);
  };
  for (const name of 'abc') submit('heavy', name);
  submit('light', 'x');
  expect(done.join('')).toBe('a');
  await loopTurn();
  expect(done.join('')).toBe('axb');
  await loopTurn();
  expect(done.join('')).toBe('axbc');
});

test('unread replies and text share one allowance', () => {
  const pool = new Pool();
  const MIB = 2 ** 20;
  pool.unread = 4 * MIB;
  expect(pool.unreadLimit).toBe(MIB);
  const refusals = Array.from({ length: 60 }, () => new TextBudget(pool).charge(MIB));
  expect(refusals.findIndex(Boolean)).toBe(59);
  pool.unread++;
  expect(pool.unreadLimit).toBe(4096);
});

test('once all clients together hold their limit, one that stalls in mid-burst gets no megabyte', () => {
  const pool = Object.assign(new Pool(), { unread: 9 * 2 ** 20 });
  const socket = {
    writable: true,
    writableLength: 0,
    write: (text: string) => (socket.writableLength += text.length),
  };
  const outbox = new Outbox(socket as never, pool, () => undefined);
  for (let count = 0; count < 10_000; count++) outbox.write('success\n');
  outbox.release();
  expect(socket.writableLength).toBeLessThanOrEqual(4096);
});

test('a queue gives its messages back whole and in order', () => {
  const step = fc.option(fc.nat(3000).map((length) => `${'x'.repeat(length)}${length}\n`));
  fc.assert(
    fc.property(fc.array(step, { maxLength: 200, size: 'max' }), (steps) => {
      const queue = new ByteQueue();
      const taken: string[] = [];
      for (const message of steps) {
        if (message === null) taken.push(queue.takeSome());
        else queue.append(message);
      }
      expect(taken.filter((block) => block !== '' && !block.endsWith('\n'))).toEqual([]);
      expect([taken.join('') + queue.takeAll(), queue.length]).toEqual([steps.join(''), 0]);
    }),
    seeded(50),
  );
});
