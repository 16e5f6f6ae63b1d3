import { existsSync } from 'node:fs';
import { loadSettings } from '../../shared/config/load.ts';
import { type Problem, formatProblem } from '../../shared/config/problem.ts';
import { resolveSection } from '../../shared/config/resolve.ts';
import type { ConfigOf, SectionSchema } from '../../shared/config/schema.ts';
import { type Settings, mergeSettings, sectionLayer } from '../../shared/config/settings.ts';
import { configPaths, unsafeFileProblems } from '../../shared/config/unsafe-files.ts';
import { ConfigError } from '../../shared/errors.ts';
import { DEFAULT_PORT } from '../library/client.ts';

/** lcdproc calls this key `Server`, and lcdexec `Address`. */
export const HOST_KEY = {
  type: 'string',
  pattern: /^\S+$/,
  expected: 'a host name or an IP address',
  default: 'localhost',
  strict: true,
  help: 'The host that LCDd runs on.',
} as const;

/** The keys that every client daemon has in its own section. */
export const DAEMON_KEYS = {
  Port: { type: 'integer', min: 1, max: 65535, default: DEFAULT_PORT, strict: true, help: "LCDd's port." },
  ReportLevel: { type: 'integer', min: 0, max: 5, default: 2, help: 'How much to log, from 0 to 5.' },
  ReportToSyslog: { type: 'boolean', default: false, help: 'Log to syslog instead of standard error.' },
  Foreground: { type: 'boolean', default: false, help: 'Do not go to the background.' },
  PidFile: {
    type: 'string',
    kind: 'path',
    help: 'Where the process id goes when running in the background.',
  },
  DisplayName: { type: 'string', help: "The name of the client's entry in LCDd's menu." },
} as const satisfies SectionSchema['keys'];

export type DaemonConfig = ConfigOf<{ help: string; keys: typeof DAEMON_KEYS }>;

/** A key of the program's own section that a flag sets. It counts only if the flag was given. */
export interface FlagValue {
  readonly flag: string;
  readonly key: string;
  readonly value: string | number | boolean | undefined;
}

/** Reads a client's config file, with the flags on top, and collects what is wrong in it. */
export class ClientSettings {
  readonly settings: Settings;
  readonly file: string;
  /** Whether there is a file, or a drop-in that sets something. */
  readonly found: boolean;
  /** What did not stop the start. */
  readonly warnings: Problem[] = [];
  private readonly warned = new Set<string>();

  /** Without `file` it reads /etc/PROGRAM.conf, which may be missing. */
  constructor(program: string, file: string | undefined, flags: readonly FlagValue[]) {
    this.file = file ?? `/etc/${program}.conf`;
    const entries = flags
      .filter(({ value }) => value !== undefined)
      .map(({ flag, key, value }) => ({ file: flag, key, value: String(value) }));
    const fromFile = loadSettings(this.file, { optional: file === undefined });
    this.warnings.push(...unsafeFileProblems(configPaths(this.file)));
    this.found = fromFile.size > 0 || existsSync(this.file);
    this.settings = mergeSettings([fromFile, sectionLayer(program, entries)]);
  }

  /** The typed values of a section. Its problems go through `check`. */
  section<S extends SectionSchema>(name: string, schema: S): ConfigOf<S> {
    const { config, problems } = resolveSection(this.settings, name, schema);
    this.check(problems);
    return config;
  }

  /** Throws a ConfigError for a bad flag or a bad value that no default can replace, and keeps the rest. */
  check(problems: readonly Problem[]): void {
    const fatal = problems.find(({ fatal, line }) => fatal === true || line === undefined);
    if (fatal) throw new ConfigError(formatProblem({ ...fatal, fallback: undefined }));
    for (const problem of problems) {
      // A section may be read more than once.
      const text = formatProblem(problem);
      if (!this.warned.has(text)) this.warnings.push(problem);
      this.warned.add(text);
    }
  }
}
