// The real server with its real bus code, down to the system calls.
import { chmodSync, chownSync, cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test } from '@jest/globals';
import {
  BACKPACK,
  LCDPROC_BOARD,
  MIXTURE_COMMANDS,
  PI_PINS,
  expectMixture,
} from '../../support/character-screens.ts';
import { startServer } from '../../support/running-server.ts';
import { freePort } from '../../support/free-port.ts';
import { ROOT, Sandbox } from '../../support/sandbox.ts';
import { eventually, until } from '../../support/wait.ts';
import { FakeKernel } from '../shim/fake-kernel.ts';
import { type Wiring, displayOn } from '../shim/wired-display.ts';

const sandbox = new Sandbox();
let kernel: FakeKernel;
beforeEach(() => void (kernel = new FakeKernel(sandbox)));
afterEach(() => sandbox.cleanUp());

const size = { width: 20, height: 4 };
const I2C = 'ConnectionType=i2c\nDevice=/dev/i2c-77\nPort=0x27\nWiring=backpack';
const ON_I2C: Wiring = { device: 'i2c-77', size, address: 0x27, board: BACKPACK };
const ON_PI: Wiring = { device: 'gpiochip4', size, wires: PI_PINS };

const start = (section: string, debian = false) =>
  startServer(sandbox, {
    debian,
    drivers: ['hd44780'],
    config: `[hd44780]\n${section}`,
    spawn: { env: kernel.env },
  });

async function startDrawing(section: string) {
  const server = await start(section);
  const client = await server.client();
  await client.send(...MIXTURE_COMMANDS);
  const logs = (text: string) => eventually(() => expect(server.program.stderr).toContain(text));
  return { server, client, logs };
}

const showsMixture = (wiring: Wiring, since?: number) =>
  eventually(() => expectMixture(displayOn(kernel, wiring, since)));

describe('i2c', () => {
  test.each([
    ['a PCF8574', I2C, ON_I2C],
    [
      'a PCA9554',
      'ConnectionType=i2c\nDevice=/dev/i2c-77\nPort=0xa7',
      { ...ON_I2C, board: { ...LCDPROC_BOARD, pca9554: true } },
    ],
  ])('draws through %s, and a cell is one write', async (_, section, wiring) => {
    kernel.i2cBus(77, [0x27]);
    const { client } = await startDrawing(section);
    await showsMixture(wiring);
    await client.send('widget_set s string 1 1 Cofé');
    await eventually(() => expect(displayOn(kernel, wiring).rows[0]).toMatch(/^Cof/));
    const before = kernel.events().length;
    await client.send('widget_set s string 1 1 Café');
    await showsMixture(wiring);
    expect(kernel.events().length - before).toBe(1);
  });

  test.each([
    ['Backlight=no', true],
    ['Backlight=yes', true],
    ['Backlight=yes\nBacklightInvert=yes', false],
  ])("sets the pins as Debian's driver does with %j", async (lines, highWhenOff) => {
    kernel.i2cBus(77, [0x20, 0x21]);
    for (const [address, debian] of [
      [0x20, true],
      [0x21, false],
    ] as const) {
      const server = await start(`ConnectionType=i2c\nDevice=/dev/i2c-77\nPort=${address}\n${lines}`, debian);
      const client = await server.client();
      await client.send(
        'screen_add s',
        'screen_set s -backlight off',
        'widget_add s w string',
        'widget_set s w 3 4 "20°C"',
      );
      await eventually(() => {
        const lcd = displayOn(kernel, { ...ON_I2C, address, board: { ...LCDPROC_BOARD, lit: 'high' } });
        expect([lcd.rows.map((row) => row.trimEnd()).join('/'), lcd.backlight]).toEqual([
          expect.stringMatching(/^\/\/\/ {2}20.*°C$/),
          highWhenOff,
        ]);
      });
    }
  });

  test('a display that is late or comes loose returns, on a bus that only root may open', async () => {
    kernel.i2cBus(77, []);
    const { server, client, logs } = await startDrawing(`${I2C}\n[server]\nUser=nobody\nReportLevel=5`);
    await logs('nothing answers at 0x27 on /dev/i2c-77; check the wires');
    kernel.i2cBus(77, [0x27]);
    await showsMixture(ON_I2C);
    kernel.i2cBus(77, []);
    await client.send('widget_set s string 1 1 Cofé');
    await until(() => /the device is back[^]*nothing answers/.test(server.program.stderr));
    const since = kernel.events().length;
    await client.send('widget_set s string 1 1 Café');
    kernel.i2cBus(77, [0x27]);
    await showsMixture(ON_I2C, since);
  });

  test.each(['SMBus', 'SMBus without blocks'] as const)("draws on a PC's %s", async (adapter) => {
    kernel.i2cBus(77, [0x27], { adapter });
    await startDrawing(I2C);
    await showsMixture(ON_I2C);
  });

  test("never writes to a memory module on a PC's SMBus", async () => {
    kernel.i2cBus(77, [0x50], { adapter: 'SMBus' });
    const { logs } = await startDrawing(I2C.replace('0x27', '0x50'));
    await logs("that address belongs to the PC's memory");
    expect(kernel.events()).toEqual([]);
  });

  test('a missing bus says what to do, and is opened when it comes', async () => {
    const { logs } = await startDrawing(`${I2C}\n[server]\nUser=nobody`);
    await logs('cannot open /dev/i2c-77: it does not exist; switch I2C on');
    const bus = kernel.i2cBus(77, [0x27]);
    await logs('permission denied');
    chmodSync(bus, 0o666);
    await showsMixture(ON_I2C);
  });

  test("the bus's group is kept, also when Device is left at its default", async () => {
    chownSync(kernel.i2cBus(0, [0x27]), 0, 4242);
    chmodSync(sandbox.path('kernel/dev/i2c-0'), 0o660);
    const { server } = await startDrawing(
      'ConnectionType=i2c\nPort=0x27\nWiring=backpack\n[server]\nUser=nobody',
    );
    await showsMixture({ ...ON_I2C, device: 'i2c-0' });
    expect(readFileSync(`/proc/${server.program.child.pid}/status`, 'utf8')).toMatch(/^Groups:.*\b4242\b/m);
  });
});

describe('GPIO', () => {
  test.each(['pinctrl-bcm2835', 'pinctrl-bcm2711', 'pinctrl-rp1'])(
    'raspberrypi finds %s among other chips',
    async (label) => {
      kernel.gpioChip(0, 'gpio-brcmstb@107d508500');
      kernel.gpioChip(4, label);
      const { client } = await startDrawing('ConnectionType=raspberrypi\nBacklight=yes');
      await showsMixture(ON_PI);
      expect(displayOn(kernel, ON_PI).backlight).toBe(true);
      await client.send('screen_set s -backlight off');
      await eventually(() => expect(displayOn(kernel, ON_PI).backlight).toBe(false));
    },
  );

  test('gpiod draws on the named chip, and lets go of its lines at the end', async () => {
    kernel.gpioChip(1, 'some-board');
    const wires = { RS: 0, EN: 40, D4: 5, D5: 4, D6: 3, D7: 2, BL: 9 };
    const pins = Object.entries(wires).map(([line, pin]) => `pin_${line}=${pin}`);
    const { server } = await startDrawing(
      ['ConnectionType=gpiod', 'gpiochip=/dev/gpiochip1', ...pins].join('\n'),
    );
    await showsMixture({ device: 'gpiochip1', size, wires });
    expect(await server.program.stop()).toBe(0);
    expect(kernel.events().at(-1)).toMatchObject({ kind: 'release', device: 'gpiochip1' });
  });

  test.each([
    ['spi0', /line 8 of \/dev\/gpiochip4 is held by "spi0"; switch SPI off.*change pin_EN/],
    ['LCDd', /is held by "LCDd"; stop the other LCDd/],
    ['sysfs', /is held by "sysfs"; .*unexport/],
    ['-', /is held by the kernel; /],
  ])('a line that %s holds is named with the remedy, and taken once it is free', async (holder, message) => {
    chmodSync(kernel.gpioChip(4, 'pinctrl-rp1', { busy: [8], holder }), 0o666);
    const { server } = await startDrawing('ConnectionType=raspberrypi');
    await eventually(() => expect(server.program.stderr).toMatch(message));
    kernel.gpioChip(4, 'pinctrl-rp1');
    await showsMixture(ON_PI);
  });

  test('a kernel before 5.10 is reached through node-gpiod', async () => {
    kernel.gpioChip(4, 'pinctrl-bcm2835', { abi: 1 });
    await startDrawing('ConnectionType=raspberrypi');
    await showsMixture(ON_PI);
  });

  test('the trace has the bytes for the controller', async () => {
    kernel.gpioChip(4, 'pinctrl-rp1');
    const { logs } = await startDrawing('ConnectionType=raspberrypi\n[server]\nReportLevel=5');
    await logs('fe 80 43 61 66');
  });

  test('another board is pointed to gpiod', async () => {
    kernel.gpioChip(0, 'some-board');
    await (
      await startDrawing('ConnectionType=raspberrypi')
    ).logs('on another board use ConnectionType=gpiod');
  });
});

/** Our server as it is installed with only these packages. */
async function startWith(packages: string[], section: string) {
  cpSync(join(ROOT, 'dist'), sandbox.path('bare/dist'), { recursive: true });
  cpSync(join(ROOT, 'package.json'), sandbox.path('bare/package.json'));
  mkdirSync(sandbox.path('bare/node_modules'));
  for (const name of packages)
    symlinkSync(join(ROOT, 'node_modules', name), sandbox.path(`bare/node_modules/${name}`));
  const config = `[server]\nDriver=hd44780\nHello=Hi\nBind=127.0.0.1\nPort=${await freePort()}\n[hd44780]\n${section}`;
  const args = [sandbox.path('bare/dist/server/main.js'), '-f', '-c', sandbox.write('LCDd.conf', config)];
  return sandbox.spawn(process.execPath, args, { env: kernel.env });
}

test.each([
  [2, 'koffi'],
  [1, 'node-gpiod'],
])('GPIO interface %i needs only %s', async (abi, name) => {
  kernel.gpioChip(4, 'pinctrl-rp1', { abi });
  await startWith([name], 'ConnectionType=raspberrypi');
  await eventually(() => expect(displayOn(kernel, ON_PI).rows[0]).toContain('Hi'));
});

test.each([
  [I2C, [], 'package koffi'],
  ['ConnectionType=raspberrypi', [], 'package koffi'],
  ['ConnectionType=raspberrypi', ['koffi'], 'older than 5.10 needs the optional package node-gpiod'],
])('%j with only %j says what to install', async (section, packages, message) => {
  kernel.gpioChip(4, 'pinctrl-rp1', { abi: 1 });
  const server = await startWith(packages, section);
  await eventually(() => expect(server.stderr).toContain(message));
});
