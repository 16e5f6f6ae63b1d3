import type { Clock } from '../../../shared/clock.ts';

// A little under a second, so that with a reading each second the last one counts.
const SHORTEST_SPAN_MS = 900;

/** Recent readings of counters. However often they are read, rates span about a second and do not jitter. */
export class CounterHistory<T> {
  private readonly kept: { at: number; value: T }[] = [];

  constructor(private readonly clock: Clock) {}

  /** Gives the earlier reading to compare this one with, if there is one. */
  add(value: T): { before: T; seconds: number } | undefined {
    const now = this.clock.now();
    while (now - (this.kept[1]?.at ?? now) >= SHORTEST_SPAN_MS) this.kept.shift();
    const [oldest] = this.kept;
    this.kept.push({ at: now, value });
    return oldest && now > oldest.at
      ? { before: oldest.value, seconds: (now - oldest.at) / 1000 }
      : undefined;
  }
}

// A counter that fell has wrapped only if it was this near its end. Otherwise it was reset.
const LARGEST_STEP_OVER_WRAP = 2n ** 30n;

/** How far a counter of 32 or 64 bits went. Undefined if it was reset. */
export function increase(before: bigint, now: bigint): number | undefined {
  if (now >= before) return Number(now - before);
  const step = BigInt.asUintN(before < 2n ** 32n ? 32 : 64, now - before);
  return step <= LARGEST_STEP_OVER_WRAP ? Number(step) : undefined;
}
