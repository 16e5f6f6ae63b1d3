import { type FlagSpec, type FlagTable, readFlags } from '../../shared/flag-table.ts';
import { DAEMON_KEYS, type FlagValue, HOST_KEY } from './settings.ts';

/** A flag that sets `key` in the program's own section. */
export interface KeyFlag extends FlagSpec {
  readonly key: string;
}

export interface ClientFlags {
  /** From `-c`. */
  readonly file: string | undefined;
  /** What the other flags set. */
  readonly overrides: readonly FlagValue[];
  readonly words: readonly string[];
  /** The flags without a key that were given. */
  readonly switches?: readonly string[];
}

const COMMON_FLAGS: Readonly<Record<string, KeyFlag>> = {
  port: { letter: 'p', type: 'number', key: 'Port', help: "LCDd's port", default: DAEMON_KEYS.Port.default },
  foreground: { letter: 'f', type: 'boolean', key: 'Foreground', help: 'Stay in the foreground' },
  'report-level': {
    letter: 'r',
    type: 'number',
    key: 'ReportLevel',
    help: 'How much to log, from 0 (least) to 5',
    default: DAEMON_KEYS.ReportLevel.default,
  },
};

/** What lcdexec and lcdvc add. To lcdproc, `-s` is the server. */
export const ADDRESS_AND_SYSLOG_FLAGS: Readonly<Record<string, KeyFlag>> = {
  address: {
    letter: 'a',
    type: 'string',
    key: 'Address',
    help: "LCDd's host name or IP address",
    default: HOST_KEY.default,
  },
  syslog: {
    letter: 's',
    type: 'number',
    key: 'ReportToSyslog',
    help: 'Log to syslog (1) or to standard error (0)',
    default: 0,
  },
};

/** Reads -c, -p, -f and -r, and the flags of `table`. Exits after `--help` and `--version`. */
export async function readClientFlags(
  table: Omit<FlagTable, 'flags'> & {
    readonly flags: Readonly<Record<string, KeyFlag>>;
    /** Long flags that set no key, each with its help. */
    readonly switches?: Readonly<Record<string, string>>;
  },
  args: readonly string[] = process.argv.slice(2),
): Promise<ClientFlags> {
  const config = {
    letter: 'c',
    type: 'string',
    help: 'The config file',
    default: `/etc/${table.program}.conf`,
  } as const;
  const keyFlags = { ...table.flags, ...COMMON_FLAGS };
  const switchFlags = Object.entries(table.switches ?? {}).map(
    ([name, help]) => [name, { type: 'boolean', help }] as const,
  );
  const flags = { config, ...keyFlags, ...Object.fromEntries(switchFlags) };
  const { values, words } = await readFlags<string>({ ...table, flags }, args);
  const switches = switchFlags.map(([name]) => name).filter((name) => values[name]?.length);
  const overrides = Object.entries(keyFlags).map(([name, { letter, key }]) => ({
    flag: `-${letter}`,
    key,
    value: values[name]?.at(-1),
  }));
  return { file: values['config']?.at(-1), overrides, words, switches };
}
