import { schema } from '../../drivers/hd44780/index.ts';
import { type Drawing, label } from './svg.ts';

type Wire = [from: string, to: string];

const ROW = 26;
const BOX = { left: 200, wire: 130, right: 190 };
/** Where the Raspberry Pi's header has each GPIO line that we use by default. */
const HEADER_PINS: Record<number, number> = { 7: 26, 8: 24, 18: 12, 23: 16, 24: 18, 25: 22 };

function colourOf([from]: Wire) {
  return from.includes('Ground') ? '#222' : /\d V/.test(from) ? '#d22' : '#27c';
}

/** `between` is a part that the signal wires pass through. */
function diagram(title: string, wires: Wire[], between?: string): Drawing {
  const height = (wires.length + 1.5) * ROW;
  const right = BOX.left + BOX.wire;
  const box = (x: number, width: number, name: string) =>
    `<rect x="${x}" width="${width}" height="${height}" rx="6" fill="#f3f3f3" stroke="#888"/>${label(x + width / 2, 20, name, 'middle')}`;
  const lines = wires.map((wire, index) => {
    const y = (index + 1.8) * ROW;
    const line = `<path d="M${BOX.left} ${y}H${right}" stroke="${colourOf(wire)}" stroke-width="3"/>`;
    return line + label(BOX.left - 8, y + 4, wire[0], 'end') + label(right + 8, y + 4, wire[1]);
  });
  const top = height - 2.2 * ROW;
  const part = `<rect x="${BOX.left + 18}" y="${top}" width="${BOX.wire - 36}" height="${2 * ROW}" fill="#ffe9b0" stroke="#888"/>`;
  const middle = between ? [part + label(BOX.left + BOX.wire / 2, top + ROW + 4, between, 'middle')] : [];
  return {
    width: right + BOX.right,
    height,
    body: [box(0, BOX.left, 'Raspberry Pi'), box(right, BOX.right, title), ...lines, ...middle].join('\n'),
  };
}

function gpioWire(key: 'RS' | 'EN' | 'D4' | 'D5' | 'D6' | 'D7', to: string): Wire {
  const line = schema.keys[`pin_${key}`].defaultBy.values.raspberrypi;
  if (!HEADER_PINS[line]) throw new Error(`add the header pin of GPIO ${line}`);
  return [`GPIO ${line}, pin ${HEADER_PINS[line]}`, to];
}

const GROUND = 'Ground, pin 6';
const I2C: Wire[] = [
  ['SDA, pin 3', 'SDA'],
  ['SCL, pin 5', 'SCL'],
];

export const WIRING = {
  'wiring-backpack': diagram(
    'I2C backpack',
    [[GROUND, 'GND'], ['5 V, pin 2', 'VCC'], ...I2C],
    'Level shifter',
  ),
  'wiring-oled': diagram('OLED', [[GROUND, 'GND'], ['3.3 V, pin 1', 'VCC'], ...I2C]),
  'wiring-gpio': diagram('HD44780', [
    [GROUND, '1 VSS'],
    ['5 V, pin 2', '2 VDD'],
    ['Wiper of a 10 kΩ trimmer', '3 V0 (contrast)'],
    gpioWire('RS', '4 RS'),
    [GROUND, '5 R/W'],
    gpioWire('EN', '6 E'),
    gpioWire('D4', '11 D4'),
    gpioWire('D5', '12 D5'),
    gpioWire('D6', '13 D6'),
    gpioWire('D7', '14 D7'),
    ['5 V, pin 4', '15 A (backlight)'],
    [GROUND, '16 K (backlight)'],
  ]),
};
