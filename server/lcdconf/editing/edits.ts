// Validates and applies what `set`, `unset` and `import` ask for.
import { isCurrent } from '../../../shared/config/schema.ts';
import { badValueMessage, formatValue, parseValue } from '../../../shared/config/values.ts';
import { ConfigError, errorMessage, isConfigError } from '../../../shared/errors.ts';
import { serverSchema } from '../../config/schemas.ts';
import { check } from '../checking/check.ts';
import type { ConfigFiles } from '../reading/config-files.ts';
import type { Finding } from '../checking/finding.ts';
import {
  type Key,
  defaultText,
  entriesOf,
  keyOf,
  kindOf,
  pathOf,
  splitPath,
  unknownKeyMessage,
} from '../reading/keys.ts';
import { requireSection, sameName } from '../reading/sections.ts';

export interface Edit {
  readonly section: string;
  readonly key: string;
  /** None unset the key. */
  readonly values: readonly string[];
  /** The values go after those that are in effect. */
  readonly append?: boolean;
}

/** Several mistakes, to be shown a line each. */
export class Refusal extends ConfigError {
  constructor(readonly reasons: readonly string[]) {
    super(reasons.join('; '));
  }
}

/** Reads `section.Key=value` and `section.Key+=value`. Those of one key add up to a list. */
export function parseAssignments(assignments: readonly string[]): Edit[] {
  const edits = new Map<string, Edit>();
  for (const assignment of assignments) {
    const [, path, plus, value = ''] = /^([^=]+?)(\+?)=(.*)$/s.exec(assignment) ?? [];
    if (path === undefined) throw new ConfigError(`"${assignment}" has no value; write section.Key=value`);
    const earlier = edits.get(path.toLowerCase());
    const edit = earlier ?? { ...splitPath(path), values: [], append: plus === '+' };
    edits.set(path.toLowerCase(), { ...edit, values: [...edit.values, value] });
  }
  return [...edits.values()];
}

/** Whether a file can hold the names and values at all. */
function syntaxRefusal({ section, key, values }: Edit): string | undefined {
  if (/^\s|\s$|[\p{Cc}\p{Cf}\p{Cs}[\]]|^$/u.test(section)) return `"${section}" cannot be a section's name`;
  if (!/^(?!\[)[^\s\p{Cc}\p{Cf}\p{Cs}#;=]+$/u.test(key)) return `"${key}" cannot be a key's name`;
  return values.some((value) => /[\0\p{Cs}]/u.test(value))
    ? `the value of ${section}.${key} is not text`
    : undefined;
}

export function valueRefusal(key: Key, value: string): string | undefined {
  if (!key.spec || parseValue(key.spec, value) !== undefined) return undefined;
  return badValueMessage(pathOf(key), key.spec, value);
}

/** The value as typed, but for the liberties that LCDproc's own server would not read. */
export function storedForm(key: Key, value: string): string {
  if (kindOf(key)) return value;
  const { spec } = key;
  const parsed = spec && parseValue(spec, value);
  if (!spec || parsed === undefined || spec.type === 'string') return value.normalize();
  const listed = spec.type === 'choice' && sameName(formatValue(parsed), value.trim());
  return spec.type === 'size' || listed ? formatValue(parsed) : value.trim();
}

export function applyEdit(configuration: ConfigFiles, key: Key, edit: Edit): ConfigFiles {
  const { section, name, spec } = key;
  const values = edit.values.map((value) => storedForm(key, value));
  if (edit.append) {
    const written = entriesOf(key, configuration).map(({ value }) => value);
    values.unshift(...(written.length > 0 ? written : [defaultText(spec) ?? []].flat()));
  }
  const [only, second] = values;
  return spec && !spec.list && only !== undefined && second === undefined
    ? configuration.withValue(section.name, name, only, kindOf(key))
    : configuration.withValues(section.name, name, values, kindOf(key));
}

function keyRefusal(key: Key, { values, append }: Edit): string | undefined {
  const { spec } = key;
  if (!spec) return key.section.schema.open ? undefined : unknownKeyMessage(key);
  if (!isCurrent(spec) && spec.status !== 'ignored') {
    return `${pathOf(key)} is ${spec.replacedBy ? `deprecated; set ${spec.replacedBy}` : `obsolete. ${spec.help}`}`;
  }
  return !spec.list && (append || values.length > 1)
    ? `${pathOf(key)} is no list; give it one value, with =`
    : undefined;
}

function refusalsOf(key: Key, edit: Edit, before: ConfigFiles): (string | undefined)[] {
  if (edit.values.length === 0) {
    const present = before.entries(edit.section, edit.key).length > 0;
    return present || key.spec || key.section.schema.open ? [] : [unknownKeyMessage(key)];
  }
  if (sameName(key.name, 'File') && key.section.failure !== undefined) return [key.section.failure];
  const wrongKey = keyRefusal(key, edit);
  return wrongKey === undefined ? edit.values.map((value) => valueRefusal(key, value)) : [wrongKey];
}

/** What `check` says after a change and did not say before. */
export async function newFindings(before: ConfigFiles, after: ConfigFiles): Promise<Finding[]> {
  const known = new Set((await check(before)).map(({ message }) => message));
  return (await check(after)).filter(({ message }) => !known.has(message));
}

/** The edits with no regard to schemas. Which schema a section has may depend on them. */
export function draftOf(configuration: ConfigFiles, edits: readonly Edit[]): ConfigFiles {
  const malformed = edits.flatMap((edit) => syntaxRefusal(edit) ?? []);
  if (malformed.length > 0) throw new Refusal(malformed);
  return edits.reduce((draft, { section, key, values, append }) => {
    const kept = append ? draft.entries(section, key).map(({ value }) => value) : [];
    // Paths decide which driver is found, so they must be replaced whole.
    return draft.withValues(section, key, [...kept, ...values], 'path');
  }, configuration);
}

/** LCDproc's own server makes a file name of a driver's name, so there its case counts. */
function withDriversSpelt({ spec }: Key, edit: Edit, { sources }: ConfigFiles): Edit {
  if (spec !== serverSchema.keys.Driver) return edit;
  const names = sources.builtins.names();
  return {
    ...edit,
    values: edit.values.map((value) => names.find((name) => sameName(name, value)) ?? value),
  };
}

/** Applies all the edits, or throws a Refusal that names every mistake. */
export async function applyEdits(before: ConfigFiles, edits: readonly Edit[]): Promise<ConfigFiles> {
  const draft = draftOf(before, edits);
  const present = before.headers().map(({ name }) => name);
  const reasons: (string | undefined)[] = [];
  let after = before;
  for (const edit of edits) {
    try {
      const key = keyOf(await requireSection(edit.section, draft, present), edit.key);
      reasons.push(...refusalsOf(key, edit, before));
      after = applyEdit(after, key, withDriversSpelt(key, edit, before));
    } catch (error) {
      if (!isConfigError(error)) throw error;
      reasons.push(errorMessage(error));
    }
  }
  // Whether a driver or a user exists is beyond a schema.
  for (const finding of await check(after)) {
    const line = after.lineAt(finding);
    if (line?.syntax.kind !== 'entry' || !['unknown-driver', 'unknown-user'].includes(finding.kind)) continue;
    const { key, value } = line.syntax;
    if (edits.some((edit) => sameName(edit.key, key) && edit.values.includes(value)))
      reasons.push(finding.message);
  }
  const refusals = [...new Set(reasons.filter((reason) => reason !== undefined))];
  if (refusals.length > 0) throw new Refusal(refusals);
  return after;
}
