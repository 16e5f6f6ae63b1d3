// Machines on which the figures were once wrong. Parts of their /proc and /sys are in trees/.
import { readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { distinctLabels } from '../../../clients/lcdproc/layout/labels.ts';
import { SCREENS } from '../../../clients/lcdproc/screens/index.ts';
import { GIB, NAS, type Tree, inFolder, mdstat, mountInfo } from '../../support/fixture-machine.ts';
import { seeded } from '../../support/property.ts';
import { ROOT, Sandbox } from '../../support/sandbox.ts';
import { Rig, type RigOptions } from './rig.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const NO_NAS = Object.fromEntries(Object.keys(NAS).map((path) => [path, undefined]));
const withoutBars = (rows: string[]) => rows.map((row) => row.replace(/ ?\[[= ]*\] ?| =+ /g, ' ').trim());

function readTree(name: string): Tree {
  const root = join(ROOT, 'tests/clients/lcdproc/trees', name);
  const files = readdirSync(root, { recursive: true, encoding: 'utf8' }).filter((path) =>
    statSync(join(root, path)).isFile(),
  );
  return {
    ...NO_NAS,
    ...Object.fromEntries(files.map((path) => [`/${path}`, readFileSync(join(root, path), 'utf8')])),
  };
}

function rigFor(screen: string, options: RigOptions) {
  const rig = new Rig(sandbox, [screen], { size: '40x12', ...options });
  for (const line of options.tree?.['/space.txt']?.trim().split('\n') ?? []) {
    const [path, total, used] = line.split(' ');
    const [all, taken] = [Number(total) * 2 ** 20, Number(used) * 2 ** 20];
    rig.machine.spaces[path!] = { total: all, used: taken, available: all - taken };
  }
  return rig;
}
const words = async (screen: string, options: RigOptions) =>
  withoutBars((await rigFor(screen, options).show()).words);
const body = async (screen: string, options: RigOptions) => (await words(screen, options)).slice(1);

describe('Temp', () => {
  const tree = readTree('phantom-fans');

  test('empty fan headers with a junk minimum are no fans', async () => {
    expect(await body('Temp', { tree })).toEqual(['CPU 42°C', 'acpitz 39°C', 'Fan 1 1207 rpm']);
  });

  test('a fan with a real minimum that was dead at the start shows', async () => {
    const dead = { ...tree, '/sys/class/hwmon/hwmon2/fan1_input': '0\n' };
    expect((await body('Temp', { tree: dead })).at(-1)).toBe('Fan 1 stopped');
  });
});

describe('Raid', () => {
  const sparse = readTree('sparse-md');
  const mirror = (devices: string, status: string) => ({
    '/proc/mdstat': mdstat(`md0 : active raid1 ${devices}\n      9 blocks super 1.2 ${status}`),
  });

  test('system mirrors with unused slots are sound', async () => {
    expect(await words('Raid', { tree: sparse })).toEqual([
      expect.stringMatching(/^## RAID: nas/),
      'md1 raid5 [UUUU] OK',
      'md9 raid1 [UUUU] OK',
      'md13 raid1 [UUUU] OK',
    ]);
  });

  test.each([
    ['sda[0]', '[2/1] [U_]', '[U_]'],
    ['sda[0] sdb[1]', '[3/2] [UU_]', '[UU_]'],
    ['sda[0]', '[4/1] [U___]', '[U___]'],
    ['sda[0]', '[8/7] [UUUUUUU_]', '[UUUUUUU_]'],
    ['sda[0] sdb[1](F)', '[16/1] [U_______________]', '[U_]'],
  ])('a mirror of %s with %s has lost a member', async (devices, status, members) => {
    expect((await body('Raid', { tree: mirror(devices, status) }))[0]).toBe(`md0 raid1 ${members} DEGRADED`);
  });

  test('a member that leaves a sparse mirror is missed until it is back', async () => {
    const both = mirror('sda[0] sdb[1]', '[8/2] [UU______]');
    const rig = await rigFor('Raid', { tree: both }).show();
    expect((await rig.after(2, mirror('sda[0]', '[8/1] [U_______]')))[1]).toBe('md0 raid1 [U_] DEGRADED');
    expect((await rig.after(2, both))[1]).toBe('md0 raid1 [UU] OK');
  });

  test('Ignore leaves arrays out', async () => {
    const config = '[Raid]\nIgnore=md9\nIgnore=/dev/md13';
    expect(await body('Raid', { tree: sparse, config })).toEqual(['md1 raid5 [UUUU] OK']);
  });

  test('Unraid with a disabled disk is degraded', async () => {
    expect(await words('Raid', { tree: readTree('unraid-md') })).toEqual([
      expect.stringContaining('RAID FAULT'),
      'unraid DEGRADED',
      'Failed: disk1',
    ]);
  });

  test('Unraid with no second parity disk is sound, and shows its check', async () => {
    const status = `mdState=STARTED mdNumDisabled=1 mdNumInvalid=1 mdResync=1000 mdResyncPos=250 mdResyncAction=check
      diskName.0= diskId.0=WD rdevStatus.0=DISK_OK diskName.29= diskSize.29=0 diskId.29= rdevStatus.29=DISK_NP_DSBL`;
    const tree = { '/proc/mdstat': status.replace(/\s+/g, '\n') };
    expect(await body('Raid', { tree })).toEqual(['unraid OK', 'Check 25.0%']);
  });

  test('ZFS pools show their health, also without md', async () => {
    const states = {
      'boot/state': 'ONLINE',
      'tank/state': 'DEGRADED',
      'usb/state': 'SUSPENDED',
      arcstats: '',
    };
    expect(await words('Raid', { tree: { ...NO_NAS, ...inFolder('/proc/spl/kstat/zfs', states) } })).toEqual([
      expect.stringContaining('RAID FAULT'),
      'usb zfs SUSPENDED',
      'tank zfs DEGRADED',
      'boot zfs OK',
    ]);
  });
});

describe('Disk', () => {
  const tree = readTree('zfs-pool');

  test('a pool shows its true fill, a dataset with a quota its own, and a snapshot nothing', async () => {
    expect(await body('Disk', { tree, size: '20x8' })).toEqual([
      '/ 400G 4%',
      'subv~100 8.0G 97%',
      'subv~101 8.0G 13%',
      '/tank 7.7T 90%',
    ]);
  });

  test('an ignored dataset still counts towards its pool', async () => {
    const rows = await body('Disk', { tree, config: '[Disk]\nIgnore=/tank/media\nIgnore=/' });
    expect(rows.slice(2)).toEqual(['/tank 6.9T of 7.7T 90%']);
  });

  test('a pool with a dataset that hangs does not show too low a figure', async () => {
    const rig = rigFor('Disk', { tree });
    rig.machine.spaces['/tank/media'] = 'hung';
    await rig.show();
    expect((await rig.after(3, {})).at(-1)).toBe('/tank not responding');
  });

  test('a file mounted into a container is no disk, and does not hide a folder of its file system', async () => {
    const mounts = mountInfo(
      ['/', 'overlay', '0:1'],
      ['/etc/hosts', 'ext4', '8:1'],
      ['/srv/photos', 'ext4', '8:1'],
      ['/key', 'xfs', '8:2'],
    );
    const rig = rigFor('Disk', { tree: { '/proc/self/mountinfo': mounts } });
    Object.assign(rig.machine.spaces, { '/etc/hosts': 'file', '/key': 'file' });
    expect((await rig.show()).words.slice(1).map((row) => row.split(' ')[0])).toEqual(['/', '/srv/photos']);
  });
});

describe('Memory', () => {
  const arc = (gibibytes: number) => ({
    '/proc/spl/kstat/zfs/arcstats': `9 1 0x01 147\nname type data\nc_min   4   ${GIB / 2}\nsize   4   ${gibibytes * GIB}\nl2_size 4 7\n`,
  });
  const lxcfs = { '/proc/self/mountinfo': mountInfo(['/proc/meminfo', 'fuse.lxcfs', '0:9']) };

  test.each([
    ['counts as cache above its minimum', arc(2.5), 'Used 1.0G Cache 6.0G Avail 7.0G'],
    ["is the host's if it is more than is in use", arc(64), 'Used 3.0G Cache 4.0G Avail 5.0G'],
    ["is the host's in a container", { ...arc(2.5), ...lxcfs }, 'Used 3.0G Cache 4.0G Avail 5.0G'],
  ])("ZFS's cache %s", async (_, tree, row) => {
    expect((await body('Memory', { tree }))[1]).toBe(row);
  });
});

describe('shortened labels', () => {
  test.each([
    ['20x4', ['enx~0001', 'enx~0002']],
    ['16x4', ['0001', '0002']],
  ])('of interfaces differ at %s', async (size, labels) => {
    const rows = await body('Iface', { tree: readTree('long-nic'), size });
    expect(rows.map((row) => row.split(' ')[0])).toEqual(labels);
  });

  const twins = (make: (suffix: string, index: number) => Tree) => ({
    ...NO_NAS,
    ...make('front', 1),
    ...make('rear', 2),
  });
  test.each([
    [
      'Temp',
      twins((side, n) =>
        inFolder(`/sys/class/hwmon/hwmon${n}`, { name: `backplane_sensor_${side}`, temp1_input: 30_000 }),
      ),
    ],
    ['ProcSize', twins((side, n) => ({ [`/proc/${n}/status`]: `Name:\tqemu-syste-${side}\nVmRSS:\t9 kB` }))],
    ['Raid', twins((side) => ({ [`/proc/spl/kstat/zfs/storage-pool-${side}/state`]: 'DEGRADED\n' }))],
  ])('on %s differ', async (screen, tree) => {
    expect(await body(screen, { tree, size: '16x4' })).toEqual([
      expect.stringContaining('~front'),
      expect.stringContaining('~rear'),
    ]);
  });

  test('keep every part that tells them apart', () => {
    const shorten = (room: number, ...labels: string[][]) =>
      distinctLabels(labels.map((wordings) => ({ wordings, room })));
    const disks = ['subvol-100-disk-0', 'subvol-100-disk-1', 'subvol-101-disk-0'].map((name) => [name]);
    expect(shorten(8, ...disks)).toEqual(['su~100~0', 'su~100~1', 'subv~101']);
    expect(shorten(7, ['/mnt/a/data', 'data'], ['/mnt/b/data', 'data'])).toEqual(['/mnt/a/', '/mnt/b/']);
  });

  test('always fit and differ', () => {
    const name = fc.string({ unit: fc.constantFrom(...'ab01-/é'), minLength: 1, maxLength: 14 });
    const wordings = name.map((text) => [text, text.split('/').at(-1) || text]);
    fc.assert(
      fc.property(fc.array(wordings, { maxLength: 8 }), fc.integer({ min: 3, max: 12 }), (all, room) => {
        const labels = distinctLabels(all.map((wordings) => ({ wordings, room })));
        expect(new Set(labels).size).toBe(all.length);
        expect(labels.filter(({ length }) => length > room)).toEqual([]);
      }),
      seeded(500),
    );
  });
});

describe('clocks', () => {
  test.each([
    ['20x4', 'showSecs=no', ['(0)(9):(0)(5)']],
    ['16x2', 'showSecs=no', ['(0)(9):(0)(5)']],
    ['20x4', 'Hours=12', ['(9):(0)(5)', 'AM', '40']],
    ['40x4', 'Hours=12', ['(9):(0)(5):(4)(0)', 'AM']],
    ['16x2', 'Hours=12', ['(9):(0)(5) AM', '40']],
    ['16x1', 'Hours=12', ['9:05:40 AM']],
  ])('BigClock at %s with %s', async (size, key, rows) => {
    expect(await words('BigClock', { size, config: `[BigClock]\n${key}` })).toEqual(rows);
  });

  test('a 12-hour clock has 12 for noon', async () => {
    const rig = rigFor('BigClock', { size: '16x2', config: '[BigClock]\nHours=12\nshowSecs=no' });
    await rig.pass(3 * 3600_000);
    expect((await rig.show()).words).toEqual(['(1)(2):(0)(5) PM']);
  });
});

test('with ShowHostname=no, only Host names the machine', async () => {
  const names = SCREENS.map(({ name }) => name).filter((name) => name !== 'Host');
  const rig = new Rig(sandbox, names, { size: '40x4', config: '[lcdproc]\nShowHostname=no' });
  for (const [index, screen] of rig.screens.entries()) {
    expect([...(await rig.show(index)).words, screen.options.name].join('\n')).not.toMatch(/nas|: #|:$/m);
  }
});
