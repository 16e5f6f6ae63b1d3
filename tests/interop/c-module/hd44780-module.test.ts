// What reaches Debian's hd44780.so when it takes over from our driver.
import { join } from 'node:path';
import { afterEach, expect, test } from '@jest/globals';
import { hd44780Keys } from '../../../drivers/c-module/hd44780-keys.ts';
import { startServer } from '../../support/running-server.ts';
import { freePort } from '../../support/free-port.ts';
import { ROOT, Sandbox } from '../../support/sandbox.ts';
import { startSerialDisplay } from '../../support/serial-displays.ts';
import { eventually } from '../../support/wait.ts';
import { Probe } from './probe.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

test.each([
  ['', [0x7f, 0x9b, 0x20, 0x20, 0x21]],
  ['PassControlCodes=yes', [0x7f, 0x9b, 0x15, 0x0a, 0x21]],
])("a client's ROM codes reach the display, with %j", async (line, codes) => {
  const config = `File=hd44780.so\nCharMap=none\n${line}`;
  const { client, lcd } = await startSerialDisplay(sandbox, 'hd44780', { config });
  await client.send('screen_add s', 'widget_add s w string');
  client.socket.write('widget_set s w 1 2 "\x7f\x9b\x15\\n!"\n', 'latin1');
  await eventually(() => expect([1, 2, 3, 4, 5].map((x) => lcd.code(x, 2))).toEqual(codes));
});

test('a module that we know nothing of gets 0x7F, and no other control code', async () => {
  const probe = new Probe(sandbox);
  const config = `[server]\nDriverPath=${sandbox.path()}\n[probe]\n${probe.config}`;
  const client = await (await startServer(sandbox, { config, drivers: ['probe'] })).client();
  await client.send('screen_add s', 'widget_add s w string');
  client.socket.write('widget_set s w 1 1 "a\x7f\x9b\x1bz"\n', 'latin1');
  await expect(probe.gets('string 1 1 a\x7f  z')).resolves.toBe(true);
});

test('Model=ks0073 reaches the module as ExtendedMode, and a Model that it lacks is a warning', async () => {
  const { pty } = await startSerialDisplay(sandbox, 'hd44780', { config: 'File=hd44780.so\nModel=ks0073' });
  await eventually(() => expect(Buffer.from(pty.written).toString('hex')).toContain('fe09'));
  await sandbox.cleanUp();
  const { server } = await startSerialDisplay(sandbox, 'hd44780', {
    config: 'File=hd44780.so\nModel=winstar_oled',
  });
  await eventually(() => expect(server.program.stderr).toContain('does not know Model=winstar_oled'));
});

test('Wiring=backpack becomes the i2c_line keys that are not set', () => {
  const section = { Wiring: 'Backpack', i2c_line_BL: '0', Backlight: 'external' };
  const keys = Object.fromEntries(
    hd44780Keys(
      (key) => section[key],
      () => {},
    ),
  );
  expect(keys).toMatchObject({
    i2c_line_RS: '0x01',
    i2c_line_D7: '0x80',
    BacklightInvert: 'yes',
    Backlight: 'yes',
  });
  expect(keys).not.toHaveProperty('i2c_line_BL');
});

test('a ConnectionType that the module lacks ends the server with 1', async () => {
  const file = sandbox.write(
    'LCDd.conf',
    `[server]\nDriver=hd44780\nPort=${await freePort()}\n[hd44780]\nConnectionType=lcd2usb\n`,
  );
  const server = sandbox.spawn(process.execPath, [
    join(ROOT, 'dist/server/main.js'),
    '-f',
    '-s',
    'no',
    '-c',
    file,
  ]);
  expect(await server.exited).toBe(1);
  expect(server.stderr).toMatch(/unknown ConnectionType: lcd2usb.*built without/);
});
