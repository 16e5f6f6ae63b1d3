import { readFileSync } from 'node:fs';
import { afterEach, describe, expect, test } from '@jest/globals';
import { SOUND_ARRAY, mdstat } from '../../../support/fixture-machine.ts';
import { ROOT, Sandbox } from '../../../support/sandbox.ts';
import { eventually } from '../../../support/wait.ts';
import { Rig, type RigOptions } from '../rig.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const rigOf = (lines: string[], options: RigOptions = {}, names: string[] = []) =>
  new Rig(sandbox, names, { size: '16x2', config: ['[Screen.a]', ...lines].join('\n'), ...options });
const load = (value: number) => ({ '/proc/loadavg': `${value.toFixed(2)} 0.00 0.00 1/1 1\n` });

describe('a line', () => {
  test.each([
    ['{time:%H:%M}{fill}{load} load', '09:05     2 load'],
    ['{fill}{{{HOST}}}{fill}', '     {nas}      '],
    ['L {load:bar} {load:.1}', 'L =====      2.0'],
    ['{load:bar}|{load:bar}', '====   |====    '],
    ['{host}{fill}is far too long{load:bar}', 'nas is far too »'],
    ['{ip} {raid.md0}', '192.168.1.20 OK '],
  ])('%s shows as "%s"', async (line, row) => {
    const rig = await rigOf([`Line="${line}"`], { tree: load(2) }).show();
    expect(rig.rows[0]).toBe(row);
    expect([...rig.warnings, ...rig.log]).toEqual([]);
  });

  test('draws a graph of what was read while the screen was hidden too', async () => {
    const rig = rigOf(['Line="Load {load:graph}"'], { tree: load(1) });
    await rig.pass(0);
    for (const value of [2, 4]) {
      rig.machine.change(load(value));
      await rig.pass(5000);
    }
    expect((await rig.show()).rows[0]).toBe('Load         ▂▄█');
  });
});

test('the title gives way to the lines, and more lines turn pages', async () => {
  const rig = await rigOf(['Title="On {host}"', 'Line=one', 'Line=two', 'Line=three'], {
    size: '20x4',
  }).show();
  expect(rig.words).toEqual(['## On nas ##########', 'one', 'two', 'three']);
  rig.resize('16x2');
  expect(rig.words).toEqual(['one', 'two']);
  expect(await rig.nextPage()).toEqual(['three']);
});

test('a value is read only while its screen is on show', async () => {
  const rig = rigOf(['Line={load}']);
  const reads = () => rig.machine.reads.filter((path) => path === '/proc/loadavg').length;
  await rig.pass(60_000);
  expect(reads()).toBe(0);
  await (await rig.show()).pass(9000);
  rig.hide();
  await rig.pass(60_000);
  expect(reads()).toBe(2);
});

test('ShowIf leaves the screen out until one of its conditions holds', async () => {
  const rig = rigOf(['Line=x', 'ShowIf="load > 3"', 'ShowIf=host == "other"'], { tree: load(1) });
  await rig.pass(0);
  expect(rig.screens[0]!.options.priority).toBe('hidden');
  rig.machine.change(load(4));
  await rig.pass(5000);
  expect(rig.screens[0]!.options.priority).toBe('info');
});

describe('an alert', () => {
  const ALERT = ['Line=x', 'AlertIf="load > 3"', `AlertIf="raid != 'OK'"`];
  const calm = { '/proc/mdstat': mdstat(SOUND_ARRAY) };

  test('goes back to its turn at a key, until its condition has been false', async () => {
    const rig = rigOf(ALERT, { tree: { ...calm, ...load(4) } });
    const screen = rig.screens[0]!;
    const priorityWith = async (tree = {}) => {
      rig.machine.change(tree);
      await rig.pass(5000);
      return screen.options.priority;
    };
    expect(await priorityWith()).toBe('alert');
    expect(screen.options.backlight).toBe('on');
    expect(screen.keys).toContain('Enter');
    screen.emit('key', 'Enter');
    expect(await priorityWith()).toBe('info');
    expect(screen.keys.size).toBe(0);
    // A reading that fails does not count as false.
    expect(await priorityWith({ '/proc/loadavg': undefined })).toBe('info');
    expect(await priorityWith(load(4))).toBe('info');
    expect(await priorityWith(load(1))).toBe('info');
    expect(await priorityWith(load(4))).toBe('alert');
    screen.emit('key', 'Enter');
    expect(
      await priorityWith({ '/proc/mdstat': mdstat(SOUND_ARRAY.replace('[2/2] [UU]', '[2/1] [U_]')) }),
    ).toBe('alert');
  });

  test('lights a display that the Load screen has darkened', async () => {
    const rig = rigOf(['Line=x', 'AlertIf="load == 0.01"', '[Load]', 'LowLoad=0.05'], { tree: load(0) }, [
      'Load',
    ]);
    await rig.pass(0);
    for (const value of [0.01, 0]) {
      rig.machine.change(load(value));
      await rig.pass(5000);
    }
    expect(rig.backlight).toEqual(['off', 'on', 'off']);
  });
});

test.each([
  ['Line="{laod}"', /^2: \[Screen.a\] is off: Line has the unknown name "laod".*load/],
  ['Line="{mem.usd}"', /^2: .*"mem.usd".*mem\.used/],
  ['Line="{load:bra}"', /^2: .*unknown format "bra".*bar/],
  ['Line="{load"', /^2: .*a \{ with no \}/],
  ['Line=x\nAlertIf="load = 3"', /^3: .*AlertIf needs one of/],
  ['Line=x\nShowIf="raid != OK"', /^3: .*one word in quotes/],
  ['Line=x\nTitle="{cpu:bar}"', /^3: .*Title cannot hold a bar/],
  ['Title=x', /^2: .*at least one Line/],
  ['Line={v}\n[Value.v]\nFile=/a\nUrl=http://localhost/', /^4: \[Value.v\] is off: give exactly one/],
  ['Line={v}\n[Value.v]\nFile=/a\nMatch="(("', /^5: .*Match is not a regular expression/],
  ['Line={v}\n[Value.v]\nFile=/a\nScale=half', /^5: \[Value.v\] is off: .*Scale/],
  ['Line={v}\n[Value.v]\nCommand="grep -oP \'\\d+\' f"', /^4: .*would lose a quote or a backslash/],
  ['Line={v}\n[Value.v]\nCommand="awk \'{print $1"-"$2}\'"', /^4: .*would lose a quote or a backslash/],
  ['Line={v}\n[Value.v]\nCommand="grep \'\\bup\\b\' f"', /^4: .*would lose a quote or a backslash/],
  ['Line={v}\n[Value.v]\nFile="/a\\x2db"', /^4: .*File would lose/],
  ['Line={v}\n[Value.v]\nUrl="http://localhost/\\d"', /^4: .*Url would lose/],
  ['Line={v}\n[Value.v]\nUrl=http://localhost/\nHeader="A: b"\nHeader="C: d\\e"', /^6: .*Header would lose/],
  ['Line={v}\n[Value.v]\nUrl=file:///a', /^4: .*Url must be/],
  ['Line={v}\n[Value.v]\nUrl=http://localhost/\nHeader="s3cret"', /^5: (?!.*s3cret).*Header must look like/],
])('the mistake in %p turns off only its screen', (lines, message) => {
  const rig = rigOf([lines, '[Screen.b]', 'Line=fine']);
  expect(rig.warnings[0]).toMatch(message);
  expect([...rig.checkboxes.keys()].slice(-2)).toEqual(['Raid', 'b']);
  expect(rig.screens).toHaveLength(1);
});

test('a disk or sensor that is not there shows as ?, and the log names the nearest once', async () => {
  const rig = await rigOf(['Line="{disk.rot} {temp.cpo} {disk.root}"']).show();
  await eventually(async () => {
    await rig.pass(30_000);
    expect(rig.log.toSorted()).toEqual([
      expect.stringMatching(/lcdproc.conf:2: cannot read \{disk.rot\}.*disk\.root/),
      expect.stringMatching(/lcdproc.conf:2: cannot read \{temp.cpo\}.*temp\.cpu/),
    ]);
  });
  expect(rig.words).toEqual(['? ? 25']);
});

test.each([
  ['nas-16x2', '16x2'],
  ['nas-20x4', '20x4'],
  ['alerts', '16x2'],
  ['alerts', '20x4'],
])('the example %s is drawn at %s', async (name, size) => {
  const config = readFileSync(`${ROOT}/packaging/examples/${name}.conf`, 'utf8');
  const rig = new Rig(sandbox, [], { config, size });
  const pages: string[][] = [];
  for (const index of rig.screens.keys()) {
    await rig.show(index);
    await eventually(async () => {
      await rig.pass(0);
      expect(JSON.stringify(rig.screens[index]!.widgets)).not.toContain('?');
    });
    pages.push(rig.rows);
    if (name !== 'nas-16x2') continue;
    await rig.nextPage();
    await eventually(() => expect(rig.rows.join()).not.toContain('?'));
    pages.push(rig.rows);
  }
  expect([...rig.warnings, ...rig.log]).toEqual([]);
  expect(pages).toMatchSnapshot();
});
