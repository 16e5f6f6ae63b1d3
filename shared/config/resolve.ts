import { didYouMean } from '../nearest.ts';
import { quotingMessage } from './exact-value.ts';
import type { Problem } from './problem.ts';
import {
  type ConfigOf,
  type KeySpec,
  type SectionSchema,
  type TextKind,
  conditionsOf,
  findKey,
  isCurrent,
  textKindOf,
} from './schema.ts';
import { type Entry, type SectionEntries, type Settings, readAs, sectionOf } from './settings.ts';
import { type Value, badValueMessage, defaultValue, formatValue, parseValue } from './values.ts';

export interface Resolved<S extends SectionSchema> {
  readonly config: ConfigOf<S>;
  readonly problems: Problem[];
}

/** Finding the nearest name is slow, and a section with more mistakes than this has no typing slips. */
const MOST_HINTS = 100;

type Slot = Value | Value[] | Map<string, Value> | undefined;

function problemAt({ file, line }: Entry, kind: Problem['kind'], message: string): Problem {
  return { file, line, kind, message };
}

function emptySlot(name: string, spec: KeySpec): Slot {
  if (name.endsWith('*')) return new Map();
  const value = defaultValue(spec);
  if (!spec.list) return value;
  return value === undefined ? [] : [value];
}

function retiredKeyProblems(spec: KeySpec, entry: Entry): Problem[] {
  if (spec.status === 'ignored') return [];
  const advice = spec.replacedBy
    ? `deprecated and has no effect; use ${spec.replacedBy}`
    : 'obsolete and has no effect';
  return [problemAt(entry, 'no-effect', `${entry.key} is ${advice}`)];
}

/** What the user must hear of how an entry was read: a guess at its code page, or quotes that it lacks. */
export function readingProblems(entry: Entry, kind: TextKind | undefined): Problem[] {
  const { key, value, guessedEncoding, quotingFault } = entry;
  const problems: Problem[] = [];
  if (guessedEncoding) {
    const shown = kind === 'secret' ? '' : ` ("${value}")`;
    const message = `${key} is not UTF-8, so it is read as ISO-8859-1${shown}; if that is wrong, save the file as UTF-8`;
    problems.push(problemAt(entry, 'encoding', message));
  }
  if (quotingFault && kind) {
    const { refused } = quotingFault;
    const message = quotingMessage(key, value, kind, quotingFault);
    problems.push({ ...problemAt(entry, refused ? 'bad-value' : 'unquoted', message), fatal: refused });
  }
  return problems;
}

function readEntry(spec: KeySpec, written: Entry, problems: Problem[]): Value | undefined {
  const kind = textKindOf(spec);
  const entry = readAs(written, kind);
  problems.push(...readingProblems(entry, kind));
  if (entry.quotingFault?.refused) return undefined;
  const value = parseValue(spec, entry.value);
  if (value !== undefined) return value;
  const message = badValueMessage(entry.key, spec, entry.value);
  const fallback = spec.strict || spec.list ? undefined : defaultValue(spec);
  problems.push({
    ...problemAt(entry, 'bad-value', message),
    fatal: spec.strict,
    fallback: fallback === undefined ? undefined : formatValue(fallback),
  });
  return undefined;
}

/** The value in effect of a key that others depend on. */
function deciderValue(section: SectionEntries, schema: SectionSchema, key: string): string {
  const spec = findKey(schema, key)?.spec;
  const written = section.get(key.toLowerCase())?.[0]?.value;
  const value =
    spec && ((written === undefined ? undefined : parseValue(spec, written)) ?? defaultValue(spec));
  return value === undefined ? '' : formatValue(value);
}

/** The `Key=value` with which a key counts for nothing, if there is one. */
export function ignoringSetting(
  section: SectionEntries,
  schema: SectionSchema,
  spec: KeySpec,
): string | undefined {
  for (const { key, is } of conditionsOf(spec)) {
    const value = deciderValue(section, schema, key);
    if (!is.some((one) => one.toLowerCase() === value.toLowerCase())) return `${key}=${value}`;
  }
  return undefined;
}

/** A key's declaration, with the default that the section's other keys give it. */
export function specIn(section: SectionEntries, schema: SectionSchema, spec: KeySpec): KeySpec {
  if (!spec.defaultBy) return spec;
  const { key, values } = spec.defaultBy;
  const decider = deciderValue(section, schema, key).toLowerCase();
  return Object.hasOwn(values, decider) ? { ...spec, default: values[decider] } : spec;
}

/** Types a section by its schema. What is missing or bad gets its default. */
export function resolveSection<S extends SectionSchema>(
  settings: Settings,
  name: string,
  schema: S,
): Resolved<S> {
  const section = sectionOf(settings, name);
  const keys = Object.entries(schema.keys);
  const config = Object.fromEntries(
    keys.map(([key, spec]) => [key, emptySlot(key, specIn(section, schema, spec))]),
  );
  const currentNames = keys.filter(([, spec]) => isCurrent(spec)).map(([key]) => key);
  const problems: Problem[] = [];

  for (const entries of section.values()) {
    const [first, ...repeats] = entries;
    if (!first) continue;
    const declared = findKey(schema, first.key);
    if (!declared) {
      if (schema.open) continue;
      const hint = problems.length < MOST_HINTS ? didYouMean(first.key, currentNames) : '';
      const message = `unknown key ${first.key} in [${name}]${hint}`;
      problems.push(problemAt(first, 'unknown-key', message));
      continue;
    }
    const { suffix } = declared;
    const spec = specIn(section, schema, declared.spec);
    // What is left over from another connection, such as a parallel port's address, is no mistake.
    const complaints = ignoringSetting(section, schema, spec) === undefined ? problems : [];
    if (!isCurrent(spec)) {
      problems.push(...retiredKeyProblems(spec, first));
    } else if (spec.list) {
      const values = entries.flatMap((entry) => readEntry(spec, entry, complaints) ?? []);
      if (values.length > 0) config[declared.name] = values;
    } else {
      const value = readEntry(spec, first, complaints);
      const slot = config[declared.name];
      if (value !== undefined && slot instanceof Map) slot.set(suffix ?? '', value);
      else config[declared.name] = value ?? slot;
      for (const repeat of repeats) {
        const where = first.line === undefined ? '' : `, on line ${first.line},`;
        problems.push(
          problemAt(repeat, 'repeated-key', `${repeat.key} has no effect here: its first value${where} wins`),
        );
      }
    }
  }
  return { config: config as ConfigOf<S>, problems };
}
