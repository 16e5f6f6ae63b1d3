import { describe, expect, test } from '@jest/globals';
import { init, schema } from '../../../drivers/hd44780/index.ts';
import { createTestHost } from '../../../drivers/testing/index.ts';
import {
  LCDPROC_BOARD,
  drawMixture,
  expectMixture,
  frame,
  showText,
} from '../../support/character-screens.ts';
import { I2C, createRig, noAnswer } from './rig.ts';

const GPIOD_WIRES = { RS: 1, EN: 2, D4: 3, D5: 4, D6: 5, D7: 6, BL: 9 };
const GPIOD = `ConnectionType=gpiod\ngpiochip=/dev/gpiochip2\n${Object.entries(GPIOD_WIRES)
  .map(([line, pin]) => `pin_${line}=${pin}`)
  .join('\n')}`;

const FOUR_BIT = [
  ['a backpack', I2C, {}],
  ["LCDproc's wiring", 'ConnectionType=i2c\nPort=0x20', { board: LCDPROC_BOARD }],
  ['a PCA9554', 'ConnectionType=i2c\nPort=0xa0', { board: { ...LCDPROC_BOARD, pca9554: true } }],
  ['a backpack on an SMBus', I2C, { longestWrite: 3 }],
  [
    'a PCA9554 on an SMBus',
    'ConnectionType=i2c\nPort=0xa0',
    { board: { ...LCDPROC_BOARD, pca9554: true }, longestWrite: 2 },
  ],
  ['raspberrypi', 'ConnectionType=RaspberryPi', {}],
  ['gpiod', GPIOD, { wires: GPIOD_WIRES }],
] as const;
const SERIAL = [
  ['lcdserializer', 'ConnectionType=lcdserializer', {}],
  ['a fast lcdserializer', 'ConnectionType=lcdserializer\nSpeed=460800', {}],
] as const;

describe.each([...FOUR_BIT, ...SERIAL])('%s', (_, config, wiring) => {
  test.each(['20x4', '20x2'])(
    'mixes bars, icons, big digits and accents on %s, never too early',
    async (size) => {
      const rig = createRig(`${config}\nSize=${size}`, wiring);
      await frame(await rig.start(), drawMixture);
      expectMixture(rig.lcd);
      expect(rig.host.reports).toEqual([]);
    },
  );

  test('a still picture sends nothing', async () => {
    const rig = createRig(`${config}\nBacklight=yes`, wiring);
    const driver = await rig.start();
    const still = () => frame(driver, (d) => (drawMixture(d), d.cursor(2, 2, 'on'), d.backlight(false)));
    await still();
    // A serial adapter gets everything once more.
    await rig.clock.advanceAsync(2000);
    await still();
    rig.writes.length = 0;
    await still();
    expect(rig.writes).toEqual([]);
    expect(rig.clock.pendingTimers).toBe(0);
  });
});

describe.each([...FOUR_BIT])('%s', (_, config, wiring) => {
  test('starts in the middle of any byte', async () => {
    const rig = createRig(`${config}\nSize=8x2`, wiring);
    await (await rig.start()).close();
    for (let half = 0; half < 16; half++) {
      const at = rig.clock.now() * 1000 + 100;
      rig.lcd.setPins(at, { rs: half % 3 === 1, data: half << 4 });
      rig.lcd.setPins(at + 1, { en: true });
      rig.lcd.setPins(at + 2, { en: false });
      rig.clock.advance(1);
      await showText(await rig.start(), `half ${half}`, 'ok');
      expect(rig.lcd.rows).toEqual([`half ${half}`.padEnd(8), 'ok      ']);
    }
    expect(rig.lcd.faults).toEqual([]);
  });

  test('switches the backlight', async () => {
    const rig = createRig(`${config}\nBacklight=external`, wiring);
    const driver = await rig.start();
    for (const on of [true, false, false, true]) {
      await frame(driver, (d) => (d.backlight(on), d.string(1, 1, `${on}`)));
      expect([rig.lcd.backlight, rig.lcd.rows[0]!.trim()]).toEqual([on, `${on}`]);
    }
    expect(rig.lcd.faults).toEqual([]);
  });

  test('keeps its device from one instance to the next, but not one that broke', async () => {
    const rig = createRig(config, wiring);
    await (await rig.start()).close();
    const driver = await rig.start();
    expect([rig.opened.length, rig.released]).toEqual([1, 0]);
    rig.failure = new Error('no such device');
    await expect(showText(driver, 'lost')).rejects.toThrow('no such device');
    rig.failure = undefined;
    await showText(await rig.start(), 'back');
    expect(rig.lcd.rows[0]).toMatch(/^back /);
    await rig.host.release();
    expect([rig.opened.length, rig.released]).toEqual([2, 2]);
  });
});

describe('i2c', () => {
  test('a whole frame is a few writes that a USB adapter can take, and a cell is one', async () => {
    const rig = createRig(I2C);
    const driver = await rig.start();
    rig.writes.length = 0;
    await showText(driver, 'x');
    expect(rig.writes.length).toBeLessThanOrEqual(9);
    expect(Math.max(...rig.writes.map((bytes) => bytes.length))).toBeLessThanOrEqual(60);
    rig.writes.length = 0;
    await showText(driver, 'y');
    const latched = rig.writes.map((bytes) => bytes.filter((byte) => byte & 4).map((byte) => byte >> 4));
    expect(latched).toEqual([[0x8, 0x0, 0x7, 0x9]]);
  });

  test.each([
    ['', false, true],
    ['Backlight=no\nBacklightInvert=yes', false, true],
    ['Backlight=yes', true, false],
    ['Backlight=yes', false, true],
    ['Backlight=yes\nBacklightInvert=yes', true, true],
    ['Backlight=yes\nBacklightInvert=yes', false, false],
  ])('with %j and the light %s, the backlight bit is %s', async (lines, on, high) => {
    const rig = createRig(`ConnectionType=i2c\nPort=0x20\n${lines}`, {
      board: { ...LCDPROC_BOARD, lit: 'high' },
    });
    await frame(await rig.start(), (driver) => driver.backlight(on));
    expect(rig.lcd.backlight).toBe(high);
  });

  test('keeps the bus open while only the display is away', async () => {
    const rig = createRig(`${I2C}\nDevice=/dev/i2c-10`);
    rig.failure = noAnswer();
    await expect(rig.start()).rejects.toThrow('nothing answers');
    rig.failure = undefined;
    await rig.start();
    expect(rig.opened).toEqual(['/dev/i2c-10']);
  });

  test('warns when two lines share a bit', async () => {
    const rig = createRig('ConnectionType=i2c\nPort=0x27\ni2c_line_RS=0x01');
    await rig.start();
    expect(rig.host.reports).toEqual([
      expect.stringMatching(/^warning: i2c_line_RS and i2c_line_D4 are both 0x01/),
    ]);
  });
});

describe('GPIO', () => {
  test.each([
    ['ConnectionType=raspberrypi\npin_RS=17', '/dev/gpiochip4 17,8,25,24,23,18'],
    ['ConnectionType=raspberrypi\nBacklight=yes', '/dev/gpiochip4 7,8,25,24,23,18,17'],
    [GPIOD, '/dev/gpiochip2 1,2,3,4,5,6'],
  ])('takes only the lines that it uses: %j', async (config, request) => {
    const rig = createRig(config);
    await rig.start();
    expect(rig.opened).toEqual([request]);
  });

  test('gpiod with Backlight=yes and no pin_BL draws, with a warning', async () => {
    const rig = createRig(`${GPIOD.replace('pin_BL=9', '')}\nBacklight=yes`, { wires: GPIOD_WIRES });
    await showText(await rig.start(), 'text');
    expect(rig.lcd.rows[0]).toMatch(/^text /);
    expect(rig.host.reports).toEqual([expect.stringMatching(/^warning: .*set pin_BL/)]);
  });

  test('holds R/W low', async () => {
    const rig = createRig(`${GPIOD}\npin_RW=0`, { wires: GPIOD_WIRES });
    await showText(await rig.start(), 'text');
    expect(rig.opened).toEqual(['/dev/gpiochip2 1,2,3,4,5,6,0']);
    expect(new Set(rig.writes.map((levels) => levels.at(-1)))).toEqual(new Set([0]));
  });

  test('lets the event loop run between any two bytes', async () => {
    const rig = createRig('ConnectionType=raspberrypi\nSize=8x1');
    const driver = await rig.start();
    const writesAtEachTurn = [(rig.writes.length = 0)];
    let done = false;
    const flushed = showText(driver, 'text').then(() => (done = true));
    while (!done)
      writesAtEachTurn.push(await new Promise((resolve) => setImmediate(() => resolve(rig.writes.length))));
    await flushed;
    expect(Math.max(...writesAtEachTurn.slice(1).map((count, turn) => count - writesAtEachTurn[turn]!))).toBe(
      6,
    );
  });
});

describe('lcdserializer', () => {
  test('one changed cell is a position and that cell, at 9600 by default', async () => {
    const rig = createRig('ConnectionType=lcdserializer\nDevice=/dev/ttyX\nDelayMult=25');
    const driver = await rig.start();
    await showText(driver, '', '', 'abc');
    rig.writes.length = 0;
    await showText(driver, '', '', 'aXc');
    expect(rig.writes).toEqual([[0xfe, 0x80 + 21, 0x58]]);
    expect(rig.port.opened).toEqual({ path: '/dev/ttyX', baudRate: 9600 });
    await driver.close();
    expect(rig.port.opened).toBeUndefined();
  });

  test("a client's text is never an instruction", async () => {
    const rig = createRig('ConnectionType=lcdserializer\nCharMap=none');
    await showText(await rig.start(), 'a\xfeAb');
    expect(rig.lcd.rows[0]).toMatch(/^a\?Ab /);
  });

  test('starts in the middle of an instruction', async () => {
    const rig = createRig('ConnectionType=lcdserializer\nSize=4x2');
    rig.port.onData!(Buffer.from([0xfe]));
    await showText(await rig.start(), 'one', 'two');
    expect([rig.lcd.rows, rig.lcd.faults]).toEqual([['one ', 'two '], []]);
  });
});

test.each([
  ['ConnectionType=i2c', /^Port must be the display's I2C address/],
  ['ConnectionType=gpiod', /^gpiochip must be set/],
  ['ConnectionType=gpiod\ngpiochip=/dev/gpiochip0', /^pin_RS must be set/],
  ['ConnectionType=raspberrypi\nBacklight=yes\npin_RS=17', /^pin_RS and pin_BL are both 17/],
])('%j is a config error', async (config, message) => {
  const rig = createRig(config);
  await expect(rig.start()).rejects.toMatchObject({
    code: 'ERR_LCD_CONFIG',
    message: expect.stringMatching(message),
  });
  expect(rig.opened).toEqual([]);
});

test('a Device that is no I2C bus is waited for, like one that is no serial port', async () => {
  const error = await init(createTestHost(schema, { config: `${I2C}\nDevice=/dev/null` })).catch(
    (cause: Error) => cause,
  );
  expect(error).toHaveProperty('message', 'cannot open /dev/null: it is not an I2C bus, such as /dev/i2c-1');
  expect(error).not.toHaveProperty('code');
});
