import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { CHARACTER_MAPS, CharacterDisplay, cellBitmap } from '../../../drivers/kit/index.ts';
import { ICON_STAND_INS, type IconName } from '../../../shared/icons.ts';
import { seeded } from '../../support/property.ts';

const SIZE = { width: 20, height: 4 };
type Draw = (calls: CharacterDisplay['calls']) => unknown;

/** A display and a device that obeys its updates, and objects when a slot on show is redefined. */
function rig(options = {}) {
  const display = new CharacterDisplay(SIZE, { characters: CHARACTER_MAPS.a00, ...options });
  const codes = Array.from({ length: SIZE.height }, () => Array<number>(SIZE.width).fill(-1));
  const slots: (readonly number[])[] = [];
  function show(draw: Draw) {
    display.calls.clear();
    draw(display.calls);
    const updates = display.takeUpdates();
    for (const update of updates) {
      if (update.kind === 'write')
        codes[update.y - 1]!.splice(update.x - 1, update.cells.length, ...update.cells);
      else {
        expect(codes.flat()).not.toContain(update.slot);
        slots[update.slot] = update.rows;
      }
    }
    return updates;
  }
  /** A row, with `*` for a user character. */
  const text = (y) => String.fromCharCode(...codes[y - 1]!.map((code) => (code < 8 ? 42 : code))).trimEnd();
  return { display, codes, slots, show, text };
}

const write =
  (text): Draw =>
  ({ string }) =>
    string(1, 1, text);

test.each([
  ['a00', 'aä°é\\~АЖ語\t→ｱ', 'a\xe1\xdf***A*? \x7e\xb1'],
  ['a02', 'aä°é\\~АЖ語\t→ő', 'aä°é\\~A\x82? **'],
  ['ascii', 'aä°é\\~АЖ語\t→', 'a***\\~A*? *'],
  ['none', 'aä\xff\x80ő語', 'aä\xff\x80*?'],
] as const)(
  'with the map %s a character is its ROM code, else a glyph, else a question mark',
  (map, text, shown) => {
    const device = rig({ characters: CHARACTER_MAPS[map] });
    device.show(write(text));
    expect(device.text(1)).toBe(shown);
  },
);

test('without a slot a character is its look-alike', () => {
  const device = rig({ slots: 0 });
  device.show(write('é\\~őЖ'));
  expect(device.text(1)).toBe('e/-\xefZ');
});

test('no map but none has a code that a serial display takes as a command', () => {
  const { a00, a02, ascii } = CHARACTER_MAPS;
  const codes = [a00, a02, ascii].flatMap((map) => [...map.values()]);
  expect(codes.filter((code) => code < 0x20 || code === 0xfe || code > 0xff)).toEqual([]);
});

test('big digits, both bars, an icon and an accent share one frame', () => {
  const { show, display, codes, slots } = rig();
  show(({ num, hbar, vbar, heartbeat, string }) => {
    num(1, 8);
    hbar(5, 2, 4, 650);
    vbar(15, 4, 4, 400);
    heartbeat('filled');
    string(5, 1, 'é');
  });
  const shown = codes
    .flat()
    .map((code) => slots[code] ?? cellBitmap(code === 0xff ? '█' : String.fromCharCode(code)));
  expect(shown).toEqual(display.rows().flat().map(cellBitmap));
  expect(slots).toHaveLength(8);
});

test('when slots run out, accents give way before bars and icons', () => {
  const device = rig({ slots: 3 });
  device.show(({ string, hbar, icon }) => (string(1, 1, 'éèê'), hbar(4, 1, 1, 400), icon(5, 1, 'ARROW_UP')));
  expect(device.text(1)).toBe('*ee**');
});

test('a glyph on show keeps its slot, whatever else comes', () => {
  const device = rig({ slots: 1 });
  device.show(write('é'));
  device.show(({ string, hbar }) => (string(1, 1, 'é'), hbar(2, 1, 1, 400)));
  expect(device.text(1)).toBe('*-');
});

test("a big digit's corners give way to a bar, but only when no other slot is left", () => {
  const device = rig({ slots: 4 });
  const sevenAnd =
    (promille): Draw =>
    ({ num, hbar }) => (num(1, 7), hbar(4, 1, 1, promille), hbar(5, 1, 1, promille - 200));
  device.show(sevenAnd(200));
  expect(device.text(1)).toBe('****');
  device.show(({ num, hbar }) => (num(1, 7), hbar(4, 1, 1, 600)));
  expect(device.text(1)).toBe('****');
  device.show(sevenAnd(800));
  expect(device.text(1)).toBe(' ****');
});

test('a still picture needs nothing, and a change of one cell needs that cell', () => {
  const { show } = rig();
  show(write('café 1'));
  expect(show(write('café 1'))).toEqual([]);
  expect(show(write('café 2'))).toEqual([{ kind: 'write', x: 6, y: 1, cells: [0x32] }]);
});

test('a beating heart is defined once', () => {
  const { show } = rig();
  const kinds = (['filled', 'open', 'filled', 'open'] as const).map((state) =>
    show(({ heartbeat }) => heartbeat(state)).some(({ kind }) => kind === 'define'),
  );
  expect(kinds).toEqual([true, true, false, false]);
});

test('after invalidate every glyph and cell is sent again', () => {
  const { show, display, codes } = rig();
  const first = show(write('café'));
  display.invalidate();
  for (const row of codes) row.fill(-1);
  expect(show(write('café'))).toEqual(first);
});

test('through any frames, a cell shows its own pixels or a ROM character, and no slot on show is redefined', () => {
  const x = fc.integer({ min: 1, max: 20 });
  const y = fc.integer({ min: 1, max: 4 });
  const call = fc.oneof(
    fc.tuple(fc.constantFrom('hbar', 'vbar', 'pbar'), x, y, x, fc.nat(1000)),
    fc.tuple(fc.constant('num'), x, fc.nat(10)),
    fc.tuple(fc.constant('icon'), x, y, fc.constantFrom(...(Object.keys(ICON_STAND_INS) as IconName[]))),
    fc.tuple(fc.constant('string'), x, y, fc.string({ unit: fc.constantFrom(...'ab éèêàçłőЖя\0\x07þ') })),
  );
  const frames = fc.array(fc.array(call, { maxLength: 8 }), { maxLength: 10 });
  fc.assert(
    fc.property(frames, fc.nat(8), fc.nat(3), (frames, count, bridge) => {
      const { show, display, codes, slots } = rig({ slots: count, bridge });
      for (const frame of frames) {
        const draw: Draw = (calls) => frame.forEach(([name, ...args]) => calls[name](...args));
        show(draw);
        const cells = display.rows().flat();
        const wrong = codes.flat().filter((code, index) => {
          return code < 0x20 && String(slots[code]) !== String(cellBitmap(cells[index]!));
        });
        expect(wrong).toEqual([]);
        expect(slots.length).toBeLessThanOrEqual(count);
        expect(show(draw)).toEqual([]);
      }
    }),
    seeded(100),
  );
});
