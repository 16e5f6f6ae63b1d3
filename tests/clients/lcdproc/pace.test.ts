import { afterEach, expect, test } from '@jest/globals';
import { SCREENS } from '../../../clients/lcdproc/screens/index.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { Rig } from './rig.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const NAMES = SCREENS.map(({ name }) => name);
const load = (average: string) => ({ '/proc/loadavg': `${average} 0.00 0.00 1/1 1\n` });
const readsOf = (rig: Rig, path: string) => rig.machine.reads.filter((read) => read === path).length;

test('screens that are not on show read nothing and set no timer', async () => {
  const rig = new Rig(sandbox, [...NAMES, '!Load', '!CPUGraph']);
  expect(rig.machine.reads.filter((path) => !path.startsWith('/proc/sys/kernel/'))).toEqual([]);
  for (const index of rig.screens.keys()) await rig.show(index);
  rig.hide();
  expect(rig.clock.pendingTimers).toBe(0);
});

test('a graph keeps its history at one pace, and sends it only on show', async () => {
  const rig = new Rig(sandbox, ['Load'], { size: '16x2', tree: load('0.00') });
  const { draws } = rig.screens[0]!;
  for (const average of ['0.50', '1.00', '2.00']) {
    rig.machine.change(load(average));
    await rig.pass(5005);
  }
  expect(rig.screens[0]!.draws).toBe(draws);
  for (let turn = 0; turn < 3; turn++) await rig.show();
  expect(rig.rows).toEqual(['Load          █2', '2.00        ▄██0']);
});

test('the scale of Load comes down once the peak has left the display', async () => {
  const rig = await new Rig(sandbox, ['Load'], { size: '16x2', tree: load('11.50') }).show();
  expect(rig.rows[0]).toMatch(/12$/);
  await rig.after(60, load('0.50'));
  expect(rig.rows).toEqual(['Load           1', '0.50 ██████████0']);
});

test.each([
  ['', 5, 0],
  ['OnTime=4', 20, 0],
  ['OnTime=0\nOffTime=8', 80, 0],
  ['OffTime=40\nShowInvisible=yes', 5, 2],
])('in ten seconds with %j: %i readings on show and %i hidden', async (keys, shown, hidden) => {
  const rig = await new Rig(sandbox, ['Memory'], { config: `[Memory]\n${keys}` }).show();
  const count = async () => {
    const before = readsOf(rig, '/proc/meminfo');
    await rig.pass(10_005);
    return readsOf(rig, '/proc/meminfo') - before;
  };
  expect(await count()).toBe(shown);
  rig.hide();
  expect(await count()).toBe(hidden);
});

test('a clock ticks with the second, whenever it came on show', async () => {
  const rig = new Rig(sandbox, ['OldTime']);
  await rig.pass(700);
  expect((await rig.show()).words.at(-1)).toBe('09:05:40');
  await rig.pass(310);
  expect(rig.words.at(-1)).toBe('09:05:41');
});

test('pages turn while on show, and the next turn starts with the first that was not seen', async () => {
  const rig = await new Rig(sandbox, ['ProcSize'], { size: '16x2' }).show();
  const first = () => rig.words[0]![0];
  const seen = [first()];
  for (const ms of [100, 3000, 4000]) {
    await rig.pass(ms);
    seen.push(first());
    await rig.show();
    seen.push(first());
  }
  expect(seen.join('')).toBe('1135513');
});

test('a stuck device is not asked twice, shows as such, and holds up no other screen', async () => {
  const rig = new Rig(sandbox, ['OldTime', 'Temp']);
  let asked = 0;
  rig.machine.readDevice = () => new Promise(() => asked++);
  await rig.show(1);
  await rig.pass(30_000);
  expect(rig.words[1]).toBe('not responding');
  expect((await rig.show(0)).words.at(-1)).toBe('09:06:10');
  expect(asked).toBe(1);
});

test('the menu switches screens, and one that is off leaves nothing running', async () => {
  const rig = new Rig(sandbox, ['CPUGraph'], { config: '[Iface]\nTransfer=yes' });
  expect([...rig.checkboxes.keys()]).toEqual(NAMES);
  expect(NAMES.filter((name) => rig.checkboxes.get(name)!.value === 'on')).toEqual(['CPUGraph']);
  rig.checkboxes.get('CPUGraph')!.emit('change', 'off');
  for (const value of ['on', 'on']) rig.checkboxes.get('Iface')!.emit('change', value);
  await rig.pass(0);
  expect(rig.screens.map(({ options, removed }) => [options.name, removed])).toEqual([
    ['CPU graph: nas', true],
    ['Net: nas', false],
    ['Transfer: nas', false],
  ]);
  expect(rig.clock.pendingTimers).toBe(0);
});

test('LowLoad and HighLoad work the backlight until Load is switched off', async () => {
  const rig = new Rig(sandbox, ['Load'], {
    config: '[Load]\nLowLoad=0.05\nHighLoad=1.3',
    tree: load('0.01'),
  });
  await rig.show();
  for (const average of ['0.04', '0.05', '1.30', '1.31']) await rig.after(5, load(average));
  rig.checkboxes.get('Load')!.emit('change', 'off');
  expect(rig.backlight).toEqual(['off', 'on', 'blink', 'on']);
});

test('without those keys the backlight is left alone', async () => {
  const rig = await new Rig(sandbox, ['Load'], { tree: load('0.00') }).show();
  await rig.after(5, load('40.00'));
  expect(rig.backlight).toEqual([]);
});

test('-e announces the screens one by one, once there is a server', async () => {
  const rig = new Rig(sandbox, ['C', 'M', 'T'], { overrides: [{ flag: '-e', key: 'Delay', value: 20 }] });
  await rig.pass(1000);
  const counts = [rig.screens.length];
  rig.client.emit('connect');
  for (let step = 0; step < 3; step++) {
    counts.push(rig.screens.length);
    await rig.pass(200);
  }
  expect(counts).toEqual([0, 1, 2, 3]);
});

test('the heart beats only in a title', async () => {
  const rig = await new Rig(sandbox, ['CPU']).show();
  expect(rig.screens[0]!.options.heartbeat).toBe('open');
  rig.resize('16x2');
  expect(rig.screens[0]!.options.heartbeat).toBe('off');
});

test('a time that is too long is cut at the right, and ShowTitle=no frees a row', async () => {
  const config = '[OldTime]\nShowTitle=no\nTimeFormat=%R\nDateFormat="%A, the %-dth of %B"';
  const rig = await new Rig(sandbox, ['OldTime'], { size: '40x2', config }).show();
  expect(rig.words).toEqual(['Saturday, the 7th of March', '09:05']);
  rig.resize('16x2');
  expect(rig.screens[0]!.widgets[0]).toMatchObject({ type: 'string', x: 1, text: 'Saturday, the 7t' });
});
