import type { Clock } from '../../shared/clock.ts';

// How long the peers with much to say may run before timers and everybody else get a turn.
const ROUND_MS = 2;

type Work = () => void;

/** Shares the time between the connections that have a lot to do. */
export class Turns {
  /** Light work goes first, so that a client with one update to make does not wait behind every flood. */
  private readonly waiting = { light: new Set<Work>(), heavy: new Set<Work>() };
  /** Known while a round is under way, which is until the event loop comes round. */
  private roundEnd: number | undefined;

  constructor(private readonly clock: Clock) {}

  /** Whether work may run now, with no need to `wait`. */
  isFree(): boolean {
    const now = this.clock.now();
    return now < (this.roundEnd ?? this.startRound(now)) && !this.hasWaiting();
  }

  /** Call it when `isFree` has said no. */
  wait(weight: 'light' | 'heavy', work: Work): void {
    this.waiting[weight].add(work);
  }

  private hasWaiting(): boolean {
    return this.waiting.light.size + this.waiting.heavy.size > 0;
  }

  private startRound(now: number): number {
    setImmediate(() => {
      this.roundEnd = undefined;
      if (this.hasWaiting()) this.runWaiting(this.startRound(this.clock.now()));
    });
    return (this.roundEnd = now + ROUND_MS);
  }

  /** At least one of each weight runs, so that neither starves. */
  private runWaiting(end: number): void {
    for (const queue of [this.waiting.light, this.waiting.heavy]) {
      for (const work of queue) {
        queue.delete(work);
        work();
        if (this.clock.now() >= end) break;
      }
    }
  }
}
