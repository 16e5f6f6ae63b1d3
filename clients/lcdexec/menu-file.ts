import { type Place, formatPlace } from '../../shared/config/problem.ts';
import { resolveSection } from '../../shared/config/resolve.ts';
import { type Entry, sectionOf } from '../../shared/config/settings.ts';
import { ConfigError } from '../../shared/errors.ts';
import { didYouMean } from '../../shared/nearest.ts';
import type { ClientSettings } from '../common/index.ts';
import { type AddParameter, PARAMETER_READERS } from './parameters.ts';
import { ENTRY, TYPED_SECTION, TYPE_KEY } from './schemas.ts';

export interface MenuCommand {
  readonly kind: 'command';
  readonly title: string;
  readonly exec: string;
  readonly feedback: boolean;
  readonly confirm: boolean;
  readonly parameters: readonly MenuEntry[];
}

interface MenuParameter {
  readonly kind: 'parameter';
  /** Also the name of its variable. */
  readonly name: string;
  readonly add: AddParameter;
}

export type MenuEntry =
  | MenuCommand
  | MenuParameter
  | { readonly kind: 'menu'; readonly title: string; readonly entries: readonly MenuEntry[] };

const MAIN_MENU = 'MainMenu';
// LCDd takes 1,000 items and 32 levels. Its main menu, ours, parameters and a question take four levels.
const MAX_ITEMS = 1000;
const MAX_DEPTH = 28;
const CONFIRM_ITEMS = 2;
const COMMAND_KEYS = ['exec', 'parameter', 'feedback', 'confirm'];

function failAt(reference: Entry, cause: string): never {
  throw new ConfigError(`${formatPlace(reference)}: [${reference.value}] ${cause}`);
}

/** LCDproc's lcdexec starts with such a parameter. So does ours, but without the command that would get its value. */
class UnusableParameter extends Error {
  constructor(
    readonly place: Place,
    message: string,
  ) {
    super(message);
  }
}

function rejectAt(reference: Entry, cause: string): never {
  throw new UnusableParameter(reference, `[${reference.value}] ${cause}`);
}

class MenuReader {
  private items = 0;

  constructor(private readonly settings: ClientSettings) {}

  /** `path` is the sections from the main menu down to the one that is read. */
  entries(section: string, path: readonly string[]): MenuEntry[] {
    return this.references(section, 'entry').flatMap((reference) => {
      try {
        return this.entry(reference, path);
      } catch (error) {
        if (!(error instanceof UnusableParameter)) throw error;
        const message = `${error.message}. [${reference.value}] is left out of the menu`;
        this.warn(error.place, message);
        return [];
      }
    });
  }

  references(section: string, key: string): readonly Entry[] {
    return sectionOf(this.settings.settings, section).get(key) ?? [];
  }

  warnIfSet(section: string, keys: readonly string[], why: string): void {
    for (const entry of keys.flatMap((key) => this.references(section, key))) {
      this.warn(entry, `${entry.key} has no effect, as ${why}`);
    }
  }

  private warn({ file, line }: Place, message: string): void {
    this.settings.check([{ file, line, kind: 'no-effect', message }]);
  }

  private has(section: string, ...keys: string[]): boolean {
    return keys.some((key) => this.references(section, key).length > 0);
  }

  private entry(reference: Entry, path: readonly string[]): MenuEntry {
    const name = this.follow(reference);
    if (!this.has(name, 'entry', 'exec')) {
      if (!this.has(name, 'type')) failAt(reference, 'needs Exec= to be a command, or Entry= to be a menu');
      const parameter = this.parameter(reference);
      this.warn(
        reference,
        `no command gets the value of [${name}] here; name it with Parameter= in a command`,
      );
      return parameter;
    }
    if (path.some((above) => above.toLowerCase() === name.toLowerCase())) {
      failAt(reference, `is inside itself: ${[...path, name].join(' > ')}`);
    }
    const config = this.settings.section(name, ENTRY);
    const title = config.DisplayName || name;
    if (config.Entry.length > 0) {
      if (path.length > MAX_DEPTH) failAt(reference, `is deeper than the limit of ${MAX_DEPTH} menus`);
      this.warnIfSet(name, COMMAND_KEYS, `Entry= makes [${name}] a menu`);
      return { kind: 'menu', title, entries: this.entries(name, [...path, name]) };
    }
    const parameters = this.parameters(name, [...path, name]);
    this.count(reference, (config.Confirm ? CONFIRM_ITEMS : 0) + (parameters.length > 0 ? 1 : 0));
    const { Exec: exec = '', Feedback: feedback, Confirm: confirm } = config;
    return { kind: 'command', title, exec, feedback, confirm, parameters };
  }

  /** As in LCDproc's lcdexec, `Parameter=` may also name a command or a menu. */
  private parameters(command: string, path: readonly string[]): MenuEntry[] {
    const references = new Map(this.references(command, 'parameter').map((each) => [each.value, each]));
    return [...references].map(([name, reference]) => {
      if (!this.has(name, 'type') && this.has(name, 'entry', 'exec')) {
        if (path.length > MAX_DEPTH) failAt(reference, `is deeper than the limit of ${MAX_DEPTH} menus`);
        return this.entry(reference, path);
      }
      this.follow(reference);
      if (name.includes('=')) rejectAt(reference, 'cannot name a variable; use only letters, digits and _');
      if (!/^[a-z_]\w*$/i.test(name)) {
        this.warn(
          reference,
          `a shell cannot read $${name}; rename [${name}], using only letters, digits and _`,
        );
      }
      return this.parameter(reference);
    });
  }

  private parameter(reference: Entry): MenuParameter {
    const name = reference.value;
    const { settings } = this;
    const { config, problems } = resolveSection(settings.settings, name, TYPED_SECTION);
    settings.check(problems);
    if (!config.Type) failAt(reference, `has no Type=; it can be ${TYPE_KEY.values.join(', ')}`);
    const add = PARAMETER_READERS[config.Type]({
      name,
      read(schema) {
        const resolved = resolveSection(settings.settings, name, schema);
        const fatal = resolved.problems.find((problem) => problem.fatal);
        if (fatal) throw new UnusableParameter(fatal, fatal.message);
        settings.check(resolved.problems);
        return resolved.config;
      },
      reject: (cause) => rejectAt(reference, cause),
      warn(cause) {
        const { file, line, key, value } = reference;
        settings.check([{ file, line, kind: 'bad-value', message: `${key}=${value} ${cause}` }]);
      },
    });
    return { kind: 'parameter', name, add };
  }

  private follow(reference: Entry): string {
    const { settings } = this.settings;
    const name = reference.value;
    if (!settings.has(name.toLowerCase())) {
      failAt(reference, `is not a section of the file${didYouMean(name, [...settings.keys()])}`);
    }
    this.count(reference, 1);
    return name;
  }

  private count(reference: Entry, items: number): void {
    this.items += items;
    if (this.items > MAX_ITEMS) failAt(reference, `takes the menu past the limit of ${MAX_ITEMS} items`);
  }
}

/** The items of the main menu. Throws a ConfigError that names the line, if they cannot be built. */
export function readMenu(settings: ClientSettings): MenuEntry[] {
  const reader = new MenuReader(settings);
  if (settings.section(MAIN_MENU, ENTRY).Entry.length === 0) {
    throw new ConfigError(
      `${settings.file}: there is no menu; add [${MAIN_MENU}] with an Entry= for each item`,
    );
  }
  reader.warnIfSet(MAIN_MENU, COMMAND_KEYS, `[${MAIN_MENU}] is a menu`);
  return reader.entries(MAIN_MENU, [MAIN_MENU]);
}
