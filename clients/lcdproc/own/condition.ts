import { naturalOrder } from '../sources/machine.ts';
import { Mistake } from './mistake.ts';
import { VALUE_NAME } from './template.ts';
import { type ScreenValue, numberOf } from './values/value.ts';

/** Each gets a number below, at or above 0, for a value that is less, the same or more. */
const COMPARISONS: Readonly<Record<string, (order: number) => boolean>> = {
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
  '==': (order) => order === 0,
  '!=': (order) => order !== 0,
};

export interface ScreenCondition {
  readonly name: string;
  holds(value: ScreenValue): boolean;
}

/** Throws a Mistake. */
export function parseCondition(text: string): ScreenCondition {
  const [, name = '', sign = '', rest = ''] = /^\s*([^\s<>=!]*)\s*([<>=!]*)(.*)$/s.exec(text) ?? [];
  const compare = COMPARISONS[sign];
  if (!VALUE_NAME.test(name)) throw new Mistake('must start with a name, without braces, as in "load > 4"');
  if (!compare) throw new Mistake(`needs one of ${Object.keys(COMPARISONS).join(' ')} after ${name}`);

  const operand = rest.trim();
  const word = /^(?:"([^"]*)"|'([^']*)')$/.exec(operand)?.slice(1).join('');
  const number = numberOf(operand);
  if (word === undefined && number === undefined) {
    throw new Mistake(`needs one number, or one word in quotes such as 'OK', after ${sign}`);
  }
  const order = (value: ScreenValue): number => {
    if (word === undefined) return (numberOf(value) ?? NaN) - (number ?? NaN);
    if (typeof value === 'number' && value === numberOf(word)) return 0;
    return String(value) === word ? 0 : naturalOrder(String(value), word) || NaN;
  };
  return { name: name.toLowerCase(), holds: (value) => compare(order(value)) };
}
