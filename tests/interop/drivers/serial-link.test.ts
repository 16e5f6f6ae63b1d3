import { execFileSync } from 'node:child_process';
import { afterEach, expect, test } from '@jest/globals';
import { openSerialLink } from '../../../drivers/kit/serial-link.ts';
import { createTestHost } from '../../../drivers/testing/index.ts';
import { Pty } from '../../support/pty.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { eventually, until } from '../../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const EVERY_BYTE = Array.from({ length: 256 }, (_, byte) => byte);

async function open(path: string) {
  const host = createTestHost({ help: '', keys: {} });
  const received: number[] = [];
  const link = await openSerialLink(host, { path, speed: 19200, onData: (bytes) => received.push(...bytes) });
  sandbox.defer(() => link.close());
  return { host, link, received };
}

test('every byte crosses unchanged in both directions, at the speed asked for', async () => {
  const pty = await Pty.open(sandbox);
  const { link, received, host } = await open(pty.path);
  await link.write(EVERY_BYTE);
  pty.send(EVERY_BYTE);
  await eventually(() => expect([pty.written, received]).toEqual([EVERY_BYTE, EVERY_BYTE]));
  expect(execFileSync('stty', ['-F', pty.path, 'speed'], { encoding: 'utf8' })).toBe('19200\n');
  await link.close();
  expect(host.losses).toEqual([]);
});

test('a write larger than the buffers arrives whole, and reading goes on afterwards', async () => {
  const pty = await Pty.open(sandbox);
  const { link, received } = await open(pty.path);
  await link.write(Buffer.alloc(300_000, 7));
  await until(() => pty.written.length === 300_000);
  pty.send([1]);
  await eventually(() => expect(received).toEqual([1]));
});

test.each([
  ['idle', 0],
  ['talking', 200_000],
])('unplugging a device that is %s is one loss, and the port opens again', async (_, count) => {
  const pty = await Pty.open(sandbox);
  const { link, host, received } = await open(pty.path);
  pty.send(Buffer.alloc(count + 1));
  await until(() => received.length > 0);
  await pty.unplug();
  await until(() => host.losses.length > 0);
  await expect(link.write([1])).rejects.toThrow('was disconnected');
  expect(host.losses).toEqual([`${pty.path} was disconnected`]);

  await pty.plugIn();
  await (await open(pty.path)).link.write([2]);
  await eventually(() => expect(pty.written).toEqual([2]));
});

test('a port that will not open says why', async () => {
  const pty = await Pty.open(sandbox);
  await open(pty.path);
  await expect(open(pty.path)).rejects.toThrow(`cannot open ${pty.path}: another program is using it`);
  await expect(open(sandbox.path('none'))).rejects.toThrow('none: it does not exist');
  await expect(open(sandbox.write('file', ''))).rejects.toThrow('file: it is not a serial port');
});
