import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { afterEach, expect, test } from '@jest/globals';
import { formatOf, init, schema } from '../../drivers/framebuffer/index.ts';
import { activate, fbLayouts } from '../../drivers/framebuffer/kernel.ts';
import { encodeLines, pixelValue } from '../../drivers/framebuffer/pixel-format.ts';
import { createTestHost } from '../../drivers/testing/index.ts';
import { frame, showText } from '../support/character-screens.ts';
import { imageOf, readText } from '../support/pixel-screens.ts';
import { Sandbox } from '../support/sandbox.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

async function start(config: string, depth = 32) {
  const file = sandbox.write('fb', '');
  const driver = await init(
    createTestHost(schema, { config: `${config}\nDevice=${file}\nPixels=120x32\nDepth=${depth}` }),
  );
  sandbox.defer(() => driver.close());
  const pixels = () => {
    const bytes = readFileSync(file);
    return depth === 1
      ? [...bytes].flatMap((byte) => [...byte.toString(2).padStart(8, '0')].reverse())
      : bytes.toString('hex').match(new RegExp(`.{${depth / 4}}`, 'g'))!;
  };
  return { file, driver, pixels };
}

test.each([
  ['', 1, '1', '0'],
  ['Foreground=red\nBackground=blue', 16, '00f8', '1f00'],
  ['Foreground=0x123456', 24, '563412', '000000'],
  ['Foreground="#f80"\nBackground=Green', 32, '0088ffff', '00ff00ff'],
  ['Theme=amber', 32, '00142bff', '30b0ffff'],
])('%j at %i bits', async (config, depth, text, behind) => {
  const { driver, pixels } = await start(config, depth);
  await showText(driver, 'Top', '', '', 'at the very last end');
  expect(new Set(pixels())).toEqual(new Set([text, behind]));
  const rows = readText(
    imageOf(
      pixels().map((pixel) => Number(pixel === text)),
      120,
    ),
    20,
  );
  expect(rows.map((row) => row.trim())).toEqual(['Top', '', '', 'at the very last end']);
});

test('only the lines of a row that changed are written', async () => {
  const { driver, pixels, file } = await start('');
  await showText(driver, 'a', 'b');
  writeFileSync(file, Buffer.alloc(120 * 32 * 4, 7));
  await showText(driver, 'a', 'c');
  const written = imageOf(
    pixels().map((pixel) => Number(pixel !== '07070707')),
    120,
  );
  expect(written.flatMap((line, y) => (line.includes('#') ? y : []))).toEqual([8, 9, 10, 11, 12, 13, 14, 15]);
});

test('with the backlight off it is black, and the newest picture comes back', async () => {
  const { driver, pixels } = await start('Theme=blue');
  await frame(driver, (d) => (d.string(1, 1, 'old'), d.backlight(false)));
  await showText(driver, 'new');
  expect(new Set(pixels())).toEqual(new Set(['000000ff']));
  await frame(driver, (d) => (d.string(1, 1, 'new'), d.backlight(true)));
  expect(
    readText(
      imageOf(
        pixels().map((pixel) => Number(pixel === 'fff4eeff')),
        120,
      ),
      20,
    )[0]!.trim(),
  ).toBe('new');
});

test('what is wrong is named, and a missing device is not created', async () => {
  const open = (config: string) => init(createTestHost(schema, { config }));
  await expect(open('')).rejects.toThrow('set Device');
  await expect(open(`Device=${sandbox.path('fb9')}`)).rejects.toThrow('cannot open');
  expect(existsSync(sandbox.path('fb9'))).toBe(false);
  await expect(open(`Device=${sandbox.write('fb', '')}`)).rejects.toThrow('set Pixels and Depth');
  await expect(open('Device=/dev/null')).rejects.toThrow('/dev/null is not a framebuffer');
  expect(() => open('Foreground=reddish')).toThrow('hex digits such as ff8800');
});

test("the kernel's size, stride, panning and order of colours are followed", async () => {
  const { fb_var_screeninfo: at, fb_fix_screeninfo: fixedAt } = fbLayouts();
  const mode = { xres: 2, yres: 2, yoffset: 3, bits_per_pixel: 32, red: 0, green: 8, blue: 16 };
  const { format } = await activate(0, async () => (_, request, buffer) => {
    if (request === 0x4602) (buffer as Buffer).writeUInt32LE(12, fixedAt.line_length);
    if (request !== 0x4600) return 0;
    for (const [name, value] of Object.entries(mode)) (buffer as Buffer).writeUInt32LE(value, at[name]);
    for (const name of ['red', 'green', 'blue']) (buffer as Buffer).writeUInt32LE(8, at[name] + 4);
    return 0;
  });
  const found = formatOf(createTestHost(schema).config, format);
  const bytes = encodeLines(Uint8Array.of(1, 0, 0, 1), [0, pixelValue([1, 2, 3], found)], found);
  expect([found.start, bytes.toString('hex')]).toEqual([36, '010203ff' + '0'.repeat(24) + '010203ff']);
  expect(() => formatOf(createTestHost(schema, { config: 'Pixels=4x2' }).config, format)).toThrow(
    'the device has 12',
  );
});
