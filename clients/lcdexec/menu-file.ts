import { formatPlace } from '../../shared/config/problem.ts';
import { type Entry, sectionOf } from '../../shared/config/settings.ts';
import { ConfigError } from '../../shared/errors.ts';
import { didYouMean } from '../../shared/nearest.ts';
import type { ClientSettings } from '../common/index.ts';
import { type AddParameter, readParameter } from './parameters.ts';
import { ENTRY } from './schemas.ts';

export interface MenuCommand {
  readonly kind: 'command';
  readonly title: string;
  readonly exec: string;
  readonly feedback: boolean;
  readonly confirm: boolean;
  /** By the name of their variable. */
  readonly parameters: ReadonlyMap<string, AddParameter>;
}

export type MenuEntry =
  MenuCommand | { readonly kind: 'menu'; readonly title: string; readonly entries: readonly MenuEntry[] };

const MAIN_MENU = 'MainMenu';
// LCDd takes 1,000 items and 32 levels. Its main menu, ours, parameters and a question take four levels.
const MAX_ITEMS = 1000;
const MAX_DEPTH = 28;
const CONFIRM_ITEMS = 2;

function failAt(reference: Entry, cause: string): never {
  throw new ConfigError(`${formatPlace(reference)}: [${reference.value}] ${cause}`);
}

class MenuReader {
  private items = 0;

  constructor(private readonly settings: ClientSettings) {}

  /** `path` is the menus from the main one down to the one that is read. */
  entries(section: string, path: readonly string[]): MenuEntry[] {
    return this.references(section, 'entry').map((reference) => this.entry(reference, path));
  }

  references(section: string, key: string): readonly Entry[] {
    return sectionOf(this.settings.settings, section).get(key) ?? [];
  }

  warnIfSet(section: string, keys: readonly string[], why: string): void {
    for (const { file, line, key } of keys.flatMap((key) => this.references(section, key))) {
      this.settings.check([{ file, line, kind: 'no-effect', message: `${key} has no effect, as ${why}` }]);
    }
  }

  private entry(reference: Entry, path: readonly string[]): MenuEntry {
    const name = this.follow(reference);
    const config = this.settings.section(name, ENTRY);
    const title = config.DisplayName || name;
    if (config.Entry.length > 0) {
      if (path.some((above) => above.toLowerCase() === name.toLowerCase())) {
        failAt(reference, `is inside itself: ${[...path, name].join(' > ')}`);
      }
      if (path.length > MAX_DEPTH) failAt(reference, `is deeper than the limit of ${MAX_DEPTH} menus`);
      this.warnIfSet(name, ['exec', 'parameter', 'feedback', 'confirm'], `Entry= makes [${name}] a menu`);
      return { kind: 'menu', title, entries: this.entries(name, [...path, name]) };
    }
    if (config.Exec === undefined) failAt(reference, 'needs Exec= to be a command, or Entry= to be a menu');
    const parameters = new Map(this.references(name, 'parameter').map((each) => this.parameter(each)));
    this.count(reference, (config.Confirm ? CONFIRM_ITEMS : 0) + (parameters.size > 0 ? 1 : 0));
    const { Exec: exec, Feedback: feedback, Confirm: confirm } = config;
    return { kind: 'command', title, exec, feedback, confirm, parameters };
  }

  private parameter(reference: Entry): [string, AddParameter] {
    const name = this.follow(reference);
    if (!/^\w+$/.test(name)) failAt(reference, 'cannot name a variable; use only letters, digits and _');
    return [name, readParameter(this.settings, name, (cause) => failAt(reference, cause))];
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
  reader.warnIfSet(MAIN_MENU, ['exec', 'parameter', 'feedback', 'confirm'], `[${MAIN_MENU}] is a menu`);
  return reader.entries(MAIN_MENU, [MAIN_MENU]);
}
