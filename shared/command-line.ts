// yargs, set up as all our commands use it. A daemon goes through flag-table.ts, which seldom has to load it.
import yargs, { type Argv } from 'yargs';
import { ConfigError } from './errors.ts';
import { describeUsageFault } from './usage-errors.ts';
import { VERSION } from './version.ts';

export { detachValues } from './getopt.ts';

/** yargs makes a list of a repeated flag. As with getopt, the last one wins. */
export const lastValue = (given: string | string[]): string => [given].flat().at(-1) ?? '';

/** Without this, `--no-port` and `--port.x` would give a flag the value false or an object. */
export const PLAIN_FLAGS = { 'boolean-negation': false, 'dot-notation': false } as const;

interface ValueOption {
  alias: string;
  describe: string;
  defaultDescription: string | undefined;
  type: 'string';
  requiresArg: true;
  coerce: typeof lastValue;
}

/** A flag that takes text. `byDefault` is only shown in the help. */
export function textOption(letter: string, describe: string, byDefault?: string | number): ValueOption {
  const defaultDescription = byDefault?.toString();
  return {
    alias: letter,
    describe,
    defaultDescription,
    type: 'string',
    requiresArg: true,
    coerce: lastValue,
  };
}

/** The help calls it a number. Its value still comes as it was typed, so that an error can quote it. */
export function numberOption(...described: Parameters<typeof textOption>): ValueOption & { number: true } {
  return { ...textOption(...described), number: true };
}

/** A parser with -h and -v. A usage error is thrown as a one-line ConfigError. */
export function commandLine(program: string, args: readonly string[] = process.argv.slice(2)): Argv {
  const parser: Argv = yargs(args)
    .scriptName(program)
    .parserConfiguration(PLAIN_FLAGS)
    // The bundle has no translations.
    .detectLocale(false)
    .version('version', 'Show the version', `${program} (lcdproc-ts) ${VERSION}`)
    .help('help', 'Show this help')
    .alias({ help: 'h', version: 'v' })
    .strict()
    .wrap(Math.min(process.stdout.columns || 100, 100))
    .fail((message: string | null, error: Error | undefined) => {
      if (message === null && error) throw error;
      let help = '';
      parser.wrap(null).showHelp((text) => (help = text));
      throw new ConfigError(describeUsageFault({ args, message: message ?? '', help }));
    });
  return parser;
}
