import { expect, test } from '@jest/globals';
import { Hd44780Emulator, type Hd44780EmulatorOptions } from '../../../drivers/testing/hd44780-emulator.ts';

function bench(options?: Hd44780EmulatorOptions) {
  const lcd = new Hd44780Emulator({ width: 8, height: 2 }, options);
  let time = 0;
  const strobe = (rs: boolean, data: number, wait = 50) => {
    lcd.setPins(time++, { rs, data });
    lcd.setPins(time++, { en: true });
    lcd.setPins(time, { en: false });
    time += wait;
  };
  const instruct = (...bytes: number[]) => bytes.forEach((byte) => strobe(false, byte));
  const print = (text: string) => Buffer.from(text, 'latin1').forEach((byte) => strobe(true, byte));
  return { lcd, strobe, instruct, print };
}

test('it shows nothing until it is on, and one row until it is set to two', () => {
  const { lcd, instruct, print } = bench();
  print('top');
  instruct(0xc0);
  print('low');
  expect(lcd.rows).toEqual(['        ', '        ']);
  instruct(0x0c);
  expect(lcd.rows).toEqual(['top     ', '        ']);
  instruct(0x38);
  expect(lcd.rows).toEqual(['top     ', 'low     ']);
  expect(lcd.faults).toEqual([]);
});

test('on a 4-bit bus a byte is two halves, and a lost half garbles the rest', () => {
  const { lcd, strobe, instruct } = bench();
  instruct(0x20, 0x00, 0xc0);
  for (const half of [0x40, 0x10, 0x40, 0x40, 0x30, 0x40]) strobe(true, half);
  expect(lcd.rows[0]).toBe('AD4     ');
});

test('a user character changes wherever it is on show', () => {
  const { lcd, instruct, print } = bench();
  instruct(0x38, 0x0c);
  print('\x01\x09');
  instruct(0x48);
  print('\x01\x02\x03\x04\x05\x06\x07\xff');
  expect(lcd.pixels(1, 1)).toEqual([1, 2, 3, 4, 5, 6, 7, 0x1f]);
  expect(lcd.pixels(2, 1)).toEqual(lcd.pixels(1, 1));
});

test('the first row runs on into the second, and the display can be shifted', () => {
  const { lcd, instruct, print } = bench();
  instruct(0x38, 0x0e, 0x80 + 39);
  print('ab');
  instruct(0x1c);
  expect(lcd.rows).toEqual(['a       ', ' b      ']);
  expect(lcd.cursor).toEqual({ x: 3, y: 2, underline: true, blinking: false });
});

test.each([
  ['an instruction', 0x06, 35, 37],
  ['clear', 0x01, 1500, 1520],
  ['return home', 0x02, 1500, 1520],
])('a write too soon after %s is flagged and lost', (_, instruction, tooShort, enough) => {
  for (const wait of [tooShort, enough]) {
    const { lcd, strobe, instruct, print } = bench();
    instruct(0x0c);
    strobe(false, instruction, wait);
    print('A');
    expect(lcd.rows[0]![0]).toBe(wait === enough ? 'A' : ' ');
    expect(lcd.faults).toEqual(
      wait === enough ? [] : [expect.stringMatching(/^data 0x41 came \d+ µs too early/)],
    );
  }
});

test('a write too soon after power-up is flagged', () => {
  const { lcd, instruct } = bench({ poweredAt: -39_000 });
  instruct(0x30);
  expect(lcd.faults).toEqual(['instruction 0x30 came 999 µs too early']);
});

test.each([
  ['RS or R/W changed', [0, { rs: true, en: true }], [1, { en: false }]],
  ['too short', [0, { en: true }], [0.2, { en: false }]],
  ['changed as E fell', [0, { en: true }], [1, { en: false, data: 1 }]],
  ['too close', [0, { en: true }], [0.5, { en: false }], [0.9, { en: true }]],
] as [string, ...[number, object][]][])('bad edges are flagged: %s', (fault, ...changes) => {
  const { lcd } = bench();
  for (const [at, pins] of changes) lcd.setPins(at, pins);
  expect(lcd.faults).toEqual([expect.stringContaining(fault)]);
});
