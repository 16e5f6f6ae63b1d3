// Our hd44780 driver has keys and values that the module of LCDproc 0.5.9 does not know.
import type { Report } from '../../shared/log/logger.ts';

const BACKPACK: Readonly<Record<string, string>> = {
  i2c_line_RS: '0x01',
  i2c_line_RW: '0x02',
  i2c_line_EN: '0x04',
  i2c_line_BL: '0x08',
  i2c_line_D4: '0x10',
  i2c_line_D5: '0x20',
  i2c_line_D6: '0x40',
  i2c_line_D7: '0x80',
  BacklightInvert: 'yes',
};
const BACKLIGHT_WORDS: Readonly<Record<string, string>> = { external: 'yes', none: 'no' };
const UNKNOWN_VALUES: readonly (readonly [key: string, value: RegExp])[] = [
  ['Model', /^(winstar|weh|pt6314)/],
  ['Backlight', /^internal/],
  ['CharMap', /^ascii$/],
  ['pin_RW', /./],
  ['gpiochip', /./],
];

/** The keys that say the same in the module's words. It warns of what the module has no words for. */
export function hd44780Keys(
  valueOf: (key: string) => string | undefined,
  report: Report,
): [string, string][] {
  const lower = (key: string): string => valueOf(key)?.toLowerCase() ?? '';
  for (const [key] of UNKNOWN_VALUES.filter(([key, value]) => value.test(lower(key))))
    report('warning', `LCDproc's hd44780.so does not know ${key}=${valueOf(key) ?? ''}; remove that line`);

  const keys: [string, string][] = [];
  if (lower('Wiring') === 'backpack') keys.push(...Object.entries(BACKPACK).filter(([key]) => !valueOf(key)));
  if (/^(extended|ks0073|hd66710)$/.test(lower('Model'))) keys.push(['ExtendedMode', 'yes']);
  if (Object.hasOwn(BACKLIGHT_WORDS, lower('Backlight')))
    keys.push(['Backlight', BACKLIGHT_WORDS[lower('Backlight')] ?? '']);
  return keys;
}
