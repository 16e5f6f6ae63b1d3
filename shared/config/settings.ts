import type { ConfigDocument } from './document.ts';
import { type QuotingFault, readExactValue } from './exact-value.ts';
import type { ValueSource } from './line-syntax.ts';
import type { Place } from './problem.ts';
import { TEXT_KINDS, type TextKind } from './schema.ts';

/** One `Key=value`, with the key as it was spelled. */
export interface Entry extends Place {
  readonly key: string;
  readonly value: string;
  readonly guessedEncoding?: boolean;
  /** The line in the file, for `readAs`. */
  readonly source?: ValueSource;
  readonly quotingFault?: QuotingFault | undefined;
}

/** The entry with the value that it has as a command, a path or a secret. */
export function readAs(entry: Entry, kind: TextKind | undefined): Entry {
  if (kind === undefined || !entry.source) return entry;
  const { value, guessedEncoding, quotingFault } = readExactValue(entry.source, kind);
  return { ...entry, value, guessedEncoding, quotingFault };
}

/** A section's entries by lower-case key, each key's in the order of the file. */
export type SectionEntries = ReadonlyMap<string, readonly Entry[]>;

/** What is set, untyped: the sections by lower-case name. */
export type Settings = ReadonlyMap<string, SectionEntries>;

export function settingsOf({ file, lines, encoding }: ConfigDocument): Settings {
  const settings = new Map<string, Map<string, Entry[]>>();
  lines.forEach(({ raw, syntax, section: name }, index) => {
    if (name === undefined) return;
    const section = settings.get(name) ?? new Map<string, Entry[]>();
    settings.set(name, section);
    if (syntax.kind !== 'entry') return;
    const { key, value, valueStart, guessedEncoding } = syntax;
    const entries = section.get(key.toLowerCase()) ?? [];
    section.set(key.toLowerCase(), entries);
    entries.push({
      file,
      line: index + 1,
      key,
      value,
      guessedEncoding,
      source: { raw, valueStart, encoding },
    });
  });
  return settings;
}

/** A key in a later layer replaces all of its earlier values. */
export function mergeSettings(layers: readonly Settings[]): Settings {
  const merged = new Map<string, Map<string, readonly Entry[]>>();
  for (const [name, section] of layers.flatMap((layer) => [...layer])) {
    const keys = merged.get(name) ?? new Map<string, readonly Entry[]>();
    merged.set(name, keys);
    for (const [key, entries] of section) keys.set(key, entries);
  }
  return merged;
}

/** A layer of one section, for settings that come from flags. */
export function sectionLayer(name: string, entries: readonly Entry[]): Settings {
  const section = new Map<string, Entry[]>();
  for (const entry of entries) {
    const key = entry.key.toLowerCase();
    section.set(key, [...(section.get(key) ?? []), entry]);
  }
  return new Map([[name.toLowerCase(), section]]);
}

export function sectionOf(settings: Settings, name: string): SectionEntries {
  return settings.get(name.toLowerCase()) ?? new Map();
}

/** Every value of a key, in order. Give the `kind` of a command, a path or a secret. */
export function valuesOf(settings: Settings, section: string, key: string, kind?: TextKind): string[] {
  return (sectionOf(settings, section).get(key.toLowerCase()) ?? []).map(
    (entry) => readAs(entry, kind).value,
  );
}

/** Whether a key has the same values in both, whatever kind of key it is. */
export function sameValues(a: Settings, b: Settings, section: string, key: string): boolean {
  const readings = (settings: Settings): string =>
    JSON.stringify([undefined, ...TEXT_KINDS].map((kind) => valuesOf(settings, section, key, kind)));
  return readings(a) === readings(b);
}
