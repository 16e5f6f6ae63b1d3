import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Canvas, cellBitmap } from '../../../drivers/kit/index.ts';
import { ICON_STAND_INS, type IconName } from '../../../shared/icons.ts';
import { seeded } from '../../support/property.ts';

function drawn(width, height, draw: (calls: Canvas['calls']) => unknown) {
  const canvas = new Canvas({ width, height });
  draw(canvas.calls);
  return canvas;
}

const ascii = (canvas: Canvas) =>
  canvas.rows().map((row) => row.map((cell) => (typeof cell === 'string' ? cell : cell.ascii)).join(''));

/** One string of 0 and 1 for each row of pixels. */
const pixels = (canvas: Canvas) =>
  canvas
    .rows()
    .flatMap((row) =>
      Array.from({ length: 8 }, (_, y) =>
        row.map((cell) => cellBitmap(cell)[y]!.toString(2).padStart(5, '0')).join(''),
      ),
    );

test('an hbar is as long as the client asked, to the pixel', () => {
  for (let length = 1; length <= 200; length++) {
    const len = Math.ceil(length / 5);
    const canvas = drawn(40, 1, ({ hbar }) => hbar(1, 1, len, Math.floor((1000 * length) / (5 * len))));
    expect(pixels(canvas)).toEqual(Array(8).fill('1'.repeat(length).padEnd(200, '0')));
  }
});

test('a vbar is as high as the client asked, to the pixel', () => {
  for (let length = 0; length <= 32; length++) {
    const canvas = drawn(1, 4, ({ vbar }) => vbar(1, 4, 4, Math.floor((1000 * length) / 32)));
    expect(pixels(canvas)).toEqual([...Array(32 - length).fill('00000'), ...Array(length).fill('11111')]);
  }
});

test('a bar leaves the cells beyond its end as they are', () => {
  const canvas = drawn(6, 1, ({ string, hbar }) => (string(1, 1, 'abcdef'), hbar(2, 1, 4, 300)));
  expect(ascii(canvas)).toEqual(['a--def']);
});

test('a pbar fills an outline', () => {
  const canvas = drawn(4, 1, ({ pbar }) => pbar(1, 1, 4, 350));
  expect(pixels(canvas)).toEqual(['1'.repeat(20), ...Array(6).fill('11111110000000000001'), '1'.repeat(20)]);
  expect(ascii(canvas)).toEqual(['-- ]']);
  expect(ascii(drawn(4, 1, ({ pbar }) => pbar(1, 1, 4, 0)))).toEqual(['[  ]']);
});

test.each([2, 3, 4, 6])(
  'the big digits on %i rows all differ, keep apart, and need at most 5 glyphs',
  (height) => {
    const digits = Array.from({ length: 11 }, (_, digit) => drawn(4, height, ({ num }) => num(1, digit)));
    expect(new Set(digits.map((canvas) => pixels(canvas).join())).size).toBe(11);
    for (const canvas of digits) for (const row of pixels(canvas)) expect(row).toMatch(/^0.{11}0{8}$/);
    const glyphs = digits
      .flatMap((canvas) => canvas.rows().flat())
      .filter((cell) => typeof cell !== 'string' && cell.kind !== 'trim');
    expect(new Set(glyphs.map(({ rows }) => rows.join())).size).toBeLessThanOrEqual(5);
  },
);

test('on one row a big digit is a plain one, and what is no digit draws nothing', () => {
  expect(ascii(drawn(5, 1, ({ num }) => (num(1, 7), num(4, 10), num(5, 11))))).toEqual(['7  : ']);
});

test.each(Object.keys(ICON_STAND_INS) as IconName[])('%s has a picture as wide as its stand-in', (name) => {
  const canvas = drawn(3, 1, ({ string, icon }) => (string(1, 1, 'xxx'), icon(1, 1, name)));
  const [row] = canvas.rows();
  expect(row!.indexOf('x')).toBe(ICON_STAND_INS[name].length);
  expect([' ', '?'].map(cellBitmap)).not.toContainEqual(cellBitmap(row![0]!));
});

test('the heart is in the top right cell', () => {
  const hearts = (['filled', 'open', 'off'] as const).map((state) =>
    drawn(3, 2, (calls) => calls.heartbeat(state)),
  );
  expect(hearts.map((canvas) => ascii(canvas)[0])).toEqual(['  #', '  -', '   ']);
});

test('whatever reaches beyond the display is cut off, however far', () => {
  const number = fc.oneof(fc.integer({ min: -5, max: 25 }), fc.integer());
  fc.assert(
    fc.property(fc.constantFrom('hbar', 'vbar', 'pbar'), number, number, number, number, (call, ...args) => {
      const canvas = drawn(16, 2, (calls) => calls[call](...args));
      expect(pixels(canvas).join('\n')).toMatch(/^([01]{80}\n?){16}$/);
    }),
    seeded(),
  );
});
