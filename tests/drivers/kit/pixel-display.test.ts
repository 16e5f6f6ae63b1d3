import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { PixelDisplay, type PixelRotation } from '../../../drivers/kit/index.ts';
import { imageOf, litCount, readText, turnClockwise } from '../../support/pixel-screens.ts';
import { seeded } from '../../support/property.ts';

const OLED = { width: 128, height: 64 };
const SIZE = { width: 20, height: 4 };

function paint(draw: (calls: PixelDisplay['calls']) => void, pixels = OLED, rotate: PixelRotation = 0) {
  const display = new PixelDisplay(SIZE, { pixels, rotate });
  draw(display.calls);
  display.takeChanges();
  return imageOf(display.lit, pixels.width);
}

test('text is as large as fits', () => {
  const draw = (calls) => calls.string(1, 1, 'Café at the far edge');
  expect(readText(paint(draw), 20, [1, 2])[0]).toBe('Café at the far edge');
  expect(readText(paint(draw, { width: 480, height: 128 }), 20, [4, 4])[0]).toBe('Café at the far edge');
});

test('each turn is the upright picture, turned', () => {
  const draw = (calls) => (calls.string(1, 1, 'Top'), calls.hbar(3, 4, 9, 470));
  let upright = paint(draw);
  for (const rotate of [90, 180, 270] as const) {
    upright = turnClockwise(upright);
    expect(paint(draw, rotate === 180 ? OLED : { width: 64, height: 128 }, rotate)).toEqual(upright);
  }
});

test('a bar grows with every pixel, and has no gaps', () => {
  const lengths = Array.from({ length: 100 }, (_, index) => {
    const line = paint((calls) => calls.hbar(1, 1, 20, (index + 1) * 10))[4]!;
    expect(line).toMatch(/^\.*#+\.*$/);
    return litCount([line]);
  });
  expect(lengths).toEqual(lengths.map((_, index) => index + 1 + Math.floor(index / 5)));
});

test.each(['on', 'under', 'block'] as const)('the cursor %s shows', (type) => {
  expect(litCount(paint((calls) => calls.cursor(3, 2, type)))).toBeGreaterThanOrEqual(10);
});

test('a Size that does not fit names the largest that does', () => {
  expect(() => new PixelDisplay({ width: 22, height: 4 }, { pixels: OLED })).toThrow(
    'the largest Size is 21x8',
  );
});

test('the changed areas cover every pixel that changed, and the picture never depends on earlier ones', () => {
  const stroke = fc.tuple(
    fc.constantFrom('string', 'hbar', 'vbar', 'num', 'cursor'),
    fc.integer({ min: 1, max: 20 }),
    fc.integer({ min: 1, max: 4 }),
    fc.nat(1000),
  );
  const draw = (calls, strokes) => {
    calls.clear();
    calls.cursor(1, 1, 'off');
    for (const [call, x, y, value] of strokes)
      calls[call](
        ...({ string: [x, y, `${value}`], num: [x, value % 11], cursor: [x, y, 'block'] }[call] ?? [
          x,
          y,
          4,
          value,
        ]),
      );
  };
  const property = fc.property(
    fc.array(fc.array(stroke, { maxLength: 4 }), { minLength: 2, maxLength: 4 }),
    fc.constantFrom<PixelRotation>(0, 90, 180, 270),
    (frames, rotate) => {
      const pixels = { width: 131, height: 125 };
      const display = new PixelDisplay(SIZE, { pixels, rotate });
      const glass = new Uint8Array(display.lit.length).fill(1);
      for (const strokes of frames) {
        draw(display.calls, strokes);
        for (const { x, y, width, height } of display.takeChanges()) {
          for (let start = y * 131 + x; start < (y + height) * 131; start += 131)
            glass.set(display.lit.subarray(start, start + width), start);
        }
        expect(imageOf(glass, 131)).toEqual(paint((calls) => draw(calls, strokes), pixels, rotate));
      }
    },
  );
  fc.assert(property, seeded(60));
});
