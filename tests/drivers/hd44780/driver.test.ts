import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { unsupported } from '../../../drivers/hd44780/index.ts';
import { fontBitmap } from '../../../drivers/kit/font.ts';
import { drawMixture, expectMixture, frame, showText } from '../../support/character-screens.ts';
import { seeded } from '../../support/property.ts';
import { I2C, createRig, noAnswer } from './rig.ts';

test.each([
  ['8x1', ''],
  ['16x1', ''],
  ['16x2', ''],
  ['16x4', ''],
  ['20x4', ''],
  ['40x2', ''],
  ['20x4', 'ExtendedMode=yes'],
  ['20x4', 'Model=ks0073'],
  ['16x2', 'Model=winstar_oled'],
  ['16x2', 'Model=WEH00xxyyA'],
])('every cell of %s is in its place %s', async (size, line) => {
  const rig = createRig(`${I2C}\nSize=${size}\n${line}`, { ks0073: /Extended|ks0073/.test(line) });
  const { width, height } = rig.lcd.size;
  const letter = (index: number) => String.fromCharCode(0x21 + (index % 59));
  const rows = Array.from({ length: height }, (_, y) =>
    Array.from({ length: width }, (_, x) => letter(y * width + x)).join(''),
  );
  await showText(await rig.start(), ...rows);
  expect([rig.lcd.rows, rig.lcd.faults]).toEqual([rows, []]);
});

test('LineAddress spaces the rows in extended mode', async () => {
  const rig = createRig('ConnectionType=lcdserializer\nSize=16x3\nExtendedMode=yes\nLineAddress=0x10');
  const driver = await rig.start();
  await showText(driver);
  await showText(driver, '', '', 'x');
  expect(rig.writes.at(-1)).toEqual([0xfe, 0xa0, 0x78]);
});

test.each([
  ['hd44780_default', [0xe1, 0xdf], []],
  ['hd44780_euro', [0xe4, 0xb0], []],
  ['none', [0xe4, 0xb0], []],
  ['hd44780_koi8_r', [0, 1], [expect.stringMatching(/^warning: CharMap=hd44780_koi8_r/)]],
])('CharMap=%s', async (name, codes, reports) => {
  const rig = createRig(`${I2C}\nCharMap=${name}`);
  await showText(await rig.start(), 'ä°');
  expect([rig.lcd.code(1, 1), rig.lcd.code(2, 1)]).toEqual(codes);
  expect(rig.host.reports).toEqual(reports);
});

test('CharMap=ea_ks0073 moves the signs that its ROM has elsewhere', async () => {
  const rig = createRig(`${I2C}\nCharMap=ea_ks0073`);
  await showText(await rig.start(), '_[]{}|');
  expect([1, 2, 3, 4, 5, 6].map((x) => rig.lcd.code(x, 1))).toEqual([0xc4, 0xfa, 0xfc, 0xfd, 0xff, 0xda]);
});

test('with the default CharMap, titles and bars are blocks on a European ROM too', async () => {
  const rig = createRig(I2C);
  rig.lcd.hasBlockInRom = false;
  await frame(await rig.start(), (driver) => (driver.icon(1, 1, 'BLOCK_FILLED'), driver.hbar(2, 1, 2, 1000)));
  expect(rig.lcd.rows[0]!.trim()).toBe('███');
});

test('a serial adapter that boots when its port opens gets everything again', async () => {
  const rig = createRig('ConnectionType=lcdserializer');
  const { onData } = rig.port;
  rig.port.onData = undefined;
  await frame(await rig.start(), drawMixture);
  rig.port.onData = onData;
  await rig.clock.advanceAsync(2000);
  expectMixture(rig.lcd);
  expect(rig.clock.pendingTimers).toBe(0);
});

test.each(['Keypad=yes', 'OutputPort=yes', 'Backlight=internal', 'Model=pt6314_vfd'])(
  '%s on I2C, which the module lacks too, is a warning',
  async (line) => {
    const rig = createRig(`${I2C}\n${line}`);
    expect(unsupported(rig.host.config)).toBeUndefined();
    await showText(await rig.start(), 'lit');
    expect([rig.lcd.rows[0]!.trim(), rig.host.reports]).toEqual(['lit', [expect.stringContaining(line)]]);
  },
);

test('Lastline=no keeps the underline dark, in full cells too', async () => {
  const rig = createRig(`${I2C}\nLastline=no`);
  await frame(await rig.start(), (driver) => driver.hbar(1, 1, 2, 600));
  expect(rig.lcd.pixels(1, 1)).toEqual([...Array(7).fill(0x1f), 0]);
  expect(rig.lcd.pixels(2, 1)).toEqual([...Array(7).fill(0x10), 0]);
});

test('the cursor stays in its cell while others change', async () => {
  const rig = createRig(I2C);
  const driver = await rig.start();
  await frame(driver, (d) => d.cursor(3, 4, 'under'));
  await frame(driver, (d) => (d.string(1, 1, 'é'), d.cursor(3, 4, 'under')));
  expect(rig.lcd.cursor).toEqual({ x: 3, y: 4, underline: true, blinking: false });
  await frame(driver, (d) => (d.string(1, 1, 'é'), d.cursor(20, 1, 'block')));
  expect(rig.lcd.cursor).toEqual({ x: 20, y: 1, underline: false, blinking: true });
  await frame(driver, (d) => d.cursor(21, 1, 'block'));
  expect(rig.lcd.cursor).toBeUndefined();
});

test('in any run of frames, a cell that stays the same never flickers', async () => {
  const text = fc.string({ unit: fc.constantFrom(...'éèêëáàâíìóòúùxy'), minLength: 6, maxLength: 6 });
  const edits = fc.array(fc.tuple(text, fc.array(fc.boolean(), { minLength: 6, maxLength: 6 })), {
    minLength: 6,
  });
  const property = fc.asyncProperty(edits, async (frames) => {
    // At this speed every byte is a write of its own.
    const rig = createRig('ConnectionType=lcdserializer\nSize=6x1\nSpeed=115200\nDelayMult=10');
    const driver = await rig.start();
    const look = (x: number) => rig.lcd.pixels(x + 1, 1) ?? rig.lcd.rows[0]![x];
    let shown = [...'      '];
    for (const [letters, keep] of frames) {
      const kept = shown.map((_, x) => x).filter((x) => keep[x]);
      const before = JSON.stringify(kept.map(look));
      const seen = new Set([before]);
      rig.afterWrite = () => void seen.add(JSON.stringify(kept.map(look)));
      shown = shown.map((old, x) => (keep[x] ? old : letters[x]!));
      await showText(driver, shown.join(''));
      expect([...seen]).toEqual([before]);
      expect(shown.map((_, x) => look(x))).toEqual(shown.map((c) => ('xy'.includes(c) ? c : fontBitmap(c))));
    }
  });
  await fc.assert(property, seeded(25));
});

test('RefreshDisplay mends a controller that noise has upset, and leaves each glyph in its slot', async () => {
  const rig = createRig(`${I2C}\nRefreshDisplay=5`);
  const driver = await rig.start();
  await showText(driver, 'ùúû');
  await frame(driver, drawMixture);
  const slot = rig.lcd.code(4, 1);
  // Shifts the display, writes leftward, spoils a glyph and a cell, switches off, and leaves half a byte.
  const noise = [[0x18], [0x04], [0x40 + slot * 8], [0x1f, true], [0x81], [0x21, true], [0x08]] as const;
  for (const [data, rs = false] of [
    ...noise.flatMap(([byte, rs]) => [
      [byte, rs],
      [(byte << 4) & 0xff, rs],
    ]),
    [0],
  ] as [number, boolean?][]) {
    rig.clock.advance(1);
    const at = rig.clock.now() * 1000;
    rig.lcd.setPins(at, { rs, data });
    rig.lcd.setPins(at + 1, { en: true });
    rig.lcd.setPins(at + 2, { en: false });
  }
  expect(rig.lcd.rows.join('').trim()).toBe('');
  await rig.clock.advanceAsync(5000);
  expectMixture(rig.lcd);
  expect(rig.lcd.code(4, 1)).toBe(slot);
  await driver.close();
  expect(rig.clock.pendingTimers).toBe(0);
});

test('a frame that comes during a refresh waits its turn', async () => {
  const rig = createRig('ConnectionType=raspberrypi\nRefreshDisplay=1');
  const driver = await rig.start();
  await showText(driver, 'before');
  rig.clock.advance(1000);
  await frame(driver, drawMixture);
  expectMixture(rig.lcd);
});

test('KeepAliveDisplay repaints again and again, and finds a display that is gone', async () => {
  const rig = createRig(`${I2C}\nKeepAliveDisplay=2`);
  await showText(await rig.start(), 'still');
  for (let round = 0; round < 2; round++) {
    rig.writes.length = 0;
    // The repaint itself takes a few milliseconds.
    await rig.clock.advanceAsync(2100);
    expect(rig.writes).not.toEqual([]);
  }
  rig.failure = noAnswer();
  await rig.clock.advanceAsync(10_000);
  expect(rig.host.losses).toEqual([expect.stringMatching(/^nothing answers at 0x27/)]);
});

test('DelayMult stretches the waits', async () => {
  const timeFor = async (factor: number) => {
    const rig = createRig(`ConnectionType=raspberrypi\nSize=8x1\nDelayMult=${factor}`);
    const driver = await rig.start();
    const start = rig.clock.now();
    await showText(driver);
    return rig.clock.now() - start;
  };
  expect((await timeFor(8)) / (await timeFor(2))).toBeCloseTo(4);
});

test.each([
  ['', /no ConnectionType=4bit, only i2c, raspberrypi, gpiod, lcdserializer$/],
  ['ConnectionType=lcd2usb', /no ConnectionType=lcd2usb/],
  ['ConnectionType=lcdserializer\nKeypad=yes', /keypad/],
  ['ConnectionType=lcdserializer\nOutputPort=yes', /output port/],
  [`${I2C}\nvspan=2,2`, /several controllers/],
  [`${I2C}\nSize=40x4`, /several controllers/],
  [`${I2C}\nBacklight=internal\nModuleLayout=pbar`, /Backlight/],
  [`${I2C}\nModel=pt6314_vfd\nModuleLayout=pbar`, /pt6314/],
])("%j is left to LCDproc's module", (config, reason) => {
  expect(unsupported(createRig(config).host.config)).toMatch(reason);
});

test.each(['vspan=4', 'Size=40x2', 'Size=24x4\nExtendedMode=yes', 'KeyMatrix_4_1=Enter\npin_EN2=22'])(
  '%j is ours',
  (line) => {
    expect(unsupported(createRig(`${I2C}\n${line}`).host.config)).toBeUndefined();
  },
);
