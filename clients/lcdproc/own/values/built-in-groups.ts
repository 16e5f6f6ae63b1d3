import type { Clock } from '../../../../shared/clock.ts';
import { type Settings, valuesOf } from '../../../../shared/config/settings.ts';
import { CounterHistory, increase } from '../../sources/counters.ts';
import { CpuMeter } from '../../sources/cpu.ts';
import { DiskWatch, percentFull } from '../../sources/disks.ts';
import type { Machine } from '../../sources/machine.ts';
import { readMemory } from '../../sources/memory.ts';
import {
  type TrafficCounters,
  interfacesInUse,
  isDown,
  readAddresses,
  readTraffic,
} from '../../sources/network.ts';
import { readPower } from '../../sources/power.ts';
import { RaidReader } from '../../sources/raid.ts';
import { type Sensor, SensorReader } from '../../sources/sensors.ts';
import {
  readHostName,
  readKernelNames,
  readLoad,
  readSystemNames,
  readUptimeSeconds,
} from '../../sources/system.ts';
import type { ScreenValue } from './value.ts';

/** A name with no value is there, but gives no answer at present. */
export type NamedValues = (readonly [name: string, value: ScreenValue | undefined])[];
/** With no names, it reads all. */
export type GroupReader = (names?: readonly string[]) => NamedValues | Promise<NamedValues>;

/** The built-in values that one reading gives. */
export interface ValueGroup {
  /** `*` stands for the name of a disk, interface, sensor, core or array. */
  readonly names: readonly string[];
  readonly seconds: number;
  readonly decimals: number;
  /** Where a bar is full, if not at 100. */
  max?(name: string, machine: Machine): number;
  open(machine: Machine, clock: Clock, settings: Settings): GroupReader;
}

const GIGABIT_IN_BYTES = 125_000_000;
const FASTEST_FAN_RPM = 3000;
/** Until a mount that gives no answer counts as hung. */
const DISK_WAIT_MS = 2100;

/** `/srv/My photos` becomes `srv_my_photos`. */
function slug(label: string): string {
  return label
    .toLowerCase()
    .replace(/[^\p{L}\p{N}-]+/gu, '_')
    .replace(/^_|_$/g, '');
}

function percent(part: number, whole: number): number {
  return whole > 0 ? (part * 100) / whole : 0;
}

function sensorName({ kind, label }: Omit<Sensor, 'value'>): string {
  return `${kind}.${slug(label.replace(/^Fan (?=\d)/, ''))}`;
}

function readDisks(watch: DiskWatch): NamedValues {
  const taken = new Set(['name']);
  const disks = watch.disks.map(({ path, space, isPool }) => {
    const wanted = slug(path) || 'root';
    let name = wanted;
    for (let twin = 2; taken.has(name); twin++) name = `${wanted}_${twin}`;
    taken.add(name);
    const known = typeof space === 'string' ? undefined : space;
    return { name: `disk.${name}`, path, space: known, full: known && percentFull(known, isPool) };
  });
  const [fullest] = disks.toSorted((a, b) => (b.full ?? -1) - (a.full ?? -1));
  return [
    ['disk', fullest?.full],
    ['disk.name', fullest?.path],
    ...disks.flatMap(({ name, space, full }): NamedValues => [
      [name, full],
      [`${name}.used`, space?.used],
      [`${name}.free`, space?.available],
      [`${name}.total`, space?.total],
    ]),
  ];
}

function trafficReader(machine: Machine, clock: Clock): GroupReader {
  const history = new CounterHistory<ReadonlyMap<string, TrafficCounters>>(clock);
  return () => {
    const now = readTraffic(machine);
    const earlier = history.add(now);
    const figures = (prefix: string, name = ''): NamedValues => {
      const rate = (way: 'received' | 'sent'): number | undefined => {
        const [from, to] = [earlier?.before.get(name)?.bytes[way], now.get(name)?.bytes[way]];
        if (to === undefined) return undefined;
        return earlier && from !== undefined ? (increase(from, to) ?? 0) / earlier.seconds : 0;
      };
      return [
        [`${prefix}.rx`, rate('received')],
        [`${prefix}.tx`, rate('sent')],
        [`${prefix}.state`, !now.has(name) || isDown(machine, name) ? 'down' : 'up'],
      ];
    };
    const names = [...now.keys()];
    return [
      ...figures('net', interfacesInUse(machine, names)[0]),
      ...names.flatMap((name) => figures(`net.${slug(name)}`, name)),
    ];
  };
}

export const GROUPS: readonly ValueGroup[] = [
  {
    names: ['host', 'os', 'kernel'],
    seconds: 60,
    decimals: 0,
    open: (machine) => async () => [
      ['host', readHostName(machine)],
      ['os', (await readSystemNames(machine)).at(-2)],
      ['kernel', readKernelNames(machine).at(-1)],
    ],
  },
  {
    names: ['ip', 'ip.*', 'ip6', 'ip6.*'],
    seconds: 5,
    decimals: 0,
    open: (machine) => () => {
      const interfaces = readAddresses(machine);
      return Object.entries({ ip: 'IPv4', ip6: 'IPv6' }).flatMap(([prefix, wanted]): NamedValues => {
        const found = interfaces.flatMap(({ name, addresses }): NamedValues => {
          const first = addresses.find(({ family }) => family === wanted);
          return first ? [[`${prefix}.${slug(name)}`, first.address]] : [];
        });
        return [[prefix, found[0]?.[1] ?? 'none'], ...found];
      });
    },
  },
  {
    names: ['uptime'],
    seconds: 1,
    decimals: 0,
    open: (machine) => () => [['uptime', readUptimeSeconds(machine)]],
  },
  {
    names: ['load', 'load5', 'load15'],
    seconds: 5,
    decimals: 2,
    max: (_, machine) => machine.read('/proc/stat')?.match(/^cpu\d/gm)?.length ?? 1,
    open: (machine) => () => readLoad(machine).map((load, index) => [`load${['', '5', '15'][index]}`, load]),
  },
  {
    names: ['cpu', 'cpu.*'],
    seconds: 1,
    decimals: 0,
    open(machine, clock) {
      const [whole, each] = [new CpuMeter(machine, clock), new CpuMeter(machine, clock)];
      return (names) => {
        const cores = names?.every((name) => name === 'cpu') ? [] : each.cores();
        return [
          ['cpu', whole.total().busy * 100],
          ...cores.map(({ id, busy }) => [`cpu.${id}`, busy * 100] as const),
        ];
      };
    },
  },
  {
    names: ['mem', 'swap'].flatMap((kind) => [kind, `${kind}.used`, `${kind}.free`, `${kind}.total`]),
    seconds: 2,
    decimals: 0,
    open: (machine) => () => {
      const { used, total, swapUsed, swapTotal } = readMemory(machine);
      const figures = (kind: string, part: number, whole: number): NamedValues => [
        [kind, percent(part, whole)],
        [`${kind}.used`, part],
        [`${kind}.free`, whole - part],
        [`${kind}.total`, whole],
      ];
      return [...figures('mem', used, total), ...figures('swap', swapUsed, swapTotal)];
    },
  },
  {
    names: ['disk', 'disk.name', 'disk.*', 'disk.*.used', 'disk.*.free', 'disk.*.total'],
    // A little over the time for which DiskWatch keeps its answers.
    seconds: 11,
    decimals: 0,
    open(machine, clock, settings) {
      const watch = new DiskWatch(machine, clock, valuesOf(settings, 'Disk', 'Ignore', 'path'));
      return () =>
        new Promise((resolve) => {
          const finish = (): void => resolve(readDisks(watch));
          const cancel = clock.after(DISK_WAIT_MS, finish);
          const finishIfAnswered = (): void => {
            if (watch.awaitsAnswers) return;
            cancel();
            finish();
          };
          watch.refresh(finishIfAnswered);
          finishIfAnswered();
        });
    },
  },
  {
    names: ['net', 'net.*'].flatMap((prefix) => [`${prefix}.rx`, `${prefix}.tx`, `${prefix}.state`]),
    seconds: 1,
    decimals: 0,
    max: () => GIGABIT_IN_BYTES,
    open: trafficReader,
  },
  {
    names: ['temp', 'temp.*', 'fan.*'],
    seconds: 5,
    decimals: 0,
    max: (name) => (name.startsWith('fan') ? FASTEST_FAN_RPM : 100),
    open(machine, _, settings) {
      const reader = new SensorReader(machine, valuesOf(settings, 'Temp', 'Ignore'));
      return async (names) => {
        // Only those that are asked for, since a reading can keep a disk awake.
        const others: string[] = [];
        let sensors = await reader.read((sensor) => {
          const name = sensorName(sensor);
          others.push(name);
          return !names || names.includes(name) || (name === 'temp.cpu' && names.includes('temp'));
        });
        const hasCpu = sensors.some((sensor) => sensorName(sensor) === 'temp.cpu');
        if (names?.includes('temp') && !hasCpu) sensors = await reader.read();
        return [
          ['temp', sensors.find(({ kind }) => kind === 'temp')?.value],
          // Named so that a misspelt name gets a hint.
          ...(names ? others : []).map((name) => [name, undefined] as const),
          ...sensors.map((sensor) => [sensorName(sensor), sensor.value] as const),
        ];
      };
    },
  },
  {
    names: ['raid', 'raid.name', 'raid.*', 'raid.*.progress'],
    seconds: 5,
    decimals: 0,
    open(machine, _, settings) {
      const reader = new RaidReader(machine, valuesOf(settings, 'Raid', 'Ignore'));
      return () => {
        const arrays = reader.readIfAny();
        return [
          // A machine with no arrays has no fault in one, so that `raid != 'OK'` raises no false alarm.
          ['raid', arrays[0]?.state ?? 'OK'],
          ['raid.name', arrays[0]?.name ?? 'none'],
          ...arrays.flatMap(({ name, state, task }): NamedValues => [
            [`raid.${slug(name)}`, state],
            [`raid.${slug(name)}.progress`, task ? (task.done ?? 0) * 100 : 100],
          ]),
        ];
      };
    },
  },
  {
    names: ['battery', 'battery.state', 'battery.left'],
    seconds: 5,
    decimals: 0,
    open: (machine) => async () => {
      const { battery } = await readPower(machine);
      if (!battery) return [];
      return [
        ['battery', battery.charge === undefined ? undefined : battery.charge * 100],
        ['battery.state', battery.state],
        ['battery.left', battery.secondsLeft ?? 0],
      ];
    },
  },
];
