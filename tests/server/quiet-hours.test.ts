import { expect, test } from '@jest/globals';
import { parseZoneRule } from '../../shared/time-zone/rule.ts';
import { configurationOf } from '../../server/config/loaded-config.ts';
import { Rig, settingsFrom } from '../support/rig.ts';

const [MINUTE, HOUR] = [60_000, 3_600_000];

/** The rig's calendar starts at 12:00 UTC. */
function start(config = 'QuietHours=23:00-07:00') {
  const rig = new Rig({ config });
  const client = rig.client('screen_add s', 'client_add_key X');
  const litAfter = (ms: number) => (rig.clock.advance(ms), rig.look(), rig.picture.backlight);
  return { rig, client, litAfter };
}

test('the backlight is off from the start to the end, every night, with one timer', () => {
  const { rig, litAfter } = start();
  const steps = [11 * HOUR - MINUTE, MINUTE, 8 * HOUR - MINUTE, MINUTE, 16 * HOUR];
  expect(steps.map(litAfter)).toEqual([true, false, false, true, false]);
  expect(rig.clock.pendingTimers).toBe(1);
  expect(rig.pictures.slice(-4).map(({ backlight }) => backlight)).toEqual([true, false, true, false]);
});

test.each([
  ['11:00-13:00', false],
  ['12:00-12:01', false],
  ['9:30 - 24:00', false],
  ['00:00-12:00', true],
  ['13:00-11:00', true],
  ['12:00-12:00', true],
  ['', true],
])('QuietHours=%s at noon', (hours, lit) => {
  expect(start(`QuietHours=${hours}`).litAfter(0)).toBe(lit);
});

test.each(['23-7', '25:00-07:00', '23:00', '23:60-07:00'])('QuietHours=%s is reported', (hours) => {
  const { problems } = configurationOf(settingsFrom(`[server]\nQuietHours=${hours}`));
  expect(problems).toMatchObject([{ line: 2, message: expect.stringContaining('such as 23:00-07:00') }]);
});

test('a key lights it for a minute, and does nothing else', () => {
  const { rig, client, litAfter } = start();
  litAfter(12 * HOUR);
  rig.press('X');
  expect(litAfter(MINUTE - 1000)).toBe(true);
  expect(client.events()).toEqual(['listen s']);
  rig.press('X');
  expect([litAfter(MINUTE - 1000), litAfter(1000), client.events()]).toEqual([true, false, ['key X']]);
});

test('BacklightTimeout says how long a key lights it', () => {
  const { rig, litAfter } = start('QuietHours=11:00-13:00\nBacklightTimeout=5');
  expect(litAfter(0)).toBe(false);
  rig.press('X');
  expect([litAfter(4000), litAfter(1000)]).toEqual([true, false]);
});

test('an alert lights it for as long as it shows', () => {
  const { client, litAfter } = start();
  litAfter(12 * HOUR);
  client.run('screen_set s -priority alert');
  expect(litAfter(HOUR)).toBe(true);
  client.run('screen_set s -priority info');
  expect(litAfter(0)).toBe(false);
});

test('the hours are in local time, also on the night that the clocks go forward', () => {
  const { rig, litAfter } = start();
  rig.zone = parseZoneRule('CET-1CEST,M3.5.0,M10.5.0/3');
  rig.startDate = Date.UTC(2026, 2, 28, 12);
  rig.core.configure(rig.configOf('QuietHours=23:00-07:00'));
  const steps = [10 * HOUR - MINUTE, MINUTE, 7 * HOUR - MINUTE, MINUTE];
  expect(steps.map(litAfter)).toEqual([true, false, false, true]);
});

test('a date that is set later is noticed at the next picture', () => {
  const { rig, client, litAfter } = start();
  rig.startDate += 12 * HOUR;
  client.run('widget_add s w string', 'widget_set s w 1 1 x');
  expect([litAfter(0), litAfter(7 * HOUR)]).toEqual([false, true]);
});

test('a reload that removes the key turns the backlight on', () => {
  const { rig, litAfter } = start('QuietHours=11:00-13:00');
  rig.core.configure(rig.configOf());
  expect([litAfter(0), rig.clock.pendingTimers]).toEqual([true, 0]);
});
