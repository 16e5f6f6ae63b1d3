import type { Clock } from '../../../shared/clock.ts';
import { CounterHistory, increase } from './counters.ts';
import { type Machine, parseSource } from './machine.ts';

/** Shares of the time, from 0 to 1. `busy` is all but `idle` and `wait`. */
export type CpuUse = Readonly<
  Record<'user' | 'nice' | 'system' | 'idle' | 'wait' | 'steal' | 'busy', number>
>;

/** The columns of /proc/stat, by the number of the core; the sum of all has the empty name. */
type TicksByCore = ReadonlyMap<string, string>;

// The two that follow are the time of guests, which `user` and `nice` hold already.
const COLUMNS = 8;

function parseTicks(text: string): TicksByCore | undefined {
  const ticks = new Map<string, string>();
  for (const [, core = '', columns = ''] of text.matchAll(/^cpu(\d*) +(\d+(?: \d+){3,})/gm)) {
    ticks.set(core, columns);
  }
  return ticks.has('') ? ticks : undefined;
}

function useBetween(before: string | undefined, now: string): CpuUse {
  const earlier = before?.split(' ') ?? [];
  // The kernel lets iowait run backwards.
  const steps = now
    .split(' ', COLUMNS)
    .map((ticks, column) => increase(BigInt(earlier[column] ?? 0), BigInt(ticks)) ?? 0);
  const total = steps.reduce((sum, step) => sum + step, 0);
  const shares = total === 0 ? [0, 0, 0, 1] : steps.map((step) => step / total);
  const [user = 0, nice = 0, kernel = 0, idle = 0, wait = 0, irq = 0, softIrq = 0, steal = 0] = shares;
  const system = kernel + irq + softIrq;
  return { user, nice, system, idle, wait, steal, busy: user + nice + system + steal };
}

/** The use of the processors since the last reading; the first reading covers the time since boot. */
export class CpuMeter {
  private readonly readings: CounterHistory<TicksByCore>;

  constructor(
    private readonly machine: Machine,
    clock: Clock,
  ) {
    this.readings = new CounterHistory(clock);
  }

  total(): CpuUse {
    const [before, now] = this.read();
    return useBetween(before?.get(''), now.get('') ?? '');
  }

  /** Those that are online. */
  cores(): { id: string; busy: number }[] {
    const [before, now] = this.read();
    return [...now]
      .filter(([id]) => id !== '' || now.size === 1)
      .map(([id, ticks]) => ({ id: id || '0', busy: useBetween(before?.get(id), ticks).busy }));
  }

  private read(): [before: TicksByCore | undefined, now: TicksByCore] {
    const now = parseSource(this.machine, '/proc/stat', parseTicks);
    return [this.readings.add(now)?.before, now];
  }
}
