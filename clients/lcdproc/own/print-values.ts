import { type Clock, sleep } from '../../../shared/clock.ts';
import { formatPlace } from '../../../shared/config/problem.ts';
import { didYouMean } from '../../../shared/nearest.ts';
import { escapeControls } from '../../../shared/printable.ts';
import type { Machine } from '../sources/machine.ts';
import type { OwnSections } from './config.ts';
import { valueText } from './value-text.ts';
import { GROUPS, type NamedValues } from './values/built-in-groups.ts';
import { ValueStore } from './values/store.ts';

/** Speeds and processor use need two readings. */
const BETWEEN_READINGS_MS = 500;

type Row = readonly [name: string, text: string];

async function builtInRows(sections: OwnSections, machine: Machine, clock: Clock): Promise<Row[]> {
  const groups = GROUPS.map(async (group): Promise<Row[]> => {
    const readGroup = group.open(machine, clock, sections.settings);
    let values: NamedValues;
    try {
      await readGroup();
      await sleep(clock, BETWEEN_READINGS_MS);
      values = await readGroup();
    } catch {
      values = group.names.filter((name) => !name.includes('*')).map((name) => [name, undefined]);
    }
    return values.map(([name, value]) => [name, valueText(value, 'plain', group.decimals)]);
  });
  return (await Promise.all(groups)).flat().filter(([name]) => !sections.values.has(name));
}

async function configuredRows(
  sections: OwnSections,
  clock: Clock,
  warn: (text: string) => void,
): Promise<Row[]> {
  const definitions = [...sections.values.values()].filter((definition) => definition !== undefined);
  const store = new ValueStore(definitions, clock, warn);
  await Promise.all(definitions.map(({ name }) => new Promise<void>((done) => store.watch([name], done))));
  store.stop();
  return [...sections.values].map(([name, definition]) => [
    name,
    valueText(definition && store.get(name).value, 'plain'),
  ]);
}

/** What `lcdproc --values` prints: a line for each name, with its present value. */
export async function listValues(
  sections: OwnSections,
  machine: Machine,
  clock: Clock,
  warn: (message: string) => void,
): Promise<string> {
  const rows = (
    await Promise.all([builtInRows(sections, machine, clock), configuredRows(sections, clock, warn)])
  ).flat();
  const known = rows.map(([name]) => name);
  for (const [name, place] of sections.builtInUses) {
    if (known.includes(name)) continue;
    warn(`${formatPlace(place)}: this computer has no value "${name}"${didYouMean(name, known)}`);
  }
  const width = Math.max(...rows.map(([name]) => name.length));
  return rows.map(([name, text]) => `${escapeControls(`${name.padEnd(width)}  ${text}`)}\n`).join('');
}
