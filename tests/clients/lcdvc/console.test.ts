import { afterEach, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { decodeConsole } from '../../../clients/lcdvc/console-contents.ts';
import { readConsole } from '../../../clients/lcdvc/read-console.ts';
import { Viewport } from '../../../clients/lcdvc/viewport.ts';
import { seeded } from '../../support/property.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { pattern, patternRow, writeConsole } from './console-files.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const DISPLAY = { width: 20, height: 4 };
const consoleOf = (rows: string[], x = 0, y = 0) =>
  decodeConsole(
    Uint8Array.from([rows.length, rows[0]!.length, x, y], (number) => Math.min(number, 255)),
    Buffer.from(rows.join(''), 'latin1'),
  );

test.each([
  [80, 25],
  [255, 67],
  [256, 96],
  [480, 135],
  [135, 300],
  [960, 270],
])('finds the size of a console of %ix%i', (width, height) => {
  const contents = consoleOf(pattern(width, height));
  expect(contents.size).toEqual({ width, height });
  expect(contents.text({ x: 0, y: height - 1 }, 1000)).toBe(patternRow(height - 1, width));
});

test('finds the size when an old kernel reports only the low byte', () => {
  const { size } = decodeConsole(Uint8Array.of(135, 480 % 256, 0, 0), new Uint8Array(480 * 135));
  expect(size).toEqual({ width: 480, height: 135 });
});

test('past column 255, the cursor is taken to be at the end of the text', () => {
  const rows = ['x'.repeat(300).padEnd(480), ' '.repeat(480)];
  expect(consoleOf(rows, 300, 0).cursor).toEqual({ x: 300, y: 0 });
  expect(consoleOf(rows, 7, 0).cursor).toEqual({ x: 7, y: 0 });
});

test('any bytes give rows that fit the display and hold no control character', () => {
  const cells = fc.array(fc.oneof(fc.nat(300), fc.nat(2 ** 31 - 1)), { maxLength: 200 });
  const check = (header, codes) => {
    const { rows } = new Viewport().look(decodeConsole(header, codes), DISPLAY);
    expect(rows).toEqual(Array(4).fill(expect.stringMatching(/^\P{C}{0,20}$/u)));
  };
  fc.assert(fc.property(fc.uint8Array({ maxLength: 4 }), cells, check), seeded());
});

test('after any keys and resizes, a cursor that moves is in view, on its own character', () => {
  const side = (max) => fc.integer({ min: 1, max });
  const step = fc.tuple(side(90), side(30), fc.nat(), fc.nat(), fc.integer({ min: -99, max: 99 }));
  const check = (steps) => {
    const viewport = new Viewport();
    let last = '';
    for (const [width, height, anyX, anyY, keys] of steps) {
      const [x, y] = [anyX % width, anyY % height];
      viewport.move(keys, keys);
      const { rows, cursor } = viewport.look(consoleOf(pattern(width, height), x, y), DISPLAY);
      if (last !== `${x} ${y}`) expect(rows[cursor!.y]![cursor!.x]).toBe(patternRow(y, width)[x]);
      expect(rows[0]).toHaveLength(Math.min(width, 20));
      last = `${x} ${y}`;
    }
  };
  fc.assert(fc.property(fc.array(step, { maxLength: 6 }), check), seeded(100));
});

test('text comes from the Unicode device where there is one', () => {
  const devices = writeConsole(sandbox, ['caf\x82\x01'], 0, 0);
  expect(readConsole(devices).text({ x: 0, y: 0 }, 5)).toBe('caf??');
  sandbox.write('vcsu', Buffer.from(Uint32Array.from('café€', (c) => c.codePointAt(0)!).buffer));
  expect(readConsole(devices).text({ x: 0, y: 0 }, 5)).toBe('café€');
});

test('a device with no end is refused', () => {
  const devices = { ...writeConsole(sandbox, ['a'], 0, 0), vcsDevice: '/dev/zero' };
  expect(() => readConsole(devices)).toThrow(/\/dev\/zero: .*limit.*check vcsDevice/);
});
