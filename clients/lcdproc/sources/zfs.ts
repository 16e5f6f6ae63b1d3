import type { Disk } from './disks.ts';
import type { Machine } from './machine.ts';
import type { Mount } from './mounts.ts';

const KSTAT = '/proc/spl/kstat/zfs';
// Datasets are asked one after another while the pool is written to, so their free space differs a little.
const FREE_SPACE_TOLERANCE = 0.01;

export function poolOf({ type, source }: Mount): string | undefined {
  return type === 'zfs' ? source.replace(/\/.*/, '') : undefined;
}

function shortestPath(disks: readonly Disk[]): string {
  return disks.reduce((a, b) => (b.path.length < a.path.length ? b : a)).path;
}

/** The pool as one disk, at its shortest path, and the datasets that a quota gives less room than the pool. */
function poolDisks(datasets: readonly (Mount & Disk)[]): Disk[] {
  const silent =
    datasets.find(({ space }) => space === 'hung') ?? datasets.find(({ space }) => space === 'asking');
  const known = datasets.flatMap(({ path, source, space }) =>
    typeof space === 'string' ? [] : [{ path, space, depth: source.split('/').length }],
  );
  if (silent || known.length === 0)
    return [{ path: shortestPath(datasets), space: silent?.space ?? 'unreadable' }];

  // Lower datasets may have a quota or a reservation. The top ones see the pool's own free space.
  const top = Math.min(...known.map(({ depth }) => depth));
  const available = Math.max(
    ...known.filter(({ depth }) => depth === top).map(({ space }) => space.available),
  );
  const used = known.reduce((sum, { space }) => sum + space.used, 0);
  const total = used + available;
  const limited = known.filter(({ space }) => space.available < available - total * FREE_SPACE_TOLERANCE);
  const poolPath = shortestPath(known.filter((dataset) => !limited.includes(dataset)));
  return [{ path: poolPath, space: { total, used, available }, isPool: true }, ...limited];
}

/** Datasets share their pool's free space, so each one alone looks emptier than the pool is. */
export function combineDatasets(mounts: readonly (Mount & Disk)[]): Disk[] {
  const pools = new Set(mounts.map(poolOf));
  return [...pools].flatMap((pool) => {
    const members = mounts.filter((mount) => poolOf(mount) === pool);
    return pool === undefined ? members : poolDisks(members);
  });
}

/** Each pool's health in ZFS's own word, such as `ONLINE`. */
export function readPoolStates(machine: Machine): { name: string; state: string }[] {
  return machine.list(KSTAT).flatMap((name) => {
    const state = /^[A-Z]+$/m.exec(machine.read(`${KSTAT}/${name}/state`) ?? '')?.[0];
    return state === undefined ? [] : [{ name, state }];
  });
}

/** The bytes of ZFS's cache that it gives back on demand. The kernel counts them among `usedBytes`. */
export function readReclaimableCache(machine: Machine, usedBytes: number): number {
  const text = machine.read(`${KSTAT}/arcstats`);
  if (text === undefined) return 0;
  const field = (name: string): number =>
    Number(new RegExp(`^${name} +\\d+ +(\\d+)`, 'm').exec(text)?.[1] ?? 0);
  const bytes = Math.max(0, field('size') - field('c_min'));
  // A container sees its own memory, but the host's cache.
  const isHosts = bytes > usedBytes || / \/proc\/meminfo /.test(machine.read('/proc/self/mountinfo') ?? '');
  return isHosts ? 0 : bytes;
}
