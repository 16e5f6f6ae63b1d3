import { execFileSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { afterEach, expect, test } from '@jest/globals';
import { inputEvents } from '../../drivers/linux_input/events.ts';
import { findInputDevice } from '../../drivers/linux_input/find-device.ts';
import { init, schema } from '../../drivers/linux_input/index.ts';
import { createTestHost } from '../../drivers/testing/index.ts';
import { inputEvent } from '../support/input-events.ts';
import { cut } from '../support/property.ts';
import { Sandbox } from '../support/sandbox.ts';
import { until } from '../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

async function start(config = '') {
  const fifo = sandbox.path('keys');
  execFileSync('mkfifo', [fifo]);
  const host = createTestHost(schema, { config: `Device=${fifo}\n${config}` });
  const driver = await init(host);
  sandbox.defer(() => driver.close());
  const keys = async (count: number) => {
    await until(() => host.keySignals >= count);
    return Array.from({ length: host.keySignals }, () => driver.get_key!());
  };
  return { host, keys, send: (...events: Buffer[]) => appendFileSync(fifo, Buffer.concat(events)) };
}

test('the default map', async () => {
  const { send, keys } = await start();
  send(...[1, 28, 96, 30, 103, 105, 106, 108].map((code) => inputEvent(code)));
  expect(await keys(7)).toEqual(['Escape', 'Enter', 'Enter', 'Up', 'Left', 'Right', 'Down']);
});

test('presses and repeats count; releases and other kinds of event do not', async () => {
  const { send, keys } = await start();
  send(inputEvent(1, 0), inputEvent(1, 1, 4), inputEvent(103, 1), inputEvent(108, 2));
  expect(await keys(2)).toEqual(['Up', 'Down']);
});

test('key lines add to the default map, or change one of its codes', async () => {
  const { send, keys, host } = await start('key=30,A\nkey=0x160, OK\nkey=30,B\nkey=1,Menu');
  send(...[28, 30, 31, 0x160, 1, 103].map((code) => inputEvent(code)));
  expect(await keys(5)).toEqual(['Enter', 'A', 'OK', 'Menu', 'Up']);
  expect(host.reports).toEqual(['debug: no key line has the code 31']);
});

test('the trace gets the bytes of a read up to its first key, which may open a password editor', async () => {
  const { send, keys, host } = await start();
  const traced: unknown[] = [];
  host.trace_bytes = (direction, bytes) => traced.push(direction, Buffer.from(bytes));
  send(inputEvent(28), inputEvent(103));
  await keys(2);
  expect(traced).toEqual(['received', inputEvent(28)]);
});

test('a key line with no code is refused', () => {
  expect(() => createTestHost(schema, { config: 'key=Enter' })).toThrow('such as 28,Enter');
});

test('writers may come and go, even in the middle of an event', async () => {
  const { send, keys, host } = await start();
  for (const piece of cut(Buffer.concat([inputEvent(103), inputEvent(108), inputEvent(1)]), [7, 30])) {
    send(piece);
    await new Promise((resolve) => setTimeout(resolve, 2));
  }
  expect(await keys(3)).toEqual(['Up', 'Down', 'Escape']);
  expect(host.losses).toEqual([]);
});

test.each([
  ['arm', 16],
  ['arm64', 24],
])('an event on %s has %i bytes', (arch, size) => {
  const format = inputEvents((code) => `code ${code}`, arch);
  expect(format.size).toBe(size);
  expect(format.keyOf(new DataView(Uint8Array.from(inputEvent(28).subarray(-size)).buffer))).toBe('code 28');
});

test('a device is found by its name', () => {
  sandbox.write('input/event10/device/name', 'Remote\n');
  sandbox.write('input/event2/device/name', 'Remote\n');
  sandbox.write('input/event0/device/name', 'Power Button\n');
  sandbox.write('input/mouse0/device/name', 'Mouse\n');
  expect(findInputDevice('Remote', sandbox.path('input'))).toBe('/dev/input/event2');
  expect(() => findInputDevice('Mouse', sandbox.path('input'))).toThrow('there are "Power Button", "Remote"');
  expect(() => findInputDevice('Mouse', sandbox.path('absent'))).toThrow('there are none');
});

test('a device that will not open says why', async () => {
  const open = (path: string) => init(createTestHost(schema, { config: `Device=${path}` }));
  await expect(open(sandbox.path('none'))).rejects.toThrow('none: it does not exist');
  await expect(open(sandbox.write('file', ''))).rejects.toThrow('neither an input device nor a FIFO');
});
