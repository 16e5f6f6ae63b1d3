// Brings a file of an older release up to date, by the rules in the schemas.
import type { Place } from '../../../shared/config/problem.ts';
import type { KeySpec, Successor } from '../../../shared/config/schema.ts';
import { parseValue } from '../../../shared/config/values.ts';
import { serverSchema } from '../../config/schemas.ts';
import type { ConfigFiles } from '../reading/config-files.ts';
import {
  commentOut,
  commentOutSection,
  renameKey,
  renameSection,
  replaceValue,
} from '../../../shared/config/edit-document.ts';
import { type Key, entriesOf, keyOf, keysSetIn } from '../reading/keys.ts';
import { driverNames, sameName, sectionsInUse } from '../reading/sections.ts';

export interface Migration {
  readonly configuration: ConfigFiles;
  /** What was done, in words. */
  readonly steps: readonly (Place & { message: string })[];
}

function replacementOf(spec: KeySpec | undefined, value: string): Successor | undefined {
  const rules = spec?.replacedValues ?? {};
  return Object.hasOwn(rules, value.toLowerCase()) ? rules[value.toLowerCase()] : undefined;
}

/** With `File=`, a driver's name is no more than that of its section. */
export function successorOf(driver: string, configuration: ConfigFiles): Successor | undefined {
  if (configuration.entries(driver, 'File').length > 0) return undefined;
  return replacementOf(serverSchema.keys.Driver, driver);
}

function replaceDriver(configuration: ConfigFiles, old: string, successor: Successor): ConfigFiles {
  const withKeys = (base: ConfigFiles, section: string, keys = successor.keys): ConfigFiles =>
    Object.entries(keys ?? {}).reduce((next, [key, value]) => next.withValue(section, key, value), base);
  const names = driverNames(configuration);
  if (names.some((name) => sameName(name, successor.value))) {
    // Another display has the successor's section, so this one keeps its own.
    return withKeys(configuration, old, { File: successor.value, ...successor.keys });
  }
  const drivers = configuration.entries('server', 'Driver').map(({ value }) => value);
  const renamed = configuration
    // An unused section of the successor is an example, whose values would mix with the real ones.
    .mapDocuments((document) =>
      renameSection(commentOutSection(document, successor.value), old, successor.value),
    )
    .withValues(
      'server',
      'Driver',
      drivers.map((name) => (sameName(name, old) ? successor.value : name)),
    );
  return withKeys(renamed, successor.value);
}

/** Mends the first line of a key, if it needs it. Lines keep their numbers. */
function migrateKey({ section, name, spec }: Key, configuration: ConfigFiles): Migration | undefined {
  const entries = entriesOf({ section, name, spec }, configuration);
  const done = (
    place: Place,
    message: string,
    change: Parameters<ConfigFiles['editLine']>[1],
  ): Migration => ({
    configuration: configuration.editLine(place, change),
    steps: [{ file: place.file, line: place.line, message }],
  });
  const [first] = entries;
  if (!first || !spec) return undefined;
  if (spec.status === 'obsolete')
    return done(first, `commented out ${first.key}, which is obsolete`, commentOut);
  if (spec.status === 'deprecated') {
    const heir = keyOf(section, spec.replacedBy ?? '');
    const vacant = configuration.entries(section.name, heir.name).length === 0;
    if (vacant && heir.spec && parseValue(heir.spec, first.value) !== undefined) {
      return done(first, `renamed ${first.key} to ${heir.name}`, (document, at) =>
        renameKey(document, at, heir.name),
      );
    }
    return done(first, `commented out ${first.key}, as ${heir.name} has taken its place`, commentOut);
  }
  // A driver's section moves with its name, which `replaceDriver` sees to.
  if (spec === serverSchema.keys.Driver) return undefined;
  for (const entry of entries) {
    const value = replacementOf(spec, entry.value)?.value;
    if (value === undefined) continue;
    return done(entry, `changed ${entry.key} from ${entry.value} to ${value}`, (document, at) =>
      replaceValue(document, at, value),
    );
  }
  return undefined;
}

export async function migrate(original: ConfigFiles): Promise<Migration> {
  let configuration = original;
  const steps: Migration['steps'][number][] = [];
  for (const section of await sectionsInUse(original)) {
    for (const key of keysSetIn(section, original)) {
      // Taking a line away may uncover another, further down or in an earlier file.
      for (let next = migrateKey(key, configuration); next; next = migrateKey(key, configuration)) {
        configuration = next.configuration;
        steps.push(...next.steps);
      }
    }
  }
  for (const { file, line, value } of original.entries('server', 'Driver')) {
    const successor = successorOf(value, configuration);
    if (!successor || !driverNames(configuration).some((name) => sameName(name, value))) continue;
    configuration = replaceDriver(configuration, value, successor);
    steps.push({ file, line, message: `replaced the driver ${value} with ${successor.value}` });
  }
  return { configuration, steps };
}
