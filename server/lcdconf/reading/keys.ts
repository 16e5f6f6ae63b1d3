import { cModuleKeyKind } from '../../../shared/config/c-module-keys.ts';
import { ignoringSetting, specIn } from '../../../shared/config/resolve.ts';
import {
  type KeySpec,
  type TextKind,
  conditionsOf,
  findKey,
  isCurrent,
  textKindOf,
} from '../../../shared/config/schema.ts';
import { type Entry, readAs, sectionOf } from '../../../shared/config/settings.ts';
import { formatValue, parseValue } from '../../../shared/config/values.ts';
import { ConfigError } from '../../../shared/errors.ts';
import { didYouMean } from '../../../shared/nearest.ts';
import { serverSchema } from '../../config/schemas.ts';
import type { ConfigFiles, DriverSources } from './config-files.ts';
import { type KnownSection, coreSections, sameName } from './sections.ts';

/** A key of a section. It has no `spec` if the section's schema does not declare it. */
export interface Key {
  readonly section: KnownSection;
  readonly name: string;
  readonly spec?: KeySpec;
}

export const pathOf = ({ section, name }: Key): string => `${section.name}.${name}`;

/** Splits `section.Key`. A section may have dots in its name, and a dot is a key that [keys] can rename. */
export function splitPath(path: string): { section: string; key: string } {
  const dot = path.lastIndexOf('.', path.length - 2);
  if (dot > 0) return { section: path.slice(0, dot), key: path.slice(dot + 1) };
  const example = coreKey(path);
  throw new ConfigError(
    `"${path}" is no key; write section.Key, such as ${example ? pathOf(example) : 'server.Port'}`,
  );
}

export function keyOf(section: KnownSection, typed: string): Key {
  const declared = findKey(section.schema, typed);
  if (!declared) return { section, name: typed };
  const stem = declared.name.slice(0, -1);
  const name = declared.suffix === undefined ? declared.name : stem + typed.slice(stem.length);
  return { section, name, spec: declared.spec };
}

/** A key that no schema declares may be a C module's. */
export function kindOf({ name, spec }: Key): TextKind | undefined {
  return spec ? textKindOf(spec) : cModuleKeyKind(name);
}

/** The lines that set a key, with their values as the server reads them. */
export function entriesOf(key: Key, configuration: ConfigFiles): Entry[] {
  return configuration.entries(key.section.name, key.name).map((entry) => readAs(entry, kindOf(key)));
}

export function currentKeys(section: KnownSection): Required<Key>[] {
  const declared = Object.entries(section.schema.keys).map(([name, spec]) => ({ section, name, spec }));
  return declared.filter(({ spec }) => isCurrent(spec));
}

/** The key of this name in a section that belongs to no driver. */
export function coreKey(name: string): Key | undefined {
  return coreSections()
    .flatMap(currentKeys)
    .find((key) => sameName(key.name, name));
}

export function unknownKeyMessage({ section, name }: Key): string {
  const known = currentKeys(section).map((key) => key.name);
  const hint = didYouMean(name, known) || `; see lcdconf describe ${section.name}`;
  return `unknown key ${name} in [${section.name}]${hint}`;
}

/** The keys that the files set in a section, in their order. */
export function keysSetIn(section: KnownSection, { settings }: ConfigFiles): Key[] {
  return [...sectionOf(settings, section.name).values()].flatMap(([first]) =>
    first ? keyOf(section, first.key) : [],
  );
}

export function defaultText(spec: KeySpec | undefined): string | undefined {
  if (spec?.default === undefined) return undefined;
  return typeof spec.default === 'boolean' ? formatValue(spec.default) : String(spec.default);
}

/** A key's default, given the other keys of its section. */
export function defaultOf({ section, spec }: Key, { settings }: ConfigFiles): string | undefined {
  return defaultText(spec && specIn(sectionOf(settings, section.name), section.schema, spec));
}

/** Whether two spellings, such as `on` and `yes`, mean the same. */
export function sameValue(spec: KeySpec | undefined, a: string, b: string): boolean {
  const [first, second] = [a, b].map((text) => spec && parseValue(spec, text));
  return first === undefined || second === undefined ? a === b : formatValue(first) === formatValue(second);
}

/** What the server would use, as it is spelled in the file. An undeclared key gives all its values. */
export function valuesInEffect({ section, name, spec }: Key, configuration: ConfigFiles): string[] {
  const written = entriesOf({ section, name, spec }, configuration).map(({ value }) => value);
  if (!spec) return written;
  const counted = spec.list ? written : written.slice(0, 1);
  const floor = spec.type === 'number' ? spec.floor : undefined;
  const good = counted
    .filter((value) => parseValue(spec, value) !== undefined)
    .map((value) => (floor !== undefined && Number(value) < floor ? String(floor) : value));
  return good.length > 0 ? good : [defaultOf({ section, name, spec }, configuration) ?? []].flat();
}

/** The other key's value for which this key counts for nothing, as `Key=value`, if that is so. */
export function ignoredBecause({ section, spec }: Key, configuration: ConfigFiles): string | undefined {
  return spec && ignoringSetting(sectionOf(configuration.settings, section.name), section.schema, spec);
}

/** The driver needs a value for the key, and has none. */
export function isLacking(key: Key, configuration: ConfigFiles): boolean {
  const needed = key.spec?.required === true && ignoredBecause(key, configuration) === undefined;
  return needed && valuesInEffect(key, configuration).length === 0;
}

/** The values that are known to suit a key. For a key that is free text, there may be others. */
export function suggestedValues({ section, name, spec }: Key, sources: DriverSources): readonly string[] {
  if (spec === serverSchema.keys.Driver) return sources.builtins.names();
  switch (spec?.type) {
    case 'boolean':
      return ['yes', 'no'];
    case 'three-way':
      return ['on', 'off', spec.third];
    case 'choice':
      return spec.values;
    case 'integer':
      return spec.oneOf?.map(String) ?? [];
    default: {
      const conditions = Object.values(section.schema.keys).flatMap(conditionsOf);
      return [...new Set(conditions.flatMap((condition) => (condition.key === name ? condition.is : [])))];
    }
  }
}
