// Trees of /proc, /sys and /etc for the stats client.
import { rmSync } from 'node:fs';
import { type Machine, localMachine } from '../../clients/lcdproc/sources/machine.ts';
import type { DiskSpace } from '../../clients/lcdproc/sources/space-probe.ts';
import { UTC } from '../../shared/time-zone/zone.ts';
import type { Sandbox } from './sandbox.ts';

/** Contents by path. `undefined` takes a file or folder away. */
export type Tree = Record<string, string | undefined>;

export const GIB = 2 ** 30;

export const inFolder = (folder: string, files: Record<string, string | number>): Tree =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, `${text}\n`]));

/** /proc/stat from each core's user, nice, system, idle, iowait, irq, softirq and steal. */
export function procStat(cores: number[][]) {
  const line = (name: string, ticks: number[]) =>
    `${name} ${Array.from({ length: 10 }, (_, column) => ticks[column] ?? 0).join(' ')}\n`;
  const sum = cores[0]!.map((_, column) => cores.reduce((total, core) => total + core[column]!, 0));
  return line('cpu ', sum) + cores.map((core, id) => line(`cpu${id}`, core)).join('') + 'intr 1 0\nctxt 9\n';
}

type Count = number | bigint;

/** /proc/net/dev from each interface's bytes received and sent, and then its packets. */
export function netDev(interfaces: Record<string, [Count, Count, Count?, Count?]>) {
  const half = (bytes: Count, packets: Count = 0) => `${String(bytes).padStart(8)} ${packets} 0 0 0 0 0 0`;
  const lines = Object.entries(interfaces).map(
    ([name, [rx, tx, rxPackets, txPackets]]) =>
      `${name.padStart(6)}:${half(rx, rxPackets)} ${half(tx, txPackets)}\n`,
  );
  return `Inter-|   Receive    |  Transmit\n face |bytes    packets errs|bytes    packets errs\n${lines.join('')}`;
}

export const memInfo = (kilobytes: Record<string, number>) =>
  Object.entries(kilobytes)
    .map(([field, size]) => `${field}: ${String(size).padStart(10)} kB\n`)
    .join('');

export const mountInfo = (...mounts: [path: string, type: string, device: string][]) =>
  mounts
    .map(([path, type, device], id) => `${id + 20} 1 ${device} / ${path} rw shared:1 - ${type} source rw\n`)
    .join('');

export const powerSupply = (name: string, fields: Record<string, string | number>): Tree => ({
  [`/sys/class/power_supply/${name}/uevent`]: Object.entries(fields)
    .map(([key, value]) => `POWER_SUPPLY_${key}=${value}\n`)
    .join(''),
});

export const mdstat = (...arrays: string[]) =>
  `Personalities : [raid1] [raid6] [raid5] [raid4]\n${arrays.join('\n      \n')}\n\nunused devices: <none>\n`;

export const SOUND_ARRAY = `md0 : active raid1 sdb1[1] sda1[0]
      1046528 blocks super 1.2 [2/2] [UU]`;

export const REBUILDING_ARRAY = `md1 : active raid5 sde2[4] sdd2[3](F) sdc2[2] sdb2[1] sda2[0]
      11720658432 blocks super 1.2 level 5, 512k chunk, algorithm 2 [4/3] [UUU_]
      [==>..................]  recovery = 12.6% (492267648/3906886144) finish=127.0min speed=148112K/sec
      bitmap: 2/30 pages [8KB], 65536KB chunk`;

const PROCESSES = [
  ['kthreadd'],
  ['smbd', 40],
  ['smbd', 50],
  ['jellyfin', 700],
  ['postgres', 300],
  ['systemd', 12],
  ['systemd-journal', 60],
  ['sshd', 8],
  ['cron', 2],
] as const;

/** A four-core NAS with a bond, a container bridge, a battery and an array that is rebuilding. */
export const NAS: Tree = {
  ...inFolder('/proc', {
    'sys/kernel/hostname': 'nas',
    'sys/kernel/osrelease': '6.1.0-18-amd64',
    uptime: '1047845.27 3900000.00',
    loadavg: '1.26 0.90 0.50 2/131 9400',
    'net/route':
      'Iface\tDestination\tGateway \tFlags\tRefCnt\tUse\tMetric\tMask\t\tMTU\tWindow\tIRTT\n' +
      'bond0\t00000000\t0101A8C0\t0003\t0\t0\t0\t00000000\t0\t0\t0',
  }),
  '/proc/stat': procStat([
    [600, 0, 200, 200, 0],
    [300, 40, 100, 440, 120],
    [100, 0, 100, 800, 0],
    [0, 0, 0, 1000, 0],
  ]),
  '/proc/meminfo': memInfo({
    MemTotal: 8 << 20,
    MemFree: 1 << 20,
    MemAvailable: 5 << 20,
    Buffers: 1 << 19,
    Cached: 3 << 20,
    SwapCached: 77,
    SwapTotal: 2 << 20,
    SwapFree: 3 << 19,
    SReclaimable: 1 << 19,
  }),
  ...Object.fromEntries(
    PROCESSES.map(([name, megabytes], index) => [
      `/proc/${index + 1}/status`,
      `Name:\t${name}\nState:\tS (sleeping)\n${megabytes ? `VmRSS:\t  ${megabytes << 10} kB\n` : ''}`,
    ]),
  ),
  '/proc/self/mountinfo': mountInfo(
    ['/proc', 'proc', '0:22'],
    ['/', 'ext4', '9:0'],
    ['/run', 'tmpfs', '0:25'],
    ['/srv/photos', 'xfs', '9:1'],
    ['/mnt/backup', 'nfs4', '0:50'],
  ),
  '/proc/net/dev': netDev({
    lo: [5, 5],
    eth0: [0, 0],
    eth1: [0, 0],
    bond0: [52_000_000_000, 1_300_000_000],
    docker0: [0, 0],
  }),
  ...inFolder('/sys/class/net', {
    'eth0/device': '',
    'eth0/master': '',
    'eth1/device': '',
    'eth1/master': '',
    'bond0/lower_eth0': '',
    'bond0/operstate': 'up',
    'docker0/lower_veth1': '',
  }),
  ...powerSupply('AC', { TYPE: 'Mains', ONLINE: 0 }),
  ...powerSupply('BAT0', {
    TYPE: 'Battery',
    STATUS: 'Discharging',
    ENERGY_NOW: 30_000_000,
    ENERGY_FULL: 40_000_000,
    POWER_NOW: 12_000_000,
  }),
  ...inFolder('/sys/class/hwmon', {
    'hwmon0/name': 'drivetemp',
    'hwmon0/temp1_input': 34_000,
    'hwmon0/device/block/sda/size': 1,
    'hwmon1/name': 'coretemp',
    'hwmon1/temp1_label': 'Package id 0',
    'hwmon1/temp1_input': 47_400,
    'hwmon1/temp2_label': 'Core 0',
    'hwmon1/temp2_input': 45_000,
    'hwmon2/name': 'nvme',
    'hwmon2/temp1_label': 'Composite',
    'hwmon2/temp1_input': 39_850,
    'hwmon2/device/nvme0n1/size': 1,
    'hwmon10/name': 'it8728',
    'hwmon10/temp1_input': -128_000,
    'hwmon10/fan1_input': 1240,
    'hwmon10/fan2_input': 0,
  }),
  '/proc/mdstat': mdstat(SOUND_ARRAY, REBUILDING_ARRAY),
  '/etc/os-release':
    'PRETTY_NAME="Debian GNU/Linux 12 (bookworm)"\nNAME="Debian GNU/Linux"\nVERSION_ID="12"\n',
};

const space = (total: number, used: number, available: number): DiskSpace => ({
  total: total * GIB,
  used: used * GIB,
  available: available * GIB,
});

/** A machine whose files are in the sandbox. It notes what is read. */
export class FixtureMachine implements Machine {
  readonly reads: string[] = [];
  readonly probes: string[] = [];
  /** A mount that is `hung` never answers, and one that is not listed cannot be read. */
  spaces: Record<string, DiskSpace | 'hung' | 'file'> = {
    '/': space(30, 7, 21),
    '/srv/photos': space(11_000, 9900, 1100),
    '/mnt/backup': space(3700, 1850, 1850),
  };
  interfaces: Record<string, string[]> = {
    lo: ['127.0.0.1', '::1'],
    docker0: ['172.17.0.1'],
    bond0: ['fe80::1', '192.168.1.20', '2001:db8:12:3400:211:32ff:fe12:3456'],
  };
  readonly timeZone = () => UTC;
  private readonly files: Machine;

  constructor(
    private readonly sandbox: Sandbox,
    tree: Tree,
    readonly date = () => new Date('2026-03-07T09:05:42Z'),
  ) {
    this.files = localMachine(sandbox.path('root'));
    rmSync(sandbox.path('root'), { recursive: true, force: true });
    this.change(tree);
  }

  change(tree: Tree) {
    for (const [path, text] of Object.entries(tree)) {
      if (text === undefined) rmSync(this.sandbox.path(`root${path}`), { recursive: true, force: true });
      else this.sandbox.write(`root${path}`, text);
    }
  }

  read(path: string) {
    this.reads.push(path);
    return this.files.read(path);
  }

  // Without the thread pool, which a fake clock cannot wait for.
  readDevice = async (path: string) => this.read(path);

  list(path: string) {
    this.reads.push(path);
    return this.files.list(path);
  }

  addresses() {
    const entry = (address: string) =>
      ({ address, family: address.includes(':') ? 'IPv6' : 'IPv4' }) as const;
    return Object.fromEntries(Object.entries(this.interfaces).map(([name, list]) => [name, list.map(entry)]));
  }

  probeSpace: Machine['probeSpace'] = (mounts, answer) => {
    for (const { path } of mounts) {
      this.probes.push(path);
      const found = this.spaces[path];
      if (found !== 'hung') queueMicrotask(() => answer(path, found));
    }
  };
}
