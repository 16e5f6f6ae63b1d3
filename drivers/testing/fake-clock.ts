import type { Cancel, Clock } from '../../shared/clock.ts';

interface Timer {
  readonly at: number;
  readonly action: () => void;
}

/** A clock that moves only when told to. */
export class FakeClock implements Clock {
  private time = 0;
  private readonly timers = new Set<Timer>();
  /** How many timers have fired. */
  wakeUps = 0;

  get pendingTimers(): number {
    return this.timers.size;
  }

  now(): number {
    return this.time;
  }

  after(ms: number, action: () => void): Cancel {
    const timer = { at: this.time + Math.max(0, ms), action };
    this.timers.add(timer);
    return () => void this.timers.delete(timer);
  }

  /** Moves on by `ms`, firing the timers that fall due in their order. */
  advance(ms: number): void {
    const end = this.time + ms;
    while (this.fireNext(end));
    this.time = end;
  }

  /** Like `advance`, but lets promises run before and after each timer. */
  async advanceAsync(ms: number): Promise<void> {
    const end = this.time + ms;
    do await new Promise((resolve) => setImmediate(resolve));
    while (this.fireNext(end));
    this.time = end;
  }

  private fireNext(end: number): boolean {
    let next: Timer | undefined;
    for (const timer of this.timers) if (timer.at <= end && (!next || timer.at < next.at)) next = timer;
    if (!next) return false;
    this.timers.delete(next);
    this.time = next.at;
    this.wakeUps++;
    next.action();
    return true;
  }
}
