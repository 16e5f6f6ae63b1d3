import type { Place } from '../../../../shared/config/problem.ts';

export type ScreenValue = number | string;

/** Gives the value of a name from one reading. Throws with the reason if there is none. */
export type Reading = (name: string) => ScreenValue;

/** What gives one or more values at each reading. */
export interface ValueFeed {
  /** For the log. It holds nothing secret. */
  readonly label: string;
  /** It must end what it started once `signal` aborts. */
  read(names: readonly string[], signal: AbortSignal): Promise<Reading>;
}

export interface ValueDefinition {
  readonly name: string;
  readonly place: Place;
  readonly source: ValueFeed;
  readonly everyMs: number;
  readonly timeoutMs: number;
  /** The ends of a bar or graph. */
  readonly min: number;
  readonly max: number;
  /** The most decimals to show where a line asks for no format. */
  readonly decimals?: number | undefined;
}

export function numberOf(value: ScreenValue | undefined): number | undefined {
  if (typeof value !== 'string') return value;
  const number = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(value) ? Number(value) : NaN;
  return Number.isFinite(number) ? number : undefined;
}

/** A number where the text is one. `007` and long serial numbers stay text, or they would lose digits. */
export function valueOfText(text: string): ScreenValue {
  return /^0\d|^\d{16,}$/.test(text) ? text : (numberOf(text) ?? text);
}
