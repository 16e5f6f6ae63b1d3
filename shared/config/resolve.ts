import { didYouMean } from '../nearest.ts';
import type { Problem } from './problem.ts';
import { type ConfigOf, type KeySpec, type SectionSchema, findKey } from './schema.ts';
import { type Entry, type Settings, sectionOf } from './settings.ts';
import { type Value, defaultValue, describeAllowed, formatValue, parseValue } from './values.ts';

export interface Resolved<S extends SectionSchema> {
  readonly config: ConfigOf<S>;
  readonly problems: Problem[];
}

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

function readEntry(spec: KeySpec, entry: Entry, problems: Problem[]): Value | undefined {
  if (entry.guessedEncoding) {
    const message = `${entry.key} is not UTF-8, so it is read as ISO-8859-1 ("${entry.value}"); if that is wrong, save the file as UTF-8`;
    problems.push(problemAt(entry, 'encoding', message));
  }
  const value = parseValue(spec, entry.value);
  if (value !== undefined) return value;
  const message = `${entry.key} must be ${describeAllowed(spec)}, not "${entry.value.slice(0, 80)}"`;
  const fallback = spec.strict || spec.list ? undefined : defaultValue(spec);
  problems.push({
    ...problemAt(entry, 'bad-value', message),
    fatal: spec.strict,
    fallback: fallback === undefined ? undefined : formatValue(fallback),
  });
  return undefined;
}

/** Types a section by its schema. What is missing or bad gets its default. */
export function resolveSection<S extends SectionSchema>(
  settings: Settings,
  name: string,
  schema: S,
): Resolved<S> {
  const keys = Object.entries(schema.keys);
  const config = Object.fromEntries(keys.map(([key, spec]) => [key, emptySlot(key, spec)]));
  const currentNames = keys
    .filter(([, spec]) => (spec.status ?? 'current') === 'current')
    .map(([key]) => key);
  const problems: Problem[] = [];

  for (const entries of sectionOf(settings, name).values()) {
    const [first, ...repeats] = entries;
    if (!first) continue;
    const declared = findKey(schema, first.key);
    if (!declared) {
      if (schema.open) continue;
      const message = `unknown key ${first.key} in [${name}]${didYouMean(first.key, currentNames)}`;
      problems.push(problemAt(first, 'unknown-key', message));
      continue;
    }
    const { spec, suffix } = declared;
    if ((spec.status ?? 'current') !== 'current') {
      problems.push(...retiredKeyProblems(spec, first));
    } else if (spec.list) {
      const values = entries.flatMap((entry) => readEntry(spec, entry, problems) ?? []);
      if (values.length > 0) config[declared.name] = values;
    } else {
      const value = readEntry(spec, first, problems);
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
