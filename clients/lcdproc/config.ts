import { type Problem, formatProblem } from '../../shared/config/problem.ts';
import { type ConfigOf, defineSchema } from '../../shared/config/schema.ts';
import { ConfigError } from '../../shared/errors.ts';
import { didYouMean } from '../../shared/nearest.ts';
import { type ClientFlags, ClientSettings, DAEMON_KEYS, HOST_KEY, readClientFlags } from '../common/index.ts';
import type { OwnScreens } from './own/index.ts';
import { SCREENS } from './screens/index.ts';
import type { ScreenKind, ScreenContext, StatsScreen } from './screens/kind.ts';

export const PROGRAM = 'lcdproc';
/** The unit of OnTime and OffTime. */
const TICK_MS = 125;

export const MAIN_SCHEMA = defineSchema({
  help: 'The connection and the process.',
  keys: {
    Server: HOST_KEY,
    ...DAEMON_KEYS,
    Delay: {
      type: 'integer',
      min: 0,
      default: 0,
      help: 'At the start, wait this many hundredths of a second before adding each screen.',
    },
    ShowHostname: { type: 'boolean', default: true, help: "Show the computer's name in titles." },
  },
});

export const SCREEN_SCHEMA = defineSchema({
  help: 'What every screen has.',
  keys: {
    Active: { type: 'boolean', help: 'Show the screen.' },
    OnTime: {
      type: 'integer',
      min: 0,
      help: 'How often to update the screen while it is on show, in eighths of a second.',
    },
    OffTime: {
      type: 'integer',
      min: 0,
      help: 'How often to update the screen while it is hidden, in eighths of a second.',
    },
    ShowInvisible: { type: 'boolean', default: false, help: 'Keep it up to date while it is not on show.' },
  },
});

/** When a screen is read and sent. */
export interface ReadingPace {
  readonly shownMs: number;
  readonly hiddenMs: number;
  readonly keepsHistory: boolean;
  readonly showInvisible: boolean;
}

export interface ScreenSetup {
  readonly name: string;
  readonly active: boolean;
  readonly pace: ReadingPace;
  open(context: ScreenContext): StatsScreen[];
}

export interface StatsConfig {
  readonly main: ConfigOf<typeof MAIN_SCHEMA>;
  readonly screens: readonly ScreenSetup[];
  readonly warnings: readonly Problem[];
  /** Ends the commands and requests of the user's own values. */
  stopReadings(): void;
}

const SCREEN_NAMES = SCREENS.map(({ name }) => name);

/** Their sections are named `[Screen.NAME]` and `[Value.NAME]`. */
const OWN_SECTION = /^(screen|value)\../;

/** What the arguments switch on and off; the last word on a screen counts. */
function parseChoices(words: readonly string[], ownScreens?: OwnScreens): Map<object, boolean> {
  const { screens: own = [], warnings = [] } = ownScreens ?? {};
  return new Map(
    words.map((word) => {
      const wanted = word.replace(/^!/, '');
      const isWanted = (name: string): boolean => name.toLowerCase() === wanted.toLowerCase();
      const screen =
        SCREENS.find(({ letter, name }) => [letter, name].some(isWanted)) ??
        own.find(({ name }) => [name, `Screen.${name}`].some(isWanted));
      if (screen) return [screen, wanted === word];
      const known = [...SCREEN_NAMES, ...own.map(({ name }) => name)];
      // A mistake in the file may have turned the screen off.
      const mistakes = warnings.map((warning) => `; ${formatProblem(warning)}`).join('');
      const advice = didYouMean(wanted, known) || mistakes || `; see ${PROGRAM} --help`;
      throw new ConfigError(`there is no screen "${wanted}"${advice}`);
    }),
  );
}

function setUpScreen(file: ClientSettings, kind: ScreenKind, choice: boolean | undefined): ScreenSetup {
  const schema = { help: kind.help, keys: { ...kind.keys, ...SCREEN_SCHEMA.keys } };
  const config = file.section(kind.name, schema);
  const milliseconds = (ticks: number | undefined): number | undefined =>
    ticks === undefined ? undefined : Math.max(1, ticks) * TICK_MS;
  const shownMs = milliseconds(config.OnTime) ?? kind.seconds * 1000;
  return {
    name: kind.name,
    active: choice ?? config.Active ?? kind.activeByDefault ?? false,
    pace: {
      shownMs,
      hiddenMs: milliseconds(config.OffTime) ?? shownMs,
      keepsHistory: kind.keepsHistory ?? false,
      showInvisible: config.ShowInvisible,
    },
    open: (context) => kind.open(context, config),
  };
}

function unknownSections({ settings }: ClientSettings): Problem[] {
  const known = [PROGRAM, ...SCREEN_NAMES];
  return [...settings].flatMap(([name, section]): Problem[] => {
    const first = [...section.values()][0]?.[0];
    if (!first || OWN_SECTION.test(name) || known.some((other) => other.toLowerCase() === name)) return [];
    const message = `${first.key} is in the unknown section [${name}]${didYouMean(name, known)}`;
    return [{ file: first.file, line: first.line, kind: 'unknown-key', message }];
  });
}

/** Exits after `--help` and `--version`. */
export function readStatsFlags(args: readonly string[]): Promise<ClientFlags> {
  const screenList = SCREENS.map(({ letter, name, help }) => `${letter} ${name.padEnd(10)} ${help}`);
  const screensHelp =
    "Screens, by letter or name. They add to the file's, if there is one; '!NAME' takes one away.";
  return readClientFlags(
    {
      program: PROGRAM,
      about: "Shows this computer's figures on an LCDd display.",
      flags: {
        server: {
          letter: 's',
          type: 'string',
          key: 'Server',
          help: 'The host that LCDd runs on',
          default: HOST_KEY.default,
        },
        delay: {
          letter: 'e',
          type: 'number',
          key: 'Delay',
          help: 'At the start, wait this many hundredths of a second before adding each screen',
          default: 0,
        },
      },
      switches: { values: 'Print every name that your own screens can use, with its value' },
      example: ['-f CPU Memory', 'Show these screens, and stop with Ctrl-C'],
      words: { name: 'SCREEN', help: [screensHelp, ...screenList].join('\n') },
    },
    args,
  );
}

/** Throws a ConfigError if the client cannot start. */
export function readConfig(
  flags: ClientFlags,
  file = new ClientSettings(PROGRAM, flags.file, flags.overrides),
  own?: OwnScreens,
): StatsConfig {
  const ownScreens = own?.screens ?? [];
  const choices = parseChoices(flags.words, own);
  const main = file.section(PROGRAM, MAIN_SCHEMA);
  // As in LCDproc, `lcdproc C M` on a machine with no file shows those two alone.
  const unnamed = !file.found && [...choices.values()].includes(true) ? false : undefined;
  const screens = [
    ...SCREENS.map((kind) => setUpScreen(file, kind, choices.get(kind) ?? unnamed)),
    ...ownScreens.map((setup) => ({ ...setup, active: choices.get(setup) ?? setup.active })),
  ];
  const warnings = [...file.warnings, ...unknownSections(file), ...(own?.warnings ?? [])];
  return { main, screens, warnings, stopReadings: () => own?.stop() };
}

/** Reads the file that the flags name, with the user's own screens if it has any. */
export async function loadConfig(flags: ClientFlags): Promise<StatsConfig> {
  const file = new ClientSettings(PROGRAM, flags.file, flags.overrides);
  if (![...file.settings.keys()].some((name) => OWN_SECTION.test(name))) return readConfig(flags, file);
  const { readOwnScreens } = await import('./own/index.ts');
  return readConfig(flags, file, readOwnScreens(file));
}
