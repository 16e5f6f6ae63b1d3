// The text of `describe`, `search` and `audit`.
import { formatPlace } from '../../../shared/config/problem.ts';
import { type KeySpec, type KeyStatus, conditionsOf, isCurrent } from '../../../shared/config/schema.ts';
import { describeAllowed } from '../../../shared/config/values.ts';
import { ConfigError } from '../../../shared/errors.ts';
import type { ConfigFiles } from '../reading/config-files.ts';
import { quoteValue } from '../../../shared/config/line-syntax.ts';
import {
  type Key,
  currentKeys,
  defaultOf,
  entriesOf,
  ignoredBecause,
  keyOf,
  keysSetIn,
  pathOf,
  sameValue,
  splitPath,
  unknownKeyMessage,
  valuesInEffect,
} from '../reading/keys.ts';
import {
  type KnownSection,
  builtinSection,
  requireSection,
  sameName,
  sectionsInFile,
  sectionsInUse,
  shippedSections,
} from '../reading/sections.ts';

const STATUS_NOTES: Readonly<Record<KeyStatus, string | undefined>> = {
  current: undefined,
  deprecated: 'Deprecated, and has no effect.',
  obsolete: 'Obsolete, and has no effect.',
  ignored: 'Accepted, and has no effect.',
};

/** A key's help, with what its schema says beyond its type. */
export function fullHelp(spec: KeySpec): string {
  const conditions = conditionsOf(spec).map(({ key, is }) => `${key}=${is.join(' or ')}`);
  const sentences = [
    STATUS_NOTES[spec.status ?? 'current'],
    spec.help,
    spec.replacedBy && `Use ${spec.replacedBy}.`,
    spec.required && !spec.defaultBy && 'Must be set.',
    spec.list && 'May be repeated.',
    conditions.length > 0 && `Only with ${conditions.join(', and ')}.`,
    spec.needsRestart && 'A change needs a restart.',
  ];
  return sentences.filter(Boolean).join(' ');
}

const listOf = (values: readonly string[]): string => values.map((value) => quoteValue(value)).join(' ');

function describeKey(key: Key, configuration: ConfigFiles): string[] {
  const { spec } = key;
  if (!spec)
    throw new ConfigError(
      key.section.schema.open
        ? `${pathOf(key)} has no description. ${key.section.schema.help}`
        : unknownKeyMessage(key),
    );
  const entries = entriesOf(key, configuration);
  return [
    pathOf(key),
    `  ${fullHelp(spec)}`,
    `  type:    ${describeAllowed(spec)}`,
    `  default: ${defaultOf(key, configuration) ?? 'none'}`,
    ...entries.map((entry) => `  set to:  ${quoteValue(entry.value)} (${formatPlace(entry)})`),
  ];
}

/** A built-in driver is described even where the file hands its section to a C module. */
async function sectionToDescribe(name: string, configuration: ConfigFiles): Promise<KnownSection> {
  const ownModule = configuration.entries(name, 'File').length === 0;
  const builtin = ownModule ? await builtinSection(name, configuration.sources) : undefined;
  return builtin ?? requireSection(name, configuration);
}

export async function describe(topic: string | undefined, configuration: ConfigFiles): Promise<string[]> {
  if (topic === undefined) {
    const sections = await shippedSections(configuration.sources);
    const width = Math.max(...sections.map(({ name }) => name.length));
    return sections.map(({ name, schema }) => `${name.padEnd(width)}  ${schema.help}`);
  }
  if (topic.includes('.')) {
    const { section, key } = splitPath(topic);
    return describeKey(keyOf(await sectionToDescribe(section, configuration), key), configuration);
  }
  const section = await sectionToDescribe(topic, configuration);
  const keys = currentKeys(section).flatMap((key) => ['', ...describeKey(key, configuration)]);
  return [`[${section.name}]`, `  ${section.schema.help}`, ...keys];
}

/** The keys that have a word in their name, their help or their values. */
export async function search(word: string, configuration: ConfigFiles): Promise<string[]> {
  const shipped = await shippedSections(configuration.sources);
  const others = (await sectionsInFile(configuration)).filter(
    ({ name }) => !shipped.some((section) => sameName(section.name, name)),
  );
  return [...shipped, ...others].flatMap((section) => {
    const declared = Object.keys(section.schema.keys).map((name) => ({
      section,
      name,
      spec: section.schema.keys[name],
    }));
    const undeclared = keysSetIn(section, configuration).filter(
      ({ name }) => !Object.hasOwn(section.schema.keys, name),
    );
    return [...declared, ...undeclared].flatMap((key) => {
      const written = entriesOf(key, configuration).map(({ value }) => value);
      const values = written.length > 0 ? written : valuesInEffect(key, configuration);
      const allowed = key.spec?.type === 'choice' ? key.spec.values : [];
      const texts = [pathOf(key), key.spec?.help ?? '', ...values, ...allowed];
      if (!texts.some((text) => text.toLowerCase().includes(word.toLowerCase()))) return [];
      const title = values.length > 0 ? `${pathOf(key)}=${listOf(values)}` : pathOf(key);
      return key.spec ? [title, `  ${fullHelp(key.spec)}`] : [title];
    });
  });
}

function auditKey(key: Key, configuration: ConfigFiles): string[] {
  const { section, spec } = key;
  const counts = spec
    ? isCurrent(spec) && ignoredBecause(key, configuration) === undefined
    : section.schema.open;
  const values = valuesInEffect(key, configuration);
  const fallback = defaultOf(key, configuration);
  const isDefault =
    fallback !== undefined && values.length === 1 && sameValue(spec, values[0] ?? '', fallback);
  const [entry] = configuration.entries(section.name, key.name);
  if (!entry || !counts || isDefault || values.length === 0) return [];
  const note = fallback === undefined ? '' : ` (default ${quoteValue(fallback)})`;
  return [`${formatPlace(entry)}: ${pathOf(key)}=${listOf(values)}${note}`];
}

/** The values in effect that are not the defaults, each with the line that sets it. */
export async function audit(configuration: ConfigFiles): Promise<string[]> {
  const keys = (await sectionsInUse(configuration)).flatMap((section) => keysSetIn(section, configuration));
  return keys.flatMap((key) => auditKey(key, configuration));
}
