export type Rgb = readonly [red: number, green: number, blue: number];

const NAMED: Readonly<Record<string, string>> = {
  black: '000000',
  white: 'ffffff',
  grey: '808080',
  gray: '808080',
  red: 'ff0000',
  green: '00ff00',
  blue: '0000ff',
  yellow: 'ffff00',
  cyan: '00ffff',
  magenta: 'ff00ff',
  orange: 'ffa500',
  amber: 'ffb030',
};

export const COLOUR_PATTERN = new RegExp(
  `^(${Object.keys(NAMED).join('|')}|(#|0x)?([0-9a-f]{3}){1,2})$`,
  'i',
);
export const COLOUR_WORDS = `hex digits such as ff8800, or one of ${Object.keys(NAMED).join(', ')}`;

/** Reads what matches `COLOUR_PATTERN`. */
export function parseColour(text: string): Rgb {
  const digits = NAMED[text.toLowerCase()] ?? text.replace(/^(#|0x)/i, '');
  const value = parseInt(digits.length === 3 ? digits.replace(/./g, '$&$&') : digits, 16);
  return [value >> 16, (value >> 8) & 0xff, value & 0xff];
}
