// Once the server has given up root, a device that it closes cannot be opened again.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { afterEach, expect, jest, test } from '@jest/globals';
import { Sandbox } from '../../support/sandbox.ts';
import { until } from '../../support/wait.ts';

jest.unstable_mockModule('node:fs', () => ({
  ...fs,
  accessSync() {
    throw Object.assign(new Error('permission denied'), { code: 'EACCES' });
  },
}));
const { init } = await import('../../../drivers/hd44780/index.ts');
const { openEventDevice } = await import('../../../drivers/kit/event-device.ts');
const { createTestHost } = await import('../../../drivers/testing/index.ts');
const { I2C, createRig } = await import('../hd44780/rig.ts');

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

test('a change of GPIO pins is refused, and the old pins still work', async () => {
  const rig = createRig('ConnectionType=raspberrypi');
  await (await rig.start()).close();
  const changed = { ...rig.host, config: { ...rig.host.config, pin_D7: 5 } };
  await expect(init(changed)).rejects.toThrow('restart LCDd to change the pins');
  await rig.start();
  expect([rig.opened.length, rig.released]).toEqual([1, 0]);
});

test.each([
  ['stays open after a refused write', undefined, 0],
  ['is closed once its adapter is gone', 'ENODEV', 1],
])('an I2C bus %s', async (_, code, released) => {
  const rig = createRig(I2C);
  rig.failure = Object.assign(new Error('refused'), { code });
  await expect(rig.start()).rejects.toThrow('cannot write');
  expect(rig.released).toBe(released);
});

test('keys that were pressed while no driver read the device are dropped', async () => {
  const fifo = sandbox.path('keys');
  execFileSync('mkfifo', [fifo]);
  const host = createTestHost({ help: '', keys: {} });
  const letters = { size: 1, keyOf: (event: DataView) => String.fromCharCode(event.getUint8(0)) };
  await (await openEventDevice(host, fifo, letters)).close();
  fs.appendFileSync(fifo, 'A'.repeat(200));
  const driver = await openEventDevice(host, fifo, letters);
  sandbox.defer(() => driver.close());
  fs.appendFileSync(fifo, 'B');
  expect(await until(() => driver.get_key!())).toBe('B');
});
