import type { Argv } from 'yargs';
import { commandLine, detachValues, lastValue } from '../../shared/command-line.ts';
import type { FlagValue } from './settings.ts';

export interface DaemonFlags {
  config: string | undefined;
  port: string | undefined;
  foreground: boolean | undefined;
  'report-level': string | undefined;
}

/** A flag with a value. */
export function valueFlag(
  alias: string,
  describe: string,
): {
  alias: string;
  describe: string;
  type: 'string';
  requiresArg: true;
  coerce: (value: string | string[]) => string;
} {
  return {
    alias,
    describe,
    type: 'string',
    requiresArg: true,
    coerce: lastValue,
  };
}

/** A parser with -c, -p, -f and -r. `ownLetters` are the flags with a value that the daemon will add. */
export function daemonCommandLine(
  program: string,
  args: readonly string[],
  ownLetters: string,
): Argv<DaemonFlags> {
  return commandLine(program, detachValues(args, `cpr${ownLetters}`)).options({
    config: valueFlag('c', `Configuration file [/etc/${program}.conf]`),
    port: valueFlag('p', "LCDd's port [13666]"),
    foreground: { alias: 'f', type: 'boolean', describe: 'Stay in the foreground' },
    'report-level': valueFlag('r', 'How much to log, from 0 to 5 [2: errors and warnings]'),
  });
}

export function daemonFlagValues(flags: DaemonFlags): FlagValue[] {
  return [
    { flag: '-p', key: 'Port', value: flags.port },
    { flag: '-f', key: 'Foreground', value: flags.foreground },
    { flag: '-r', key: 'ReportLevel', value: flags['report-level'] },
  ];
}
