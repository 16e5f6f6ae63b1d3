import { clamp, modulo } from '../../shared/numbers.ts';
import type { Argument } from './dialect.ts';

/** The options of each type of item, beside `text`, `hidden`, `next` and `prev`. */
export interface MenuItemValues {
  menu: { readonly value?: undefined };
  action: { readonly value?: undefined };
  checkbox: { readonly value?: 'off' | 'on' | 'gray'; readonly allowGray?: boolean };
  /** `value` is an index into `strings`. */
  ring: { readonly value?: number; readonly strings: readonly string[] };
  slider: {
    readonly value?: number;
    readonly min?: number;
    readonly max?: number;
    readonly step?: number;
    readonly minText?: string;
    readonly maxText?: string;
  };
  numeric: { readonly value?: number; readonly min?: number; readonly max?: number };
  alpha: {
    readonly value?: string;
    readonly minLength?: number;
    readonly maxLength?: number;
    readonly passwordChar?: string;
    readonly allowCaps?: boolean;
    readonly allowNonCaps?: boolean;
    readonly allowNumbers?: boolean;
    readonly allowedExtra?: string;
  };
  ip: { readonly value?: string; readonly v6?: boolean };
}

export type MenuItemType = keyof MenuItemValues;

export type MenuValue<T extends MenuItemType> = T extends 'menu' | 'action'
  ? undefined
  : NonNullable<MenuItemValues[T]['value']>;

/** The value with which the server starts an item. */
export const FIRST_VALUES: { readonly [T in MenuItemType]: MenuValue<T> } = {
  menu: undefined,
  action: undefined,
  checkbox: 'off',
  ring: 0,
  slider: 25,
  numeric: 0,
  alpha: '',
  ip: '192.168.1.245',
};

/** The value that the server makes of these options. */
export function valueInEffect(
  type: MenuItemType,
  options: MenuItemValues[MenuItemType],
): MenuValue<MenuItemType> {
  const value = options.value ?? FIRST_VALUES[type];
  if (typeof value !== 'number') return value;
  if ('strings' in options) return modulo(value, options.strings.length) || 0;
  const { min = 0, max = 100 } = options as MenuItemValues['slider'];
  return type === 'slider' ? clamp(value, min, max) : value;
}

// In the order of sending. The value is last, as the server fits it to the others.
const WIRE_NAMES: Readonly<Record<string, string>> = {
  text: '-text',
  hidden: '-is_hidden',
  allowGray: '-allow_gray',
  strings: '-strings',
  min: '-minvalue',
  max: '-maxvalue',
  step: '-stepsize',
  minText: '-mintext',
  maxText: '-maxtext',
  minLength: '-minlength',
  maxLength: '-maxlength',
  passwordChar: '-password_char',
  allowCaps: '-allow_caps',
  allowNonCaps: '-allow_noncaps',
  allowNumbers: '-allow_numbers',
  allowedExtra: '-allowed_extra',
  v6: '-v6',
  value: '-value',
};

/** A tab separates a ring's strings, and a ring needs at least one. */
function joinStrings(strings: readonly string[]): string {
  return strings.map((text) => text.replaceAll('\t', ' ') || ' ').join('\t') || ' ';
}

/** The options of `menu_set_item` for these values. */
export function wireOptions(values: object): [option: string, value: Argument][] {
  return Object.entries(WIRE_NAMES).flatMap(([name, option]): [string, Argument][] => {
    const value = (values as Record<string, Argument | readonly string[] | undefined>)[name];
    return value === undefined ? [] : [[option, typeof value === 'object' ? joinStrings(value) : value]];
  });
}
