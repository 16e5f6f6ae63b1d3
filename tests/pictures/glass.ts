// Draws what the real server and the real pixel renderer make of some commands.
import { Canvas, type OutputDriver, PixelDisplay, THEMES, cellBitmap } from '../../drivers/kit/index.ts';
import { playPicture } from '../../server/supervision/play-picture.ts';
import { parseSize } from '../../shared/config/values.ts';
import { Rig } from '../support/rig.ts';
import type { Drawing } from './svg.ts';

export interface Scene {
  size: string;
  commands: string[];
  keys?: string;
}

function play({ size, commands, keys }: Scene, calls: object) {
  const rig = new Rig({ size, ownCursor: true });
  rig.client(...commands);
  if (keys) rig.press(keys);
  rig.look();
  playPicture(calls as OutputDriver, rig.picture, parseSize(size)!);
}

/** A path with a line for each run of lit dots. */
function runs(rows: string[]) {
  return rows
    .flatMap((row, y) => [...row.matchAll(/1+/g)].map(({ 0: run, index }) => `M${index} ${y}h${run.length}`))
    .join('');
}

function glass(width: number, height: number, scale: number, ground: string, body: string): Drawing {
  const [outerWidth, outerHeight] = [(width + 6) * scale, (height + 6) * scale];
  const rect = `<rect width="${outerWidth}" height="${outerHeight}" rx="5" fill="${ground}"/>`;
  return {
    width: outerWidth,
    height: outerHeight,
    body: `${rect}<g transform="scale(${scale}) translate(3 3.5)">${body}</g>`,
  };
}

export function lcd(scene: Scene, theme: keyof typeof THEMES = 'green'): Drawing {
  const size = parseSize(scene.size)!;
  const canvas = new Canvas(size);
  play(scene, canvas.calls);
  const dots = canvas.rows().flatMap((cells) => {
    const bitmaps = cells.map(cellBitmap);
    return Array.from({ length: 9 }, (_, y) =>
      bitmaps.map((bitmap) => (bitmap[y] ?? 0).toString(2).padStart(5, '0')).join('0'),
    );
  });
  const { foreground, background } = THEMES[theme];
  const grid = Array.from({ length: size.height }, (_, row) => `M0 ${row * 9 + 3.5}h${size.width * 6}`).join(
    '',
  );
  const cells = `<path d="${grid}" stroke="${foreground}" stroke-width="8" stroke-dasharray="5 1" opacity=".08"/>`;
  return glass(
    size.width * 6 - 1,
    size.height * 9 - 1,
    2,
    background,
    `${cells}<path d="${runs(dots)}" stroke="${foreground}"/>`,
  );
}

export function oled(scene: Scene, pixelSize = '128x64'): Drawing {
  const pixels = parseSize(pixelSize)!;
  const display = new PixelDisplay(parseSize(scene.size)!, { pixels, sparing: true });
  play(scene, display.calls);
  display.takeChanges();
  const rows = Array.from({ length: pixels.height }, (_, y) =>
    display.lit.subarray(y * pixels.width, (y + 1) * pixels.width).join(''),
  );
  return glass(pixels.width, pixels.height, 2, '#000', `<path d="${runs(rows)}" stroke="#9fe3ff"/>`);
}
