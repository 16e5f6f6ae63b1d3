// A server that has become `nobody` reloads a driver whose device only root may open.
import { execFileSync } from 'node:child_process';
import { chmodSync, closeSync, constants, openSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { afterEach, expect, test } from '@jest/globals';
import { AsustorEmulator } from '../../../drivers/testing/index.ts';
import { BACKPACK, PI_PINS } from '../../support/character-screens.ts';
import { isPortFree } from '../../support/free-port.ts';
import { inputEvent, joystickEvent } from '../../support/input-events.ts';
import { Pty } from '../../support/pty.ts';
import { startServer } from '../../support/running-server.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { plugDisplay } from '../../support/serial-displays.ts';
import { eventually, until } from '../../support/wait.ts';
import { FakeKernel } from '../shim/fake-kernel.ts';
import { displayOn } from '../shim/wired-display.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const size = { width: 20, height: 4 };

async function start(driver: string, section: string, env = process.env) {
  const server = await startServer(sandbox, {
    drivers: [driver, 'text'],
    config: `[${driver}]\n${section}\n[server]\nUser=nobody\nReportLevel=3`,
    spawn: { env },
  });
  const { program, configFile } = server;
  expect(readFileSync(`/proc/${program.child.pid}/status`, 'utf8')).toMatch(/^Uid:\t65534\t65534/m);
  const client = await server.client();
  await client.send('screen_add s', 'widget_add s w string', 'client_add_key Old New');
  const reloads = () => program.stderr.split(/reloaded the config|keeping the old config/).length;
  return {
    server,
    client,
    say: (text: string) => client.send(`widget_set s w 1 1 ${text}`),
    async reload(from: string, to: string) {
      const before = reloads();
      writeFileSync(configFile, readFileSync(configFile, 'utf8').replace(from, to));
      program.child.kill('SIGHUP');
      await until(() => reloads() > before);
    },
  };
}

const rootsTerminal = () => Pty.open(sandbox, 'tty', 'mode=600');

test('asustor-lcm gets its new key names, and still notices that it is unplugged', async () => {
  const pty = await rootsTerminal();
  const panel = new AsustorEmulator(pty);
  sandbox.defer(() => panel.setPower(false));
  const section = `Device=${pty.path}\nPowerCycle=no\nKeyMap_Up=Old`;
  const { server, client, say, reload } = await start('asustor-lcm', section);
  await reload('=Old', '=New');
  await say('after');
  await eventually(() => expect(panel.rows[0]).toMatch(/^after/));
  panel.press('Up');
  await until(() => client.events.includes('key New'));
  expect(client.events).not.toContain('key Old');
  await pty.unplug();
  await eventually(() => expect(server.program.stderr).toContain('was disconnected'));
});

test.each([
  ['MtxOrb', 'Type=lkd'],
  ['hd44780', 'ConnectionType=lcdserializer'],
] as const)('%s gets its new speed', async (driver, kind) => {
  const pty = await rootsTerminal();
  const lcd = plugDisplay(pty, driver, size);
  const { server, say, reload } = await start(driver, `${kind}\nDevice=${pty.path}\nSpeed=19200`);
  await reload('=19200', '=9600');
  await say('after');
  await eventually(() => expect(lcd.rows[0]).toMatch(/^after/));
  expect(execFileSync('stty', ['-F', pty.device, 'speed'], { encoding: 'utf8' })).toBe('9600\n');
  expect(await server.program.stop()).toBe(0);
});

test.each([
  [
    'ConnectionType=i2c\nDevice=/dev/i2c-77\nPort=0x27\nWiring=backpack',
    { device: 'i2c-77', size, address: 0x27, board: BACKPACK },
  ],
  ['ConnectionType=raspberrypi', { device: 'gpiochip4', size, wires: PI_PINS }],
])('hd44780 with %j gets its new CharMap', async (section, wiring) => {
  const kernel = new FakeKernel(sandbox);
  kernel.i2cBus(77, [0x27]);
  kernel.gpioChip(4, 'pinctrl-rp1');
  const { server, say, reload } = await start('hd44780', `${section}\nCharMap=ascii`, kernel.env);
  const shows = (row: RegExp) => eventually(() => expect(displayOn(kernel, wiring).rows[0]).toMatch(row));
  await say('20°C');
  await shows(/^20▒C/);
  await reload('=ascii', '=hd44780_default');
  await shows(/^20°C/);

  await reload('ConnectionType=', 'ConnectionType=lcdserializer\n#');
  expect(server.program.stderr).toContain('restart LCDd to apply hd44780.ConnectionType');
  await say('stays');
  await shows(/^stays/);
});

test.each([
  ['linux_input', 'key=28,Old', inputEvent(28)],
  ['joy', 'Map_Button1=Old', joystickEvent(1, 0, 1)],
])('%s gets its new map', async (driver, map, press) => {
  const path = sandbox.path('events');
  execFileSync('mkfifo', ['-m', '600', path]);
  const fifo = openSync(path, constants.O_RDWR);
  sandbox.defer(() => closeSync(fifo));
  const { client, reload } = await start(driver, `Device=${path}\n${map}`);
  await reload('Old', 'New');
  await until(() => (writeSync(fifo, press), client.events.includes('key New')));
});

test('pipe ends its command and starts the new one, as User', async () => {
  const output = sandbox.write('output', '');
  chmodSync(output, 0o666);
  const script = sandbox.write('show', `#!/bin/sh\n{ echo $1 $(id -u); cat; echo end; } >>${output}`, 0o755);
  const { say, reload } = await start('pipe', `Command=${script} first`);
  await say('text');
  await until(() => readFileSync(output, 'utf8').includes('0 text'));
  await reload(' first', ' second');
  await eventually(() => expect(readFileSync(output, 'utf8')).toMatch(/\nend\nsecond 65534\n0 text/));
});

async function freeLowPort() {
  for (let port = 900; ; port++) if (await isPortFree(port, '127.0.0.2')) return port;
}

test('web keeps a port below 1024, and its old config when the new one is refused', async () => {
  const port = await freeLowPort();
  const { server, reload } = await start('web', `Port=${port}\nReadOnly=no\nBind=127.0.0.2`);
  const press = async () =>
    (await fetch(`http://127.0.0.2:${port}/key`, { method: 'POST', body: 'Up' })).status;
  expect(await press()).toBe(204);
  await reload('ReadOnly=no', 'ReadOnly=yes');
  await eventually(async () => expect(await press()).toBe(403));

  await reload('Bind=127.0.0.2', 'Bind=*');
  await eventually(() => expect(server.program.stderr).toContain('set a Token'));
  expect(await press()).toBe(403);
  expect(await server.program.stop()).toBe(0);
});
