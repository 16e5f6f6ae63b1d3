// `export` and `import`: sections as objects, keys as values or lists of them.
import { readRawText, decodePiece } from '../../../shared/config/encoding.ts';
import { resolveSection } from '../../../shared/config/resolve.ts';
import { parseValue } from '../../../shared/config/values.ts';
import { ConfigError, errorMessage } from '../../../shared/errors.ts';
import type { ConfigFiles } from '../reading/config-files.ts';
import { type Edit, Refusal, applyEdit, draftOf, newFindings } from './edits.ts';
import { type Finding, findingAt, severityOf } from '../checking/finding.ts';
import { type Key, entriesOf, keyOf, keysSetIn, pathOf, sameValue } from '../reading/keys.ts';
import { UNKNOWN_SCHEMA, sameName, sectionsInFile, sectionsInUse } from '../reading/sections.ts';

/** Each key is an edit of the whole file. LCDproc's example, with every driver, has under 300. */
const MOST_KEYS = 2000;

type Scalar = string | number | boolean;

/** An address such as 0x27 stays text, so that it comes back as it was written. */
function typed({ spec }: Key, text: string): Scalar {
  const value = spec && parseValue(spec, text);
  return typeof value === 'boolean' || (typeof value === 'number' && String(value) === text) ? value : text;
}

/** The values that count: for a key that is no list, the first. */
function writtenValues(key: Key, configuration: ConfigFiles): string[] {
  const values = entriesOf(key, configuration).map(({ value }) => value);
  return key.spec && !key.spec.list ? values.slice(0, 1) : values;
}

export async function exportJson(configuration: ConfigFiles): Promise<string> {
  const sections = (await sectionsInFile(configuration)).flatMap((section) => {
    const keys = keysSetIn(section, configuration).map((key) => {
      const values = writtenValues(key, configuration).map((text) => typed(key, text));
      return [key.name, key.spec?.list || values.length > 1 ? values : values[0]] as const;
    });
    return keys.length === 0 ? [] : [[section.name, Object.fromEntries(keys)] as const];
  });
  // JSON.stringify escapes only the controls below a space, and terminals obey the others too.
  return JSON.stringify(Object.fromEntries(sections), undefined, 2).replace(
    /[\x7f-\x9f]/g,
    (control) => `\\u00${control.charCodeAt(0).toString(16)}`,
  );
}

function membersOf(value: unknown, what: string): [string, unknown][] {
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return Object.entries(value);
  throw new ConfigError(`${what} must be an object, as in {"server": {"Port": 13666}}`);
}

function textOf(value: unknown, path: string): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'string' || typeof value === 'number') return String(value);
  throw new ConfigError(`${path} must be text, a number, true, false, a list of those, or null`);
}

export function parseJson(bytes: Buffer, source: string): Edit[] {
  const raw = readRawText(bytes);
  const { text, guessed } = decodePiece(raw.text, raw.encoding);
  if (guessed) throw new ConfigError(`${source} is not UTF-8; save it as that`);
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    // The parser quotes the text near the fault, which may be a secret.
    const cause = errorMessage(error).replace(/, (\.\.\.)?".*/s, '');
    throw new ConfigError(`${source} is not JSON: ${cause}`);
  }
  const edits = membersOf(data, source).flatMap(([section, keys]) =>
    membersOf(keys, `${source}: ${section}`).map(([key, value]) => {
      const values: unknown[] = value === null ? [] : [value].flat();
      const texts = values.map((item) => textOf(item, `${source}: ${section}.${key}`));
      return { section: section.normalize(), key: key.normalize(), values: texts };
    }),
  );
  if (edits.length > MOST_KEYS)
    throw new ConfigError(`${source} has more than the limit of ${MOST_KEYS} keys`);
  return edits;
}

/**
 * Real files have dead keys and sections of drivers that are not installed, and their export must come back.
 * So this refuses not what `set` refuses, but what would give `check` a new error.
 */
export async function importEdits(before: ConfigFiles, edits: readonly Edit[]): Promise<ConfigFiles> {
  const sections = await sectionsInFile(draftOf(before, edits));
  const after = edits.reduce((configuration, edit) => {
    const section = sections.find(({ name }) => sameName(name, edit.section));
    const key = keyOf(section ?? { name: edit.section, schema: UNKNOWN_SCHEMA }, edit.key);
    if (key.spec && !key.spec.list && edit.values.length > 1)
      throw new ConfigError(`${pathOf(key)} is no list; give it one value`);
    const present = writtenValues(key, configuration);
    const same = (value: string, index: number): boolean => sameValue(key.spec, value, present[index] ?? '');
    const unchanged = present.length === edit.values.length && edit.values.every(same);
    return unchanged ? configuration : applyEdit(configuration, key, edit);
  }, before);
  const errors = (await newFindings(before, after)).filter((finding) => severityOf(finding) === 'error');
  if (errors.length > 0)
    throw new Refusal(
      errors.map((error) => `[${after.lineAt(error)?.section ?? 'server'}] ${error.message}`),
    );
  return after;
}

/** The bad values that an import brought into sections that `check` does not look at. */
export async function dormantFindings(before: ConfigFiles, after: ConfigFiles): Promise<Finding[]> {
  const inUse = await sectionsInUse(after);
  const unused = (await sectionsInFile(after)).filter(
    ({ name }) => !inUse.some((used) => sameName(used.name, name)),
  );
  return unused.flatMap(({ name, schema }) => {
    const [old = [], now = []] = [before, after].map(
      ({ settings }) => resolveSection(settings, name, schema).problems,
    );
    return now
      .filter(({ kind, message }) => kind === 'bad-value' && !old.some((known) => known.message === message))
      .map((problem) => findingAt(problem, 'doubtful', `${problem.message}; [${name}] is not in use`));
  });
}
