// The command line of a daemon. Node reads a correct one by itself, which saves loading yargs and keeping it in
// memory for months. Everything else goes to yargs: help, mistakes and rare spellings.
import { parseArgs } from 'node:util';
import { detachValues } from './getopt.ts';

export interface FlagSpec {
  /** Only a flag with no value may go without one. */
  readonly letter?: string;
  /** A boolean flag takes no value. */
  readonly type: 'string' | 'number' | 'boolean';
  readonly help: string;
  /** Only shown in the help. */
  readonly default?: string | number;
}

export interface FlagTable<Name extends string = string> {
  readonly program: string;
  /** A sentence on what the program does. */
  readonly about: string;
  /** By their long names. */
  readonly flags: Readonly<Record<Name, FlagSpec>>;
  /** Arguments, and what they do. */
  readonly example: readonly [string, string];
  /** If the program takes arguments that are not flags: their name in the usage, and the text that ends the help. */
  readonly words?: { readonly name: string; readonly help: string };
}

export interface GivenFlags<Name extends string = string> {
  /** Each flag's values as they were typed, in order. A boolean flag has `yes`. */
  readonly values: Readonly<Partial<Record<Name, readonly string[]>>>;
  readonly words: readonly string[];
}

// yargs gives these a meaning of their own.
const SPECIAL_WORD = /^(?:help|true|false|-.*)$/s;

/** Nothing, unless the arguments are right and plainly spelt. */
function parsePlainly({ flags, words }: FlagTable, args: string[]): GivenFlags | undefined {
  const options = Object.entries(flags).map(
    ([name, { letter, type }]) =>
      [
        name,
        { ...(letter && { short: letter }), type: type === 'boolean' ? type : 'string', multiple: true },
      ] as const,
  );
  try {
    const { values, positionals } = parseArgs({
      args,
      options: Object.fromEntries(options),
      allowPositionals: words !== undefined,
    });
    if (positionals.some((word) => SPECIAL_WORD.test(word))) return undefined;
    const texts = Object.entries(values).map(
      ([name, given = []]) => [name, flags[name]?.type === 'boolean' ? ['yes'] : given.map(String)] as const,
    );
    return { values: Object.fromEntries(texts), words: positionals };
  } catch {
    return undefined;
  }
}

/** Exits after `--help` and `--version`. A usage error is thrown as a one-line ConfigError. */
export async function readFlags<Name extends string>(
  table: FlagTable<Name>,
  args: readonly string[],
): Promise<GivenFlags<Name>> {
  const withValue = Object.values<FlagSpec>(table.flags).filter(({ type }) => type !== 'boolean');
  const detached = detachValues(args, withValue.map(({ letter }) => letter).join(''));
  const given =
    parsePlainly(table, detached) ?? (await import('./flag-help.ts')).parseWithYargs(table, detached);
  return given;
}
