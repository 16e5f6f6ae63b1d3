// What the editor's list shows. There is no terminal here.
import { check } from '../checking/check.ts';
import { type Finding, samePlace } from '../checking/finding.ts';
import { fullHelp } from '../commands/describe.ts';
import type { ConfigFiles } from '../reading/config-files.ts';
import {
  type Key,
  currentKeys,
  defaultOf,
  entriesOf,
  ignoredBecause,
  isLacking,
  keysSetIn,
  kindOf,
  pathOf,
  sameValue,
  valuesInEffect,
} from '../reading/keys.ts';
import { sameName, sectionsInUse } from '../reading/sections.ts';

export interface KeyRow {
  /** A name that ends in `*` stands for keys that are yet to be named. */
  readonly key: Key;
  readonly value: string;
  readonly help: string;
  readonly problems: readonly string[];
}

export interface KeyList {
  readonly rows: readonly KeyRow[];
  /** Those that belong to no row. */
  readonly otherFindings: readonly Finding[];
}

export const isFamily = ({ name }: Key): boolean => name.endsWith('*');

function valueText(key: Key, configuration: ConfigFiles): string {
  if (isFamily(key)) return '(add a key)';
  const written = entriesOf(key, configuration).map(({ value }) => value);
  const values = written.length > 0 ? written : valuesInEffect(key, configuration);
  const fallback = defaultOf(key, configuration);
  const [only, second] = values;
  if (only === undefined) return '(not set)';
  if (kindOf(key) === 'secret') return '(hidden)';
  const isDefault = second === undefined && fallback !== undefined && sameValue(key.spec, only, fallback);
  const unusedWith = ignoredBecause(key, configuration);
  return [
    values.map((value) => value || '""').join(', '),
    isDefault && '(default)',
    unusedWith && `(unused with ${unusedWith})`,
  ]
    .filter(Boolean)
    .join(' ');
}

export async function listKeys(configuration: ConfigFiles): Promise<KeyList> {
  const findings = new Set(await check(configuration));
  const keys = (await sectionsInUse(configuration)).flatMap((section): Key[] => {
    const declared = currentKeys(section);
    const others = keysSetIn(section, configuration).filter(
      (key) => !declared.some(({ name }) => sameName(name, key.name)),
    );
    return [...declared, ...others, ...(section.schema.open ? [{ section, name: '*' }] : [])];
  });
  const rows = keys.map((key): KeyRow => {
    const entries = entriesOf(key, configuration);
    const own = [...findings].filter((finding) => entries.some((entry) => samePlace(entry, finding)));
    for (const finding of own) findings.delete(finding);
    const problems = own.map(({ message }) => message);
    if (isLacking(key, configuration) && own.length === 0) problems.push('the driver needs a value');
    const help = key.spec ? fullHelp(key.spec) : key.section.schema.open ? key.section.schema.help : '';
    return { key, value: valueText(key, configuration), help, problems };
  });
  return { rows, otherFindings: [...findings] };
}

/** The rows that have every word. Those that have it in their name come first. */
export function searchRows(rows: readonly KeyRow[], term: string): KeyRow[] {
  const words = term.toLowerCase().split(/\s+/).filter(Boolean);
  const has = (text: string): boolean => words.every((word) => text.toLowerCase().includes(word));
  const rank = ({ key }: KeyRow): number => {
    if ([key.name, pathOf(key)].some((name) => sameName(name, term.trim()))) return 0;
    return has(pathOf(key)) ? 1 : 2;
  };
  return rows
    .filter(({ key, help, problems }) =>
      has([pathOf(key), help, ...problems.map((text) => `! ${text}`)].join(' ')),
    )
    .sort((a, b) => rank(a) - rank(b));
}
