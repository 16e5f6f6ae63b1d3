import { execFileSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { afterEach, expect, test } from '@jest/globals';
import { openEventDevice } from '../../../drivers/kit/event-device.ts';
import { loadWatcher } from '../../../drivers/kit/readable-watcher.ts';
import { FakeClock, createTestHost } from '../../../drivers/testing/index.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { until } from '../../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

async function open(loadPoller?: () => Promise<never>) {
  const fifo = sandbox.path('keys');
  execFileSync('mkfifo', [fifo]);
  const clock = new FakeClock();
  const host = createTestHost({ help: '', keys: {} }, { clock });
  const letters = { size: 1, keyOf: (event: DataView) => String.fromCharCode(event.getUint8(0)) };
  const driver = await openEventDevice(host, fifo, letters, () => loadWatcher(host, loadPoller));
  sandbox.defer(() => driver.close());
  return { clock, host, driver, press: (letter: string) => appendFileSync(fifo, letter) };
}

test("with serialport's poller, a key comes with no timer", async () => {
  const { clock, host, driver, press } = await open();
  expect([clock.pendingTimers, host.reports]).toEqual([0, []]);
  press('A');
  expect(await until(() => driver.get_key!())).toBe('A');
});

test.each([
  ['is gone', () => Promise.reject(new Error('no such module'))],
  ['has changed', () => Promise.resolve({ Poller: class {} } as never)],
])('if that poller %s, the device is polled until it closes', async (_, loadPoller) => {
  const { clock, host, driver, press } = await open(loadPoller);
  clock.advance(1000);
  press('A');
  clock.advance(32);
  expect([driver.get_key!(), host.losses]).toEqual(['A', []]);
  expect(host.reports).toEqual([expect.stringMatching(/^notice: polling for keys/)]);
  await driver.close();
  expect(clock.pendingTimers).toBe(0);
});
