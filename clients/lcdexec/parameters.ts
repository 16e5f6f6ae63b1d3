import { isIPv4, isIPv6 } from 'node:net';
import type { ConfigOf, SectionSchema } from '../../shared/config/schema.ts';
import { clamp } from '../../shared/numbers.ts';
import type { MenuHolder } from '../library/index.ts';
import { ALPHA, CHECKBOX, IP, NUMERIC, RING, SLIDER, type TYPE_KEY } from './schemas.ts';

/** The text for a command's variable, or the rule that the value breaks, worded to follow "must be". */
export type ParameterValue = { readonly text: string } | { readonly mustBe: string };

/** Adds a parameter's item to a menu, and gives a function that reads and checks its value. */
export type AddParameter = (menu: MenuHolder) => () => ParameterValue;

/** A parameter's section of the config file. */
export interface ParameterSection {
  readonly name: string;
  read<S extends SectionSchema>(schema: S): ConfigOf<S>;
  /** Throws. `cause` follows the section's name in the message. */
  reject(cause: string): never;
  warn(cause: string): void;
}

export type ParameterType = (typeof TYPE_KEY.values)[number];

/**
 * Any program can answer on the server's port, so nothing that it reports is trusted. The check gets the value as it
 * was reported: the item's own `value` would already be forced into range.
 */
function checked<Value>(
  item: { readonly value: Value; on(event: 'change', listener: (value: Value) => void): unknown },
  check: (value: Value) => ParameterValue,
): () => ParameterValue {
  let reported = item.value;
  item.on('change', (value) => (reported = value));
  return () => check(reported);
}

function range(
  { Value, MinValue, MaxValue }: Record<'Value' | 'MinValue' | 'MaxValue', number>,
  section: ParameterSection,
): { min: number; max: number; value: number } {
  if (MinValue > MaxValue) section.reject(`has MinValue ${MinValue} above MaxValue ${MaxValue}`);
  const value = clamp(Value, MinValue, MaxValue);
  // A Value of 0 may be only the default.
  if (value !== Value && Value !== 0)
    section.warn(`has Value ${Value} outside MinValue and MaxValue; using ${value}`);
  return { min: MinValue, max: MaxValue, value };
}

const numberWithin =
  ({ min, max }: { min: number; max: number }) =>
  (value: number): ParameterValue =>
    Number.isInteger(value) && value >= min && value <= max
      ? { text: String(value) }
      : { mustBe: `a whole number from ${min} to ${max}` };

function checkAlpha(text: string, initial: string, config: ConfigOf<typeof ALPHA>): ParameterValue {
  const { MinLength, MaxLength, AllowedChars } = config;
  // The admin's own Value needs no check, and goes to the command as it was typed.
  if (initial !== '' && text.normalize() === initial.normalize()) return { text: initial };
  const characters = [...text];
  if (characters.length < MinLength || characters.length > MaxLength) {
    return { mustBe: `${MinLength} to ${MaxLength} characters long` };
  }
  const allowed = new Set(AllowedChars.normalize());
  // The editor leaves the characters of Value in their places until they are changed.
  const untouched = [...initial.normalize()];
  return characters.every((character, at) => allowed.has(character) || character === untouched[at])
    ? { text }
    : { mustBe: `made of the characters ${AllowedChars}` };
}

export const PARAMETER_READERS: Readonly<Record<ParameterType, (section: ParameterSection) => AddParameter>> =
  {
    Slider(section) {
      const config = section.read(SLIDER);
      const options = {
        ...range(config, section),
        text: config.DisplayName ?? section.name,
        step: config.StepSize,
        minText: config.MinText ?? String(config.MinValue),
        maxText: config.MaxText ?? String(config.MaxValue),
      };
      return (menu) => checked(menu.add('slider', options), numberWithin(options));
    },

    Numeric(section) {
      const config = section.read(NUMERIC);
      const options = { ...range(config, section), text: config.DisplayName ?? section.name };
      return (menu) => checked(menu.add('numeric', options), numberWithin(options));
    },

    Ring(section) {
      const { DisplayName: text = section.name, String: strings, Value } = section.read(RING);
      if (strings.length === 0) section.reject('is a Ring with nothing to choose; add String= lines');
      if (Value >= strings.length)
        section.warn(
          `has Value ${Value}, but its String= lines count from 0 to ${strings.length - 1}; using ${Value % strings.length}`,
        );
      const check = (index: number): ParameterValue => {
        const chosen = strings[index];
        return chosen === undefined ? { mustBe: 'one of its String= lines' } : { text: chosen };
      };
      return (menu) => checked(menu.add('ring', { text, strings, value: Value % strings.length }), check);
    },

    Checkbox(section) {
      const config = section.read(CHECKBOX);
      const { DisplayName: text = section.name, Value: value, AllowGray: allowGray } = config;
      const texts = new Map([
        ['off', config.OffText],
        ['on', config.OnText],
      ]);
      if (allowGray || value === 'gray') texts.set('gray', config.GrayText);
      const check = (state: string): ParameterValue => {
        const chosen = texts.get(state);
        return chosen === undefined ? { mustBe: [...texts.keys()].join(' or ') } : { text: chosen };
      };
      return (menu) => checked<string>(menu.add('checkbox', { text, value, allowGray }), check);
    },

    Alpha(section) {
      const config = section.read(ALPHA);
      const { MinLength: minLength, MaxLength: maxLength } = config;
      if (minLength > maxLength) section.reject(`has MinLength ${minLength} above MaxLength ${maxLength}`);
      // Part of a path or a name is another one, so a Value that is too long is left out whole.
      const fits = [...config.Value].length <= maxLength;
      if (!fits) section.warn(`has a Value longer than MaxLength ${maxLength}; it must be typed in the menu`);
      const value = fits ? config.Value : '';
      const options = {
        text: config.DisplayName ?? section.name,
        value,
        minLength,
        maxLength,
        allowCaps: false,
        allowNonCaps: false,
        allowNumbers: false,
        allowedExtra: config.AllowedChars,
      };
      return (menu) =>
        checked(menu.add('alpha', options), (text) =>
          !fits && text === '' ? { mustBe: 'typed in the menu' } : checkAlpha(text, value, config),
        );
    },

    IP(section) {
      const { DisplayName: text = section.name, Value, V6: v6 } = section.read(IP);
      const value = Value || (v6 ? '0:0:0:0:0:0:0:0' : '0.0.0.0');
      // Node allows a zone after a %, which the editor cannot make.
      const isAddress = (address: string): boolean =>
        v6 ? isIPv6(address) && !address.includes('%') : isIPv4(address);
      const check = (address: string): ParameterValue =>
        address === value || isAddress(address)
          ? { text: address }
          : { mustBe: `an IPv${v6 ? 6 : 4} address` };
      return (menu) => checked(menu.add('ip', { text, value, v6 }), check);
    },
  };
