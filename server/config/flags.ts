import { commandLine, detachValues } from '../../shared/command-line.ts';
import { type Entry, type Settings, sectionLayer } from '../../shared/config/settings.ts';
import { describeAllowed, parseValue } from '../../shared/config/values.ts';
import { ConfigError } from '../../shared/errors.ts';
import { DEFAULT_CONFIG_FILE, serverSchema } from './schemas.ts';

/** The flags that stand for a key of [server], by their letters. */
const KEY_FLAGS = {
  d: { key: 'Driver', long: 'driver', help: "A driver to use instead of the file's; may be repeated" },
  a: { key: 'Bind', long: 'address', help: 'The address to listen on' },
  p: { key: 'Port', long: 'port', help: 'The port to listen on' },
  u: { key: 'User', long: 'user', help: 'The user to become, if started as root' },
  w: { key: 'WaitTime', long: 'wait-time', help: 'Seconds for which each screen is shown' },
  s: { key: 'ReportToSyslog', long: 'syslog', help: 'Whether to log to syslog (yes or no)' },
  r: { key: 'ReportLevel', long: 'report-level', help: 'How much to log, from 0 (critical) to 5 (debug)' },
  i: {
    key: 'ServerScreen',
    long: 'server-screen',
    help: 'Whether the server screen takes turns (yes or no)',
  },
} as const;

export interface Flags {
  /** From `-c`. */
  readonly file: string | undefined;
  /** What the other flags set. */
  readonly overrides: Settings;
}

const valuesIn = (parsed: unknown): string[] => [parsed].flat().filter((value) => typeof value === 'string');

/** Exits after `--help` and `--version`. */
export function parseFlags(args: readonly string[]): Flags {
  const parser = commandLine('LCDd', detachValues(args, `c${Object.keys(KEY_FLAGS).join('')}`))
    .usage('Usage: $0 [options]\n\nThe LCDproc display server. Flags beat the config file.')
    .option('c', {
      alias: 'config',
      type: 'string',
      requiresArg: true,
      describe: `The config file [${DEFAULT_CONFIG_FILE}]`,
    })
    .option('f', { alias: 'foreground', type: 'boolean', describe: 'Stay in the foreground' });
  for (const [letter, { key, long, help }] of Object.entries(KEY_FLAGS)) {
    const describe = `${help} [${String(serverSchema.keys[key].default)}]`;
    parser.option(letter, { alias: long, type: 'string', requiresArg: true, describe });
  }
  const parsed = parser.parseSync();

  const entries: Entry[] = parsed.f ? [{ file: '-f', key: 'Foreground', value: 'yes' }] : [];
  for (const [letter, { key }] of Object.entries(KEY_FLAGS)) {
    const spec = serverSchema.keys[key];
    for (const value of valuesIn(parsed[letter]).slice('list' in spec ? 0 : -1)) {
      if (parseValue(spec, value) === undefined) {
        throw new ConfigError(`-${letter} must be ${describeAllowed(spec)}, not "${value}"`);
      }
      entries.push({ file: `-${letter}`, key, value });
    }
  }
  return { file: valuesIn(parsed.c).at(-1), overrides: sectionLayer('server', entries) };
}
