import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { init, schema } from '../../drivers/MtxOrb/index.ts';
import { FakeClock, FakeSerialPort, MtxOrbEmulator, createTestHost } from '../../drivers/testing/index.ts';
import type { OutputDriver } from '../../shared/driver-api.ts';
import { drawMixture, expectMixture, frame, showText } from '../support/character-screens.ts';
import { seeded } from '../support/property.ts';
import { until } from '../support/wait.ts';

async function start(config = '', leftOver: number[] = []) {
  const [port, clock] = [new FakeSerialPort(), new FakeClock()];
  const host = port.attach(createTestHost(schema, { config, clock }));
  const lcd = new MtxOrbEmulator(host.config.Size, host.config.Type);
  lcd.write(leftOver);
  port.onData = (bytes) => lcd.write(bytes);
  const driver = (await init(host)) as Required<OutputDriver>;
  await showText(driver);
  port.written.length = 0;
  return {
    port,
    clock,
    host,
    lcd,
    driver,
    sent: () => Buffer.from(port.written.splice(0)).toString('latin1'),
  };
}

test.each(['Type=lcd', 'Type=lkd\nSize=20x2', 'Type=vfd', 'Type=vkd'])(
  '%j mixes bars, icons, big digits and accents',
  async (config) => {
    const { lcd, driver } = await start(config);
    await frame(driver, drawMixture);
    expectMixture(lcd);
    expect(lcd.cursor).toBeUndefined();
  },
);

test('a still picture sends nothing, and one cell is a position and that cell', async () => {
  const { driver, sent } = await start('Type=lkd');
  const show = (text: string) =>
    frame(
      driver,
      (d) => (drawMixture(d), d.string(15, 3, text), d.backlight(false), d.output(3), d.cursor(1, 1, 'off')),
    );
  await show('abc');
  sent();
  await show('abc');
  expect(sent()).toBe('');
  await show('aXc');
  expect(sent()).toBe('\xfeG\x10\x03X');
});

test('a display that boots when its port opens gets everything again', async () => {
  const { driver, port, clock, host } = await start('Type=lkd');
  await frame(driver, drawMixture);
  const booted = new MtxOrbEmulator(host.config.Size, 'lkd');
  port.onData = (bytes) => booted.write(bytes);
  await clock.advanceAsync(2000);
  expectMixture(booted);
  expect([booted.contrast, clock.pendingTimers]).toEqual([122, 0]);
});

test('the last cell does not scroll the display', async () => {
  const { lcd, driver } = await start('Size=4x2');
  await showText(driver, 'abcd', 'efgh');
  expect(lcd.rows).toEqual(['abcd', 'efgh']);
});

test.each([[[0xfe, 0x4e]], [[0xfe, 0x47, 2]], [[0xfe, 0x50]]])(
  'starts in the middle of the command %j',
  async (leftOver) => {
    const { lcd, driver } = await start('Size=4x2', leftOver);
    await showText(driver, 'abcd', 'efgh');
    expect([lcd.rows, lcd.faults, lcd.contrast]).toEqual([['abcd', 'efgh'], [], 122]);
  },
);

test("a client's text is never a command", async () => {
  const { lcd, driver } = await start('Size=12x2');
  const unit = fc.oneof(
    fc.constantFrom(...'\xfe\x08\n\x0c\rXF'),
    fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
  );
  const property = fc.asyncProperty(fc.string({ unit, maxLength: 12 }), async (text) => {
    await showText(driver, text, 'second row');
    expect([lcd.rows[1], lcd.faults, lcd.backlight]).toEqual(['second row  ', [], true]);
  });
  await fc.assert(property, seeded());
});

test.each([
  ['lcd', 122, 153, 76],
  ['lkd', 122, 153, 76],
  ['vfd', undefined, 153, 76],
  ['vkd', undefined, 1, 0],
])('contrast and brightness on %s', async (type, contrast, on, off) => {
  const { lcd, driver } = await start(`Type=${type}\nBrightness=600\nOffBrightness=300`);
  expect([lcd.contrast, lcd.brightness, driver.get_contrast?.()]).toEqual([contrast, on, contrast && 480]);
  await frame(driver, (d) => d.backlight(false));
  expect([lcd.brightness, lcd.faults]).toEqual([off, []]);
});

test('the menu changes contrast and brightness', async () => {
  const { driver, sent } = await start();
  driver.set_contrast(1000);
  driver.set_brightness(false, 500);
  await driver.flush();
  expect(sent()).toBe('\xfeP\xff');
  await frame(driver, (d) => d.backlight(false));
  expect(sent()).toBe('\xfe\x99\x7f');
  expect([driver.get_contrast(), driver.get_brightness(true), driver.get_brightness(false)]).toEqual([
    1000, 1000, 500,
  ]);
});

test('a backlight that only switches', async () => {
  const { lcd, driver } = await start('hasAdjustableBacklight=no');
  for (const on of [false, true]) {
    await frame(driver, (d) => d.backlight(on));
    expect([lcd.backlight, lcd.brightness]).toEqual([on, undefined]);
  }
  expect(driver.get_brightness).toBeUndefined();
});

test.each([
  ['lkd', [5, 0x3f, 0]],
  ['lcd', [1, 1, 0]],
])('outputs on %s', async (type, expected) => {
  const { lcd, driver } = await start(`Type=${type}`);
  const seen = [];
  for (const state of [5, -1, 0]) {
    await frame(driver, (d) => d.output(state));
    seen.push(lcd.outputs);
  }
  expect([seen, lcd.faults]).toEqual([expected, []]);
});

test('the cursor stays in its cell while others change', async () => {
  const { lcd, driver } = await start();
  await frame(driver, (d) => d.cursor(3, 4, 'on'));
  await frame(driver, (d) => (d.string(1, 1, 'text'), d.cursor(3, 4, 'on')));
  expect(lcd.cursor).toEqual({ x: 3, y: 4, underline: true, blinking: false });
  await frame(driver, (d) => (d.string(1, 1, 'text'), d.cursor(4, 4, 'block')));
  expect(lcd.cursor).toEqual({ x: 4, y: 4, underline: false, blinking: true });
  await frame(driver, (d) => d.cursor(0, 9, 'block'));
  expect([lcd.cursor, lcd.faults]).toEqual([undefined, []]);
});

test('mapped letters are keys, and releases and noise are not', async () => {
  const { port, host, driver } = await start('KeyMap_A=Left\nkeymap_f=Escape');
  port.send(Buffer.from('AaB\xfe\x00Ff', 'latin1'));
  await until(() => host.keySignals === 2);
  expect([driver.get_key(), driver.get_key(), driver.get_key()]).toEqual(['Left', 'Escape', undefined]);
  expect(host.reports).toEqual(['info: a key was pressed, but KeyMap_B is not set']);
});

test('keypad_test_mode logs the letters', async () => {
  const { port, host, driver } = await start('KeyMap_A=Left\nkeypad_test_mode=yes');
  port.send([0x41]);
  await until(() => host.reports.length > 0);
  expect([host.reports, driver.get_key()]).toEqual([
    ['warning: keypad test: this key is KeyMap_A'],
    undefined,
  ]);
});

test('the emulator flags what a model would mishandle', () => {
  const lcd = new MtxOrbEmulator({ width: 4, height: 2 }, 'vfd');
  lcd.write(Buffer.from('\xfeP\n\xfeG\x05\x01\xfeN\x08--------', 'latin1'));
  expect(lcd.faults).toEqual([
    'unknown command 0x50',
    'control character 0xa',
    'no cell 5,1',
    'no user character 8',
  ]);
});
