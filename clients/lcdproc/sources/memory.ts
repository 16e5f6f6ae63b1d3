import { type Machine, MissingSource, parseSource } from './machine.ts';
import { readReclaimableCache } from './zfs.ts';

/** In bytes, and counted as `free` counts them, except that ZFS's cache is cache. */
export type MemoryUse = Readonly<
  Record<'total' | 'used' | 'available' | 'cache' | 'swapTotal' | 'swapUsed', number>
>;

/** All the processes of one name. */
export interface ProgramSize {
  readonly name: string;
  readonly processes: number;
  readonly residentBytes: number;
}

function bytesOf(text: string, field: string): number | undefined {
  // A program's name may hold a carriage return, which ^ would take for the start of a line.
  const match = new RegExp(`(?:^|\\n)${field}:\\s+(\\d+) kB`).exec(text);
  return match ? Number(match[1]) * 1024 : undefined;
}

export function readMemory(machine: Machine): MemoryUse {
  return parseSource(machine, '/proc/meminfo', (text) => {
    const sum = (...fields: string[]): number =>
      fields.reduce((bytes, field) => bytes + (bytesOf(text, field) ?? 0), 0);
    const total = sum('MemTotal');
    if (total === 0) return undefined;
    const kernelCache = sum('Buffers', 'Cached', 'SReclaimable');
    // Kernels before 3.14 have no MemAvailable, and in a container it can be the host's.
    const kernelAvailable = Math.min(total, bytesOf(text, 'MemAvailable') ?? sum('MemFree') + kernelCache);
    const zfsCache = readReclaimableCache(machine, total - kernelAvailable);
    const [cache, available] = [kernelCache + zfsCache, kernelAvailable + zfsCache];
    const swapTotal = sum('SwapTotal');
    const swapUsed = Math.max(0, swapTotal - sum('SwapFree'));
    return { total, used: total - available, available, cache, swapTotal, swapUsed };
  });
}

/** The largest first. It reads `status`: `cmdline` and `stat` can block on a process that a mount holds up. */
export function readPrograms(machine: Machine): ProgramSize[] {
  const programs = new Map<string, ProgramSize>();
  for (const id of machine.list('/proc')) {
    const status = /^\d+$/.test(id) ? machine.read(`/proc/${id}/status`) : undefined;
    // Kernel threads have no size, and a process may have ended since the listing.
    const bytes = status === undefined ? undefined : bytesOf(status, 'VmRSS');
    if (status === undefined || bytes === undefined) continue;
    const name = /^Name:\t(.*)/.exec(status)?.[1] ?? '?';
    const { processes = 0, residentBytes = 0 } = programs.get(name) ?? {};
    programs.set(name, { name, processes: processes + 1, residentBytes: residentBytes + bytes });
  }
  if (programs.size === 0) throw new MissingSource('/proc/*/status');
  return [...programs.values()].sort((a, b) => b.residentBytes - a.residentBytes);
}
