import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { OledEmulator } from '../../../drivers/testing/index.ts';
import { imageOf } from '../../support/pixel-screens.ts';
import { ROOT } from '../../support/sandbox.ts';

const SSD_SIZES = [
  [128, 64],
  [128, 32],
  [96, 16],
  [64, 48],
  [64, 32],
];

// luma also has an "SH1106" of 128x128. That is twice this chip's memory, so it is another chip.
test.each([
  ...SSD_SIZES.flatMap((size) => [
    ['ssd1306', ...size],
    ['ssd1309', ...size],
  ]),
  ['sh1106', 128, 64],
  ['sh1106', 128, 32],
] as ['ssd1306', number, number][])(
  "luma.oled's bytes for the %s at %ix%i give luma's picture",
  (chip, width, height) => {
    const args = [join(ROOT, 'tests/support/draw-with-luma.py'), chip, `${width}`, `${height}`];
    const { lit, transfers } = JSON.parse(execFileSync('/usr/bin/python3', args, { encoding: 'utf8' }));
    // Debian's luma.oled 3.10 takes a 96x16 glass to start at column 16. Later releases, and our driver, say 0.
    const firstColumn = width === 96 ? transfers.find((bytes) => bytes[1] === 0x21)[2] : undefined;
    const oled = new OledEmulator(chip, { width, height }, firstColumn);
    for (const transfer of transfers) oled.write(transfer);
    expect(oled.image).toEqual(imageOf(lit, width));
  },
);
