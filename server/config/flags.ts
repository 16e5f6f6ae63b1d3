import { type Entry, type Settings, sectionLayer } from '../../shared/config/settings.ts';
import { describeAllowed, parseValue } from '../../shared/config/values.ts';
import { ConfigError } from '../../shared/errors.ts';
import { type FlagSpec, type FlagTable, readFlags } from '../../shared/flag-table.ts';
import { DEFAULT_CONFIG_FILE, serverSchema } from './schemas.ts';

type ServerKey = keyof typeof serverSchema.keys;

/** The flags that stand for a key of [server]. */
const KEY_FLAGS = {
  foreground: { letter: 'f', type: 'boolean', key: 'Foreground', help: 'Stay in the foreground' },
  driver: {
    letter: 'd',
    type: 'string',
    key: 'Driver',
    help: 'The driver to use; repeat it for more than one',
  },
  address: { letter: 'a', type: 'string', key: 'Bind', help: 'The address to listen on' },
  port: { letter: 'p', type: 'number', key: 'Port', help: 'The port to listen on' },
  user: { letter: 'u', type: 'string', key: 'User', help: 'The user to become, if started as root' },
  'wait-time': {
    letter: 'w',
    type: 'number',
    key: 'WaitTime',
    help: 'Seconds for which each screen is shown',
  },
  syslog: { letter: 's', type: 'string', key: 'ReportToSyslog', help: 'Log to syslog: yes or no' },
  'report-level': {
    letter: 'r',
    type: 'number',
    key: 'ReportLevel',
    help: 'How much to log, from 0 (least) to 5',
  },
  'server-screen': {
    letter: 'i',
    type: 'string',
    key: 'ServerScreen',
    help: 'Show the server screen in turn: yes or no',
  },
} as const satisfies Record<string, FlagSpec & { key: ServerKey }>;

function withDefault(flag: (typeof KEY_FLAGS)[keyof typeof KEY_FLAGS]): FlagSpec {
  const value = serverSchema.keys[flag.key].default;
  return { ...flag, default: value === false ? 'no' : String(value) };
}

const TABLE: FlagTable = {
  program: 'LCDd',
  about: 'The LCDproc display server. A flag overrides the config file.',
  flags: {
    config: { letter: 'c', type: 'string', help: 'The config file', default: DEFAULT_CONFIG_FILE },
    ...Object.fromEntries(Object.entries(KEY_FLAGS).map(([name, flag]) => [name, withDefault(flag)])),
  },
  example: ['-f -d curses', 'Try the server in this terminal, with no display'],
};

export interface Flags {
  /** From `-c`. */
  readonly file: string | undefined;
  /** What the other flags set. */
  readonly overrides: Settings;
}

/** Exits after `--help` and `--version`. */
export async function parseFlags(args: readonly string[]): Promise<Flags> {
  const { values } = await readFlags(TABLE, args);
  const entries: Entry[] = [];
  for (const [name, { letter, key }] of Object.entries(KEY_FLAGS)) {
    const spec = serverSchema.keys[key];
    for (const value of values[name]?.slice('list' in spec ? 0 : -1) ?? []) {
      if (parseValue(spec, value) === undefined) {
        throw new ConfigError(`-${letter} must be ${describeAllowed(spec)}, not "${value}"`);
      }
      entries.push({ file: `-${letter}`, key, value });
    }
  }
  return { file: values['config']?.at(-1), overrides: sectionLayer('server', entries) };
}
