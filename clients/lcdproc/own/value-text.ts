import { formatSize } from '../layout/figures.ts';
import type { ValueFormat } from './template.ts';
import { type ScreenValue, numberOf } from './values/value.ts';

export const UNKNOWN = '?';
const UNITS = [
  ['d', 86_400],
  ['h', 3600],
  ['m', 60],
  ['s', 1],
] as const;

function withDecimals(number: number, decimals: number): string {
  // toFixed turns to an exponent from 1e21.
  if (Math.abs(number) >= 1e21) return BigInt(number).toString();
  return number.toFixed(decimals).replace(/^-(?=[0.]*$)/, '');
}

/** With no exponent, no zeros at the end, and no noise from binary fractions. */
function plainNumber(number: number, decimals: number | undefined): string {
  const wholeDigits = Math.floor(Math.log10(Math.abs(number) || 1)) + 1;
  const text = withDecimals(number, decimals ?? Math.max(0, Math.min(100, 15 - wholeDigits)));
  return text.includes('.') ? text.replace(/\.?0*$/, '') : text;
}

/** The two largest units, as in `3d 4h`. */
function duration(seconds: number): string {
  const counts = UNITS.map(([letter, size], index) => {
    const count = Math.floor((seconds % (UNITS[index - 1]?.[1] ?? Infinity)) / size);
    return { count, text: withDecimals(count, 0) + letter };
  });
  const first = counts.findIndex(({ count }) => count > 0);
  const shown = first < 0 ? counts.slice(-1) : counts.slice(first, first + 2);
  return shown.map(({ text }) => text).join(' ');
}

/** A value that is not a number is shown as it is, whatever the format. */
export function valueText(value: ScreenValue | undefined, format: ValueFormat, decimals?: number): string {
  if (value === undefined) return UNKNOWN;
  if (format === 'plain') return typeof value === 'string' ? value : plainNumber(value, decimals);
  const number = numberOf(value);
  if (number === undefined) return String(value);
  if (typeof format === 'number') return withDecimals(number, format);
  return (number < 0 ? '-' : '') + (format === 'bytes' ? formatSize : duration)(Math.abs(number));
}
