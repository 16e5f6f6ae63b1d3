import yargs, { type Argv } from 'yargs';
import { ConfigError } from './errors.ts';
import { VERSION } from './version.ts';

/**
 * Parts `-c/etc/x` and `-fp13666` into flags and values, as getopt does and yargs does not.
 * `letters` are the flags that take a value. What follows `--` is text, also if it looks like `-stop`.
 */
export function detachValues(args: readonly string[], letters: string): string[] {
  const attached = new RegExp(`^(-[a-zA-Z]*?[${letters}])=?(.*)$`, 's');
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  return args.flatMap((argument, index) => {
    const [, flags, value] = attached.exec(argument) ?? [];
    return flags && value && index < end ? [flags, value] : [argument];
  });
}

/** yargs makes a list of a repeated flag. As with getopt, the last one wins. */
export const lastValue = (given: string | string[]): string => [given].flat().at(-1) ?? '';

/** Without this, `--no-port` and `--port.x` would give a flag the value false or an object. */
export const PLAIN_FLAGS = { 'boolean-negation': false, 'dot-notation': false } as const;

/** A yargs parser with what all our commands share. A usage error is thrown as a one-line ConfigError. */
export function commandLine(program: string, args: readonly string[] = process.argv.slice(2)): Argv {
  return (
    yargs(args)
      .scriptName(program)
      .parserConfiguration(PLAIN_FLAGS)
      // The bundle has no translations.
      .detectLocale(false)
      .version(`${program} (lcdproc-ts) ${VERSION}`)
      .alias('help', 'h')
      .strict()
      .wrap(Math.min(process.stdout.columns || 100, 100))
      .fail((message: string | null, error: Error | undefined) => {
        if (message === null && error) throw error;
        throw new ConfigError(`${(message ?? '').replace(/\s*\n\s*/g, ' ')}; see ${program} --help`);
      })
  );
}
