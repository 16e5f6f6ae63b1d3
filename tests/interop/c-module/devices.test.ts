import { once } from 'node:events';
import { createServer } from 'node:net';
import { afterEach, expect, test } from '@jest/globals';
import * as cModule from '../../../drivers/c-module/index.ts';
import { MtxOrbEmulator, checkDriverContract } from '../../../drivers/testing/index.ts';
import { Pty } from '../../support/pty.ts';
import { DEBIAN_MODULES, startServer } from '../../support/running-server.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { until } from '../../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

test("Debian's MtxOrb.so keeps the driver contract on an emulated display", async () => {
  const pty = await Pty.open(sandbox);
  const display = new MtxOrbEmulator({ width: 20, height: 4 }, 'lkd');
  pty.onData = (bytes) => display.write(bytes);
  const rules = await checkDriverContract(cModule, {
    filename: `${DEBIAN_MODULES}MtxOrb.so`,
    config: `Device=${pty.path}\nType=lkd\nKeyMap_A=Up`,
    rows: () => display.rows,
    press: () => (pty.send([0x41]), 'Up'),
    unplug: () => pty.unplug(),
    plugIn: () => pty.plugIn(),
  });
  expect(rules).toContain('an unplugged device is reported');
  expect(display.faults).toEqual([]);
});

test('hd44780.so takes over for ethlcd, and reaches its device through the host', async () => {
  // The module's port is fixed, so the device gets a loopback address of its own.
  const address = `127.44.${(process.pid >> 8) & 255}.${process.pid & 255}`;
  const DATA = 2;
  let text = '';
  const device = createServer((socket) => {
    socket.on('error', () => {});
    socket.on('data', (message: Buffer) => {
      if (message[0] === DATA) text += String.fromCharCode(message[1]!);
      socket.write(message.subarray(0, 1));
    });
  }).listen(2425, address);
  await once(device, 'listening');
  sandbox.defer(() => device.close());

  const config = `[server]\nHello=Networked\nReportLevel=3\n[hd44780]\nConnectionType=ethlcd\nDevice=${address}`;
  const server = await startServer(sandbox, { config, drivers: ['hd44780', 'text'] });
  await until(() => text.includes('Networked'));
  expect(server.program.stderr).toContain(`${DEBIAN_MODULES}hd44780.so`);
});
