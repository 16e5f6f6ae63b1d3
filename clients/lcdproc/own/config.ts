import type { Place, Problem } from '../../../shared/config/problem.ts';
import { resolveSection } from '../../../shared/config/resolve.ts';
import { type ConfigOf, type SectionSchema, defineSchema } from '../../../shared/config/schema.ts';
import type { SectionEntries, Settings } from '../../../shared/config/settings.ts';
import { didYouMean } from '../../../shared/nearest.ts';
import { type ScreenCondition, parseCondition } from './condition.ts';
import { parseEntries, placeOf } from './entries.ts';
import { Mistake } from './mistake.ts';
import type { OwnScreenConfig } from './screen.ts';
import { RESERVED_NAMES, type Template, VALUE_NAME, namesIn, parseTemplate } from './template.ts';
import { builtInNamesLike, groupOf } from './values/built-in.ts';
import { ConfiguredValues, VALUE_SCHEMA } from './values/configured.ts';
import type { ValueDefinition } from './values/value.ts';

export const OWN_SCREEN_SCHEMA = defineSchema({
  help: 'A screen of your own.',
  keys: {
    Active: { type: 'boolean', default: true, help: 'Show the screen.' },
    Title: { type: 'string', help: 'The title. It is left out if the lines need all the rows.' },
    Line: { type: 'string', list: true, help: 'One row.' },
    ShowIf: { type: 'string', list: true, help: 'Show the screen only while this is true.' },
    AlertIf: { type: 'string', list: true, help: 'Show the screen before all others while this is true.' },
  },
});

/** The `[Screen.NAME]` and `[Value.NAME]` sections of a config. */
export class OwnSections {
  readonly screens: OwnScreenConfig[] = [];
  /** By name. One with a mistake has no definition. */
  readonly values = new Map<string, ValueDefinition | undefined>();
  /** The built-in names that screens use, and where each first stands. */
  readonly builtInUses = new Map<string, Place>();
  readonly warnings: Problem[] = [];

  constructor(
    readonly settings: Settings,
    private readonly file: string,
  ) {
    const configured = new ConfiguredValues();
    this.readEach('Value', VALUE_SCHEMA, (name, config, section) => {
      if (!VALUE_NAME.test(name) || RESERVED_NAMES.includes(name)) {
        throw new Mistake('choose a name of letters, digits, _ and -, other than time and fill');
      }
      this.values.set(name, configured.define(name, placeOf(section, file), config, section));
    });
    this.readEach('Screen', OWN_SCREEN_SCHEMA, (name, { Active }, section) => {
      this.screens.push(this.readScreen(name, Active, section));
    });
  }

  private readEach<S extends SectionSchema>(
    kind: 'Value' | 'Screen',
    schema: S,
    read: (name: string, config: ConfigOf<S>, section: SectionEntries) => void,
  ): void {
    const prefix = `${kind.toLowerCase()}.`;
    for (const [heading, section] of this.settings) {
      if (!heading.startsWith(prefix)) continue;
      const name = heading.slice(prefix.length);
      if (kind === 'Value') this.values.set(name, undefined);
      const { config, problems } = resolveSection(this.settings, `${kind}.${name}`, schema);
      this.warnings.push(...problems.filter(({ fatal }) => !fatal));
      try {
        const fatal = problems.find((problem) => problem.fatal);
        if (fatal) throw new Mistake(fatal.message, fatal);
        read(name, config, section);
      } catch (error) {
        if (!(error instanceof Mistake)) throw error;
        const { file, line } = error.place ?? placeOf(section, this.file);
        this.warnings.push({
          file,
          line,
          kind: 'bad-value',
          message: `[${kind}.${name}] is off: ${error.message}`,
        });
      }
    }
  }

  private readScreen(name: string, active: boolean, section: SectionEntries): OwnScreenConfig {
    const template = (text: string, place: Place): Template => {
      const parsed = parseTemplate(text);
      for (const used of namesIn(parsed)) this.use(used, place);
      return parsed;
    };
    const condition = (text: string, place: Place): ScreenCondition => {
      const parsed = parseCondition(text);
      this.use(parsed.name, place);
      return parsed;
    };
    const [title] = parseEntries(section, 'Title', (text, place) => {
      const parsed = template(text, place);
      if (parsed.some(({ kind }) => kind === 'bar' || kind === 'graph')) {
        throw new Mistake('cannot hold a bar or a graph; put it in a Line');
      }
      return parsed;
    });
    const lines = parseEntries(section, 'Line', template);
    if (lines.length === 0) throw new Mistake('give it at least one Line');
    const showIf = parseEntries(section, 'ShowIf', condition);
    const alertIf = parseEntries(section, 'AlertIf', condition);
    return { name, active, title: title?.length ? title : undefined, lines, showIf, alertIf };
  }

  private use(name: string, place: Place): void {
    if (this.values.get(name)) return;
    if (this.values.has(name)) throw new Mistake(`uses [Value.${name}], which is off`);
    if (!groupOf(name)) {
      const known = [...this.values.keys(), ...builtInNamesLike(name), ...RESERVED_NAMES];
      throw new Mistake(
        `has the unknown name "${name}"${didYouMean(name, known) || '; see lcdproc --values'}`,
      );
    }
    if (!this.builtInUses.has(name)) this.builtInUses.set(name, place);
  }
}
