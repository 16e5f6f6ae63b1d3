// Turns a picture into one driver's calls, with stand-ins for those that it lacks.
import { asciiBigDigit } from '../../shared/big-digits.ts';
import type { Size } from '../../shared/config/schema.ts';
import type { OutputDriver } from '../../shared/driver-api.ts';
import { ICON_STAND_INS, type IconName } from '../../shared/icons.ts';
import type { Picture, Stroke } from '../render/picture.ts';

const HEARTS = { open: 'HEART_OPEN', filled: 'HEART_FILLED' } as const;

function drawIcon(driver: OutputDriver, x: number, y: number, icon: IconName): void {
  if (!driver.icon?.(x, y, icon)) driver.string(x, y, ICON_STAND_INS[icon]);
}

function drawBar(
  driver: OutputDriver,
  call: 'hbar' | 'vbar',
  x: number,
  y: number,
  len: number,
  promille: number,
): void {
  if (driver[call]) return driver[call](x, y, len, promille);
  const halfCells = Math.floor((promille * len) / 500) + 1;
  for (let cell = 0; cell < len && 2 * cell < halfCells; cell++) {
    if (call === 'hbar') driver.chr(x + cell, y, '-');
    else driver.chr(x, y - cell, '|');
  }
}

function drawStroke(driver: OutputDriver, stroke: Stroke, size: Size): void {
  const { x } = stroke;
  switch (stroke.call) {
    case 'string':
      return driver.string(x, stroke.y, stroke.text);
    case 'icon':
      return drawIcon(driver, x, stroke.y, stroke.icon);
    case 'hbar':
    case 'vbar':
      return drawBar(driver, stroke.call, x, stroke.y, stroke.len, stroke.promille);
    case 'pbar': {
      const { y, len, promille } = stroke;
      if (driver.pbar) return driver.pbar(x, y, len, promille);
      driver.chr(x, y, '[');
      drawBar(driver, 'hbar', x + 1, y, len - 2, promille);
      return driver.chr(x + len - 1, y, ']');
    }
    case 'num': {
      if (driver.num) return driver.num(x, stroke.digit);
      const { top, rows } = asciiBigDigit(stroke.digit, size.height);
      rows.forEach((row, index) => driver.string(x, top + index, row.slice(0, size.width - x + 1)));
    }
  }
}

function drawCursor(driver: OutputDriver, { x, y, type, standInShows }: Picture['cursor']): void {
  if (driver.cursor) driver.cursor(x, y, type);
  else if (standInShows && type === 'under') driver.chr(x, y, '_');
  else if (standInShows) drawIcon(driver, x, y, 'BLOCK_FILLED');
}

export function playPicture(driver: OutputDriver, picture: Picture, size: Size): void {
  const { heartbeat } = picture;
  driver.clear();
  driver.backlight?.(picture.backlight);
  driver.output?.(picture.output);
  for (const stroke of picture.strokes) drawStroke(driver, stroke, size);
  drawCursor(driver, picture.cursor);
  if (driver.heartbeat) driver.heartbeat(heartbeat);
  else if (heartbeat !== 'off') drawIcon(driver, size.width, 1, HEARTS[heartbeat]);
}
