import { renameSync } from 'node:fs';
import { afterEach, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { parseZoneRule } from '../../shared/time-zone/rule.ts';
import { followSystemZone } from '../../shared/time-zone/system-zone.ts';
import { parseZoneFile } from '../../shared/time-zone/zone-file.ts';
import { nextTimeOfDay, wallClock } from '../../shared/time-zone/zone.ts';
import { seeded } from '../support/property.ts';
import { Sandbox } from '../support/sandbox.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const BERLIN = parseZoneRule('CET-1CEST,M3.5.0,M10.5.0/3');

/** A zone file of version 1 with one offset, whose name has three letters. */
function fixedZoneFile(seconds: number, name: string) {
  const bytes = Buffer.alloc(54);
  bytes.write('TZif');
  bytes.writeUInt32BE(1, 36);
  bytes.writeUInt32BE(4, 40);
  bytes.writeInt32BE(seconds, 44);
  bytes.write(name, 50);
  return bytes;
}

test.each([
  ['2026-03-29T00:59:59Z', '01:59:59 CET'],
  ['2026-03-29T01:00:00Z', '03:00:00 CEST'],
  ['2026-10-25T00:59:59Z', '02:59:59 CEST'],
  ['2026-10-25T01:00:00Z', '02:00:00 CET'],
])('by a rule, %s is %s', (time, expected) => {
  const moment = Date.parse(time);
  const shown = wallClock(BERLIN, moment).toISOString().slice(11, 19);
  expect(`${shown} ${BERLIN(moment).abbreviation}`).toBe(expected);
});

test.each([
  ['later today', '2026-01-10T05:59:59Z', 420, '2026-01-10T06:00:00Z'],
  ['tomorrow, if it is now', '2026-01-10T06:00:00Z', 420, '2026-01-11T06:00:00Z'],
  ['after a short night', '2026-03-28T22:00:00Z', 420, '2026-03-29T05:00:00Z'],
  ['after a long night', '2026-10-24T21:00:00Z', 420, '2026-10-25T06:00:00Z'],
  ['the jump, if it is left out', '2026-03-28T22:00:00Z', 150, '2026-03-29T01:00:00Z'],
  ['the first of two', '2026-10-24T21:00:00Z', 150, '2026-10-25T00:30:00Z'],
  ['the second of two', '2026-10-25T00:30:00Z', 150, '2026-10-25T01:30:00Z'],
])('the next time of day is %s', (_, now, minutes, expected) => {
  expect(new Date(nextTimeOfDay(BERLIN, Date.parse(now), minutes))).toEqual(new Date(expected));
});

test('a zone file that is replaced counts at once', () => {
  const file = sandbox.write('localtime', fixedZoneFile(19_800, 'IST'));
  const zone = followSystemZone({ TZ: `:${file}` });
  expect(zone()(0)).toEqual({ seconds: 19_800, abbreviation: 'IST' });
  renameSync(sandbox.write('new', fixedZoneFile(-36_000, 'HST')), file);
  expect(zone()(0)).toEqual({ seconds: -36_000, abbreviation: 'HST' });
});

test('a damaged zone file is refused or gives an offset, and never throws', () => {
  const whole = fixedZoneFile(3600, 'CET');
  fc.assert(
    fc.property(fc.nat(53), fc.nat(255), fc.nat(54), (at, byte, length) => {
      const damaged = Buffer.from(whole).fill(byte, at, at + 1);
      for (const bytes of [damaged, damaged.subarray(0, length)]) {
        expect(Number.isInteger(parseZoneFile(bytes)?.(0).seconds ?? 0)).toBe(true);
      }
    }),
    seeded(1000),
  );
});

test('any text is a rule with an offset', () => {
  const pieces = fc.constantFrom(...'CET <+03> - + 1 30 : , M3.5.0 M99.1.0 J60 J0 400 / .'.split(' '));
  fc.assert(
    fc.property(fc.string({ unit: pieces }), (text) => Number.isInteger(parseZoneRule(text)(2e12).seconds)),
    seeded(1000),
  );
});
