// For a longer run: SEED=7 SEQUENCES=400 npm run jest -- tests/interop/differential
import { readFileSync } from 'node:fs';
import { expect, jest, test } from '@jest/globals';
import { seeded } from '../../support/property.ts';
import { ROOT } from '../../support/sandbox.ts';
import { KNOWN_DIFFERENCES } from './known-differences.ts';
import { type Difference, play } from './play.ts';
import { sequences } from './sequences.ts';

jest.setTimeout(120_000);

function judge(difference: Difference) {
  const known = Object.values(KNOWN_DIFFERENCES).find(({ explains }) => explains(difference));
  return known && (known.isHarmless ? 'harmless' : 'known');
}

test.concurrent.each(sequences(seeded().seed, Number(process.env.SEQUENCES ?? 24)).map((steps) => [steps]))(
  'sequence %# differs from LCDd 0.5.9 only in known ways',
  async (steps) => {
    const { compared, unknown } = await play(steps, judge);
    expect(unknown).toBeUndefined();
    expect(compared).toBeGreaterThan(5);
  },
);

test('a difference that is not on the list is found', async () => {
  const { unknown } = await play(['screen_add s', 'widget_add s p pbar'], judge);
  expect(unknown?.step).toBe('widget_add s p pbar');
});

test("the list is the manual's", () => {
  const manual = readFileSync(`${ROOT}/docs/owners/differences.md`, 'utf8').split('## Config')[0]!;
  const names = [...manual.matchAll(/^\| \*\*(.+?)\*\*/gm)].map(([, name]) => name);
  expect(names.sort()).toEqual(Object.keys(KNOWN_DIFFERENCES).sort());
});
