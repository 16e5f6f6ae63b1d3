import { afterEach, describe, expect, test } from '@jest/globals';
import {
  REBUILDING_ARRAY,
  SOUND_ARRAY,
  type Tree,
  inFolder,
  mdstat,
  memInfo,
  mountInfo,
  netDev,
  powerSupply,
  procStat,
} from '../../support/fixture-machine.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { Rig, type RigOptions } from './rig.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const show = (name: string, options: RigOptions = {}) => new Rig(sandbox, [name], options).show();
/** The rows below the title, on a display with room for all. */
const body = async (name: string, tree: Tree, config = '', size = '40x12') =>
  (await show(name, { tree, config, size })).words.slice(1);
const withoutBars = (rows: string[]) => rows.map((row) => row.replace(/ ?\[[= ]*\] ?/g, ' ').trim());

describe('CPU', () => {
  const stat = (...cores: number[][]) => ({ '/proc/stat': procStat(cores) });

  test('shares out the time since the last reading, with interrupts as system time', async () => {
    const rig = await show('CPU', { size: '40x4', tree: stat([900, 0, 0, 100, 0, 0, 0, 0]) });
    expect(rig.words[0]).toContain('CPU 90.0%');
    expect((await rig.after(1, stat([920, 5, 6, 140, 15, 1, 3, 10]))).slice(0, 3)).toEqual([
      expect.stringContaining('CPU 45.0%'),
      'Usr 20.0% Nice 5.0% Wait 15.0%',
      'Sys 10.0% Idle 40.0% Steal 10.0%',
    ]);
  });

  test.each([
    ['wraps at 32 bits', [2 ** 32 - 10, 0, 0, 500, 9], [15, 0, 0, 575, 9], '25.0%'],
    ['runs backwards, as iowait does', [0, 0, 0, 500, 9], [50, 0, 0, 550, 8], '50.0%'],
    ['stands still', [5, 0, 0, 5, 0], [5, 0, 0, 5, 0], '0.0%'],
  ])('a counter that %s', async (_, before, after, busy) => {
    const rig = await show('CPU', { tree: stat(before) });
    expect((await rig.after(1, stat(after)))[0]).toContain(`CPU ${busy}`);
  });

  test('read eight times a second, it still averages over one', async () => {
    const rig = await show('CPU', { tree: stat([0, 0, 0, 0]), config: '[CPU]\nOnTime=1' });
    await rig.pass(5);
    for (let tick = 1; tick <= 16; tick++) {
      rig.machine.change(stat([Math.ceil(tick / 2) * 12, 0, 0, Math.floor(tick / 2) * 12]));
      await rig.pass(125);
    }
    expect(rig.words[0]).toContain('CPU 50.0%');
  });

  test('a core that goes offline leaves the others their numbers', async () => {
    const rig = await show('SMP-CPU', { size: '20x5', tree: stat([0, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0]) });
    const text = procStat([
      [10, 0, 0, 90],
      [0, 0, 0, 0],
      [70, 0, 0, 30],
    ]).replace(/^cpu1 .*\n/m, '');
    expect(withoutBars(await rig.after(1, { '/proc/stat': text })).slice(1)).toEqual([
      'CPU0 10%',
      'CPU2 70%',
    ]);
  });

  test('each of 64 cores has a bar of its own height', async () => {
    const tree = stat(...Array.from({ length: 64 }, (_, id) => [id % 9, 0, 0, 8 - (id % 9)]));
    const rig = await show('SMP-CPU', { size: '16x2', tree });
    const heights = [];
    for (let page = 0; page < 4; page++) {
      heights.push(...rig.screens[0]!.widgets.flatMap((bar) => (bar.type === 'vbar' ? [bar.pixels] : [])));
      rig.hide();
      rig.machine.change(
        stat(
          ...Array.from({ length: 64 }, (_, id) =>
            [id % 9, 0, 0, 8 - (id % 9)].map((ticks) => ticks * (page + 2)),
          ),
        ),
      );
      await rig.pass(1000);
      await rig.show();
    }
    expect(heights).toEqual(Array.from({ length: 64 }, (_, id) => id % 9));
  });
});

describe('Memory', () => {
  test('without swap, and on a kernel without MemAvailable', async () => {
    const fields = { MemTotal: 512_000, MemFree: 102_400, Buffers: 51_200, Cached: 153_600, SwapTotal: 0 };
    expect(withoutBars(await body('Memory', { '/proc/meminfo': memInfo(fields) }))).toEqual([
      'RAM 200M of 500M 40%',
      'Used 200M Cache 200M Avail 300M',
      'Swap none',
    ]);
  });
});

describe('Iface', () => {
  const dev = (...counts: Parameters<typeof netDev>[0][string]) => ({
    '/proc/net/dev': netDev({ bond0: counts }),
  });

  test.each([
    ['32 bits', 2n ** 32n - 1000n, 4025n, 'Received 5.0kB/s'],
    ['64 bits', 2n ** 64n - 1000n, 4025n, 'Received 5.0kB/s'],
    ['nothing, past what a double counts exactly', 2n ** 60n + 1n, 2n ** 60n + 202n, 'Received 200B/s'],
    ['a reset', 900_000_000n, 4000n, 'Received -'],
    ['a reset of a large count', 50_000_000_000n, 4000n, 'Received -'],
  ])('a counter wraps at %s', async (_, before, after, expected) => {
    const rig = await show('Iface', { tree: dev(before, 0) });
    expect(rig.words[1]).toBe('Received -');
    expect((await rig.after(1, dev(after, 0)))[1]).toBe(expected);
  });

  test.each([
    ['BITS', 'Sent 16kb/s'],
    ['packet', 'Sent 30p/s'],
  ])('Unit=%s', async (unit, expected) => {
    const rig = await show('Iface', { tree: dev(0, 0), config: `[Iface]\nunit=${unit}` });
    expect((await rig.after(1, dev(0, 2010, 0, 30)))[2]).toBe(expected);
  });

  test('the chosen interfaces stand in the order of their numbers, with their state', async () => {
    const config = '[Iface]\nInterface10=gone\nInterface2=eth1\nAlias2=WAN\nInterface0=lo';
    expect(await body('Iface', { '/sys/class/net/eth1/operstate': 'down\n' }, config)).toEqual([
      'lo Rx - Tx -',
      'WAN down',
      'gone not found',
    ]);
  });
});

describe('Disk', () => {
  test('lists each file system once, and no pseudo file system, image or container layer', async () => {
    const mounts = mountInfo(
      ['/', 'overlay', '0:1'],
      ['/srv/my\\040films/bound', 'btrfs', '0:2'],
      ['/srv/my\\040films', 'btrfs', '0:2'],
      ['/snap/core/1', 'squashfs', '7:0'],
      ['/var/lib/docker/zfs/graph/ab', 'zfs', '0:3'],
      ['/net/asleep', 'autofs', '0:4'],
      ['/net/awake', 'autofs', '0:5'],
      ['/net/awake', 'nfs', '0:6'],
      ['/boot', 'vfat', '8:1'],
    );
    const rig = await show('Disk', {
      tree: { '/proc/self/mountinfo': mounts },
      config: '[Disk]\nIgnore=/boot/',
    });
    expect(rig.machine.probes).toEqual(['/', '/net/awake', '/srv/my films']);
    expect(rig.words.at(-1)).toBe('my films unreadable');
  });

  test('a mount that hangs is asked once, and the others go on', async () => {
    const rig = new Rig(sandbox, ['Disk'], { size: '40x4' });
    rig.machine.spaces['/mnt/backup'] = 'hung';
    await rig.show();
    expect(rig.words[2]).toBe('/mnt/backup ...');
    rig.machine.spaces['/'] = { total: 1000 << 20, used: 901 << 20, available: 99 << 20 };
    await rig.pass(60_000);
    expect(withoutBars(rig.words).slice(1, 3)).toEqual(['/ 901M of 1.0G 91%', '/mnt/backup not responding']);
    expect(rig.machine.probes.filter((path) => path === '/mnt/backup')).toHaveLength(1);
    expect(rig.machine.probes.filter((path) => path === '/')).toHaveLength(6);
  });
});

describe('Battery', () => {
  const only = (...supplies: Tree[]) => Object.assign({ '/sys/class/power_supply': undefined }, ...supplies);
  const power = async (...supplies: Tree[]) => {
    const rig = new Rig(sandbox, ['Battery']);
    rig.machine.change(only(...supplies));
    return withoutBars((await rig.show()).words.slice(1));
  };
  const mains = powerSupply('AC', { TYPE: 'Mains', ONLINE: 1 });

  test.each([
    ['no supplies', {}],
    ['an empty bay', powerSupply('BAT0', { TYPE: 'Battery', PRESENT: 0 })],
    ['a mouse', powerSupply('hid', { TYPE: 'Battery', SCOPE: 'Device', CAPACITY: 50 })],
  ])('%s: no battery', async (_, tree) => {
    expect(await power(tree)).toEqual(['no battery']);
  });

  test('two batteries count by their size', async () => {
    const battery = (
      name: string,
      STATUS: string,
      CHARGE_NOW: number,
      CHARGE_FULL: number,
      CURRENT_NOW: number,
    ) => powerSupply(name, { TYPE: 'Battery', STATUS, CHARGE_NOW, CHARGE_FULL, CURRENT_NOW });
    expect(
      await power(
        mains,
        battery('BAT0', 'Full', 1000, 1000, 0),
        battery('BAT1', 'Charging', 600, 3000, -3200),
      ),
    ).toEqual(['40%', 'Charging 45m', 'AC power on']);
  });

  test('one that knows only its percentage, on a kernel that keeps the type apart', async () => {
    const type = { '/sys/class/power_supply/ups/type': 'Battery\n' };
    expect(await power(powerSupply('ups', { CAPACITY: 81 }), type)).toEqual([
      '81%',
      'Unknown',
      'AC power unknown',
    ]);
  });
});

describe('Raid', () => {
  const raid = async (...arrays: string[]) =>
    withoutBars(await body('Raid', { '/proc/mdstat': mdstat(...arrays) }));

  test('a degraded array comes first, with its rebuild and its failed member', async () => {
    expect(await raid(SOUND_ARRAY, REBUILDING_ARRAY)).toEqual([
      'md1 raid5 [UUU_] DEGRADED',
      'Rebuild 12.6% 2h07 left',
      'Failed: sdd2',
      'md0 raid1 [UU] OK',
    ]);
  });

  test.each([
    ['md2 : active raid0 sdb[1] sda[0]\n      9 blocks super 1.2 512k chunks', ['md2 raid0 OK']],
    ['md2 : broken raid0 sda[0]\n      9 blocks super 1.2 512k chunks', ['md2 raid0 BROKEN']],
    ['md127 : inactive sdb[1](S)\n      9 blocks super 1.2', ['md127 INACTIVE']],
    ['md127 : inactive sdb[1](S) sda[0](S)\n      9 blocks super external:imsm', ['no arrays']],
    [
      'md126 : active raid1 sdb[1]\n      9 blocks super external:/md127/0 [2/1] [_U]',
      ['md126 raid1 [_U] DEGRADED'],
    ],
    [
      'md3 : active (auto-read-only) raid1 sdb[1] sda[0]\n      9 blocks [2/2] [UU]\n      \tresync=PENDING',
      ['md3 raid1 [UU] OK', 'Resync waiting'],
    ],
    [
      `${SOUND_ARRAY}\n      [===================>.]  check = 99.9% (9/9) finish=0.1min speed=1K/sec`,
      ['md0 raid1 [UU] OK', 'Check 99.9% 1m left'],
    ],
    ['', ['no arrays']],
  ])('%j', async (array, expected) => {
    expect(await raid(array)).toEqual(expected);
  });
});

describe('Temp', () => {
  test('an ignored chip is not read, and Unit=F converts', async () => {
    const rig = await show('Temp', { config: '[Temp]\nIgnore=drivetemp\nIgnore=NVME0\nUnit=fahrenheit' });
    expect(rig.words.slice(1)).toEqual(['CPU 117°F', 'Fan 1 1240 rpm']);
    expect(rig.machine.reads.filter((path) => /hwmon[02]\/.*input/.test(path))).toEqual([]);
  });

  test('a fan that stops stays on the list', async () => {
    const rig = await show('Temp', { size: '20x8' });
    expect(await rig.after(5, { '/sys/class/hwmon/hwmon10/fan1_input': '0\n' })).toContain('Fan 1 stopped');
  });

  test('without hwmon, the thermal zones serve', async () => {
    const zone = inFolder('/sys/class/thermal/thermal_zone0', { type: 'cpu-thermal', temp: 51_540 });
    expect(await body('Temp', { '/sys/class/hwmon': undefined, ...zone })).toEqual(['CPU 52°C']);
  });
});

describe('Host', () => {
  const host = async (interfaces: Record<string, string[]>, tree: Tree = {}) => {
    const rig = new Rig(sandbox, ['Host'], { size: '20x8', tree });
    rig.machine.interfaces = interfaces;
    return (await rig.show()).words.slice(1);
  };

  test('with the cable out, the bridge of the containers does not pass for the address', async () => {
    expect(await host({ docker0: ['172.17.0.1'] }, { '/proc/net/route': undefined })).toContain('no address');
  });

  test('a PPP link and a second address count', async () => {
    const route = { '/proc/net/route': 'ppp0\t00000000\t00000000\t0001\t0\t0\t0\t00000000\t0\t0\t0\n' };
    const interfaces = { 'bond0:1': ['192.168.100.200'], ppp0: ['203.0.113.9'], wg0: ['10.0.0.1'] };
    expect((await host(interfaces, route)).slice(1)).toEqual(['ppp0 203.0.113.9', '192.168.100.200']);
  });

  test('a lone IPv6 address is shown whole', async () => {
    const address = '2001:db8:12:3400:211:32ff:fe12:3456';
    expect((await host({ bond0: [address] })).slice(1).join('')).toBe(address);
  });

  test.each([
    [{ '/usr/lib/os-release': "NAME='Alpine Linux'\nVERSION_ID=3.20.0\n" }, 'Alpine Linux 3.20.0'],
    [{}, 'Linux 6.1.0-18-amd64'],
  ])('without /etc/os-release: %j', async (tree, name) => {
    expect((await host({}, { '/etc/os-release': undefined, ...tree }))[0]).toBe(name);
  });
});

test.each([
  ['CPU', '/proc/stat'],
  ['SMP-CPU', '/proc/stat'],
  ['CPUGraph', '/proc/stat'],
  ['Load', '/proc/loadavg'],
  ['Memory', '/proc/meminfo'],
  ['Disk', '/proc/self/mountinfo'],
  ['Iface', '/proc/net/dev'],
  ['Uptime', '/proc/uptime'],
  ['Raid', '/proc/mdstat'],
])('%s says that %s is missing, once in the log, and recovers', async (name, path) => {
  const rig = new Rig(sandbox, [name], { size: '40x4' });
  const text = rig.machine.read(path);
  rig.machine.change({ [path]: undefined });
  await rig.show();
  await rig.pass(20_000);
  expect(rig.words[1]).toBe(`no ${path}`);
  expect(rig.log).toEqual([expect.stringMatching(/^info: /)]);
  expect((await rig.after(5, { [path]: text })).join()).not.toContain(path);
});
