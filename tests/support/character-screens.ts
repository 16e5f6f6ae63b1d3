// What the tests of the character displays expect on an emulator's glass.
import { expect } from '@jest/globals';
import { fontBitmap } from '../../drivers/kit/font.ts';
import type { CharacterScreen } from '../../drivers/testing/character-screen.ts';
import type { ExpanderBoard } from '../../drivers/testing/hd44780-adapters.ts';
import type { OutputDriver } from '../../shared/driver-api.ts';

export const BACKPACK: ExpanderBoard = {
  lines: { RS: 0x01, RW: 0x02, EN: 0x04, BL: 0x08, D4: 0x10, D5: 0x20, D6: 0x40, D7: 0x80 },
  lit: 'high',
};
export const LCDPROC_BOARD: ExpanderBoard = {
  lines: { RS: 0x10, RW: 0x20, EN: 0x40, BL: 0x80, D4: 0x01, D5: 0x02, D6: 0x04, D7: 0x08 },
  lit: 'low',
};
export const PI_PINS = { RS: 7, EN: 8, D4: 25, D5: 24, D6: 23, D7: 18, BL: 17 };

/** The controller's pins, from the levels of the GPIO lines that are wired to them. */
export function pinsFrom(wires: typeof PI_PINS, levels: Map<number, boolean>) {
  const data = [wires.D4, wires.D5, wires.D6, wires.D7].map((pin, bit) =>
    levels.get(pin) ? 0x10 << bit : 0,
  );
  return { rs: levels.get(wires.RS)!, en: levels.get(wires.EN)!, data: data.reduce((a, b) => a | b, 0x0f) };
}

/** One frame: clears, lets `draw` draw, and flushes. */
export async function frame(driver: OutputDriver, draw: (driver: Required<OutputDriver>) => void) {
  driver.clear();
  draw(driver as Required<OutputDriver>);
  await driver.flush();
}

export const showText = (driver: OutputDriver, ...rows: string[]) =>
  frame(driver, () => rows.forEach((row, index) => driver.string(1, index + 1, row)));

/** Both kinds of bar, an icon, a big digit and an accent at once, on 20x4 or 20x2. */
export function drawMixture(driver: Required<OutputDriver>) {
  driver.string(1, 1, 'Café');
  driver.icon(6, 1, 'HEART_FILLED');
  driver.hbar(1, 2, 4, 600);
  driver.vbar(8, 2, 2, 688);
  driver.num(10, 0);
}

/** The same as widgets of a screen `s`. */
export const MIXTURE_COMMANDS = [
  'screen_add s',
  ...[
    ['string', '1 1 Café'],
    ['icon', '6 1 HEART_FILLED'],
    ['hbar', '1 2 12'],
    ['vbar', '8 2 11'],
    ['num', '10 0'],
  ].flatMap(([type, args]) => [`widget_add s ${type} ${type}`, `widget_set s ${type} ${args}`]),
];

export function expectMixture(screen: CharacterScreen) {
  const { height } = screen.size;
  const digitRows = height === 4 ? ['         ▒ ▒', '         ▒▒▒'] : [];
  const rows = ['Caf▒ ▒ ▒ ▒▒▒', `██▒    █ ▒${height === 4 ? ' ' : '▒'}▒`, ...digitRows];
  expect(screen.rows.map((row) => row.trimEnd())).toEqual(rows);
  expect(screen.pixels(4, 1)).toEqual(fontBitmap('é'));
  expect(screen.pixels(6, 1)).toEqual([0, 0x0a, 0x1f, 0x1f, 0x0e, 0x04, 0, 0]);
  expect(screen.pixels(3, 2)).toEqual(Array(8).fill(0x18));
  expect(screen.pixels(8, 1)).toEqual([0, 0, 0, 0, 0, 0x1f, 0x1f, 0x1f]);
  expect(screen.pixels(10, height)).toEqual(Array(8).fill(0x03));
  expect(screen.pixels(11, 1)).toEqual([0x1f, 0x1f, 0, 0, 0, 0, 0, 0]);
  expect(screen.pixels(11, height)).toEqual([0, 0, 0, 0, 0, 0, 0x1f, 0x1f]);
  expect(screen.faults).toEqual([]);
}
