import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import { RETAINED_BINDING, type SerialBinding, openSerialLink } from '../../../drivers/kit/serial-link.ts';
import { FakeSerialPort, createTestHost } from '../../../drivers/testing/index.ts';

const OPTIONS = { path: '/dev/ttyX', speed: 1200 };
const newHost = () => createTestHost({ help: '', keys: {} });

test('a write ends, and the next begins, only when the kernel has sent the bytes', async () => {
  const port = new FakeSerialPort();
  const host = newHost();
  const draining: (() => void)[] = [];
  const drain = () => new Promise<void>((resolve) => draining.push(resolve));
  host.retain<SerialBinding>(RETAINED_BINDING, () => ({
    open: async (options) => ({ ...(await port.open(options)), drain }),
  }));
  const link = await openSerialLink(host, OPTIONS);
  const ended: number[] = [];
  for (const byte of [1, 2]) void link.write([byte]).then(() => ended.push(byte));
  await nextTurn();
  expect([port.written, ended]).toEqual([[1], []]);
  draining.shift()!();
  await nextTurn();
  expect([port.written, ended]).toEqual([[1, 2], [1]]);
});

test('the trace gets the bytes of both directions', async () => {
  const port = new FakeSerialPort();
  const host = port.attach(newHost());
  const traced: string[] = [];
  host.trace_bytes = (direction, bytes) => traced.push(`${direction} ${[...bytes]}`);
  await (await openSerialLink(host, OPTIONS)).write([1, 2]);
  port.send([3]);
  await nextTurn();
  expect(traced).toEqual(['sent 1,2', 'received 3']);
});
