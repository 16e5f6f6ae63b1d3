import { expect, test } from '@jest/globals';
import { init, schema } from '../../drivers/oled/index.ts';
import { FakeClock, FakeI2cBus, OledEmulator, createTestHost } from '../../drivers/testing/index.ts';
import { frame, showText } from '../support/character-screens.ts';
import { litCount, readText, turnClockwise } from '../support/pixel-screens.ts';

async function start(config = '', { longestWrite = 60, address = 0x3c, chip = '' } = {}) {
  const [clock, bus] = [new FakeClock(), new FakeI2cBus(longestWrite)];
  const host = bus.attach(createTestHost(schema, { config, clock }));
  const oled = new OledEmulator((chip || host.config.Chip) as 'ssd1306', host.config.Pixels);
  const transfers: Buffer[] = [];
  bus.chips.set(address, (bytes) => (transfers.push(bytes), oled.write(bytes)));
  return { clock, bus, host, oled, transfers, driver: await init(host) };
}

test.each([
  ['', 20, 4, 2],
  ['Size=21x8', 21, 8, 1],
  ['Pixels=128x32', 20, 4, 1],
  ['Pixels=96x16', 16, 2, 1],
  ['Pixels=64x48\nSize=10x6', 10, 6, 1],
  ['Pixels=64x32', 10, 4, 1],
  ['Chip=ssd1309', 20, 4, 2],
  ['Chip=sh1106\nSize=21x8', 21, 8, 1],
  ['Chip=SH1106\nPixels=128x32', 20, 4, 1],
])('%j shows every cell', async (config, width, height, dotHeight) => {
  const { oled, driver } = await start(config);
  expect([driver.width(), driver.height(), oled.awake]).toEqual([width, height, false]);
  const rows = Array.from({ length: height }, (_, y) => `${y}Hgjpq@WM#0123456789%&`.slice(0, width));
  await showText(driver, ...rows);
  expect([readText(oled.image, width, [1, dotHeight]), oled.faults]).toEqual([rows, []]);
});

test.each([33, 3, 2])(
  'an SMBus that takes %i bytes at a time gives the same picture',
  async (longestWrite) => {
    const { oled, driver } = await start('', { longestWrite });
    await showText(driver, 'SMBus');
    expect(readText(oled.image, 20, [1, 2])[0]!.trim()).toBe('SMBus');
  },
);

test('Rotate=180 turns the picture', async () => {
  const [upright, turned] = [await start(), await start('Rotate=180')];
  for (const { driver } of [upright, turned]) await showText(driver, 'Top');
  expect(turned.oled.image).toEqual(turnClockwise(turnClockwise(upright.oled.image)));
});

test('the overrides reach the chip', async () => {
  const [plain, odd] = [
    await start('Chip=sh1106'),
    await start('Chip=sh1106\nColumnOffset=4\nPort=0x7A', { address: 0x3d }),
  ];
  for (const { driver } of [plain, odd]) await showText(driver, 'H');
  expect(odd.oled.image[2]!.indexOf('#', 2)).toBe(plain.oled.image[2]!.indexOf('#') + 2);
  expect((await start('ComPins=sequential')).transfers[0]!.toString('hex')).toContain('da02');
  await expect(start('ColumnOffset=2')).rejects.toThrow('try Chip=sh1106');
});

test('one changed character takes at most 26 bytes with the addresses, wherever the picture has moved', async () => {
  const { driver, transfers, clock } = await start();
  for (let shifts = 0; shifts < 20; shifts++) {
    await showText(driver, '', 'Time 12:00:0 ');
    await clock.advanceAsync(180_000);
    transfers.length = 0;
    await showText(driver, '', 'Time 12:00:0@');
    expect(Buffer.concat(transfers).length + transfers.length).toBeLessThanOrEqual(26);
    expect(transfers).not.toEqual([]);
  }
});

test('the picture moves by a pixel every three minutes, and that revives a display that lost power', async () => {
  const { driver, oled, clock } = await start();
  await showText(driver, 'H');
  const lefts = new Set<number>();
  for (let shifts = 0; shifts < 20; shifts++) {
    const before = oled.image[2]!.indexOf('#');
    oled.cutPower();
    await clock.advanceAsync(180_000);
    expect(Math.abs(oled.image[2]!.indexOf('#') - before)).toBe(1);
    lefts.add(before);
  }
  expect(lefts.size).toBe(10);
});

test('a title bar lights few pixels, unless SolidBars is set', async () => {
  const lit = async (config: string) => {
    const { driver, oled } = await start(config);
    await frame(driver, (d) => d.icon(1, 1, 'BLOCK_FILLED'));
    return litCount(oled.image);
  };
  expect([await lit(''), await lit('SolidBars=yes')]).toEqual([18, 70]);
});

test('brightness is the contrast, and with the backlight off it sleeps and runs no timer', async () => {
  const { driver, oled, clock } = await start();
  await frame(driver, (d) => d.set_brightness(true, 1000));
  expect([oled.awake, oled.contrast]).toEqual([true, 255]);
  await frame(driver, (d) => d.backlight(false));
  await clock.advanceAsync(180_000);
  expect([oled.awake, clock.pendingTimers]).toEqual([false, 0]);
  await frame(driver, (d) => d.set_brightness(false, 200));
  expect([oled.awake, oled.contrast]).toEqual([true, 51]);
});

test.each([
  ['', false],
  ['SleepOnExit=no', true],
])('after closing with %j, awake is %s', async (config, awake) => {
  const { driver, oled } = await start(config);
  await showText(driver, 'Bye');
  await driver.close();
  expect(oled.awake).toBe(awake);
});

test('a display that is gone when the picture moves is reported', async () => {
  const { driver, bus, clock, host } = await start();
  await showText(driver);
  bus.chips.clear();
  await clock.advanceAsync(180_000);
  expect(host.losses).toEqual([expect.stringContaining('nothing answers at 0x3c on /dev/i2c-1')]);
});
