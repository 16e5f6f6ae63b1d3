import { INT_MAX, INT_MIN, parseInteger } from '../numbers.ts';
import { type KeySpec, type Size, type ValueSpec, textKindOf } from './schema.ts';

export type Value = string | number | boolean | Size;

const LARGEST_SIZE: Size = { width: 256, height: 256 };

export function parseBoolean(text: string): boolean | undefined {
  if (/^(1|y|yes|on|true)$/i.test(text)) return true;
  return /^(0|n|no|off|false)$/i.test(text) ? false : undefined;
}

export function parseSize(text: string, max: Size = LARGEST_SIZE): Size | undefined {
  const match = /^(\d+)\s*[x×]\s*(\d+)$/i.exec(text);
  const [width, height] = [Number(match?.[1]), Number(match?.[2])];
  return width >= 1 && width <= max.width && height >= 1 && height <= max.height
    ? { width, height }
    : undefined;
}

function within(value: number | undefined, { min, max }: { min?: number; max?: number }): number | undefined {
  return value !== undefined && value >= (min ?? INT_MIN) && value <= (max ?? INT_MAX) ? value : undefined;
}

/** The typed value of `text`, or undefined if the key does not allow it. */
export function parseValue(spec: ValueSpec, text: string): Value | undefined {
  const word = text.trim().toLowerCase();
  switch (spec.type) {
    case 'string':
      return (spec.pattern?.test(text) ?? true) ? text : undefined;
    case 'device':
      return word === '' ? undefined : text;
    case 'boolean':
      return parseBoolean(word);
    case 'integer': {
      const value = within(parseInteger(word), spec);
      return spec.oneOf ? spec.oneOf.find((allowed) => allowed === value) : value;
    }
    case 'number':
      return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/.test(word) ? within(Number(word), spec) : undefined;
    case 'size':
      return parseSize(word, spec.max);
    case 'choice':
      if (spec.aliases && Object.hasOwn(spec.aliases, word)) return spec.aliases[word];
      return spec.values.find((value) => value.toLowerCase() === word);
    case 'three-way': {
      if (word === spec.third || word === '2') return spec.third;
      const value = parseBoolean(word);
      return value === undefined ? undefined : value ? 'on' : 'off';
    }
  }
}

export function defaultValue(spec: KeySpec): Value | undefined {
  return spec.default === undefined ? undefined : parseValue(spec, String(spec.default));
}

/** A value as it would be written in a file, before quoting. */
export function formatValue(value: Value): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return typeof value === 'object' ? `${value.width}x${value.height}` : String(value);
}

function describeRange(noun: string, { min, max }: { min?: number; max?: number }): string {
  if (min === undefined) return max === undefined ? noun : `${noun} up to ${max}`;
  return max === undefined ? `${noun} from ${min} up` : `${noun} from ${min} to ${max}`;
}

function either(words: readonly (string | number)[]): string {
  return words.join(', ').replace(/, (?=[^,]*$)/, ' or ');
}

/** What a key allows, to follow "must be". */
export function describeAllowed(spec: ValueSpec): string {
  switch (spec.type) {
    case 'string':
      return spec.expected ?? 'text';
    case 'device':
      return 'the path of a device';
    case 'boolean':
      return 'yes or no';
    case 'integer':
      return spec.oneOf ? either(spec.oneOf) : describeRange('a whole number', spec);
    case 'number':
      return describeRange('a number', spec);
    case 'size':
      return `columns x rows, such as 16x2, at most ${formatValue(spec.max ?? LARGEST_SIZE)}`;
    case 'choice':
      return either(spec.values);
    case 'three-way':
      return either(['on', 'off', spec.third]);
  }
}

export function badValueMessage(name: string, spec: ValueSpec, text: string): string {
  const rule = `${name} must be ${describeAllowed(spec)}`;
  return textKindOf(spec) === 'secret' ? rule : `${rule}, not "${text.slice(0, 80)}"`;
}
