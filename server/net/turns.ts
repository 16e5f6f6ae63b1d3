import type { Clock } from '../../shared/clock.ts';

// How long the peers with much to say may run before timers and everybody else get a turn.
const ROUND_MS = 4;

/** Does a small piece of work, and says whether there is more. */
export type Worker = () => boolean;

/** Shares the time between the connections that have a lot of input waiting. */
export class Turns {
  private readonly waiting = new Set<Worker>();
  private scheduled = false;

  constructor(private readonly clock: Clock) {}

  has(worker: Worker): boolean {
    return this.waiting.has(worker);
  }

  add(worker: Worker): void {
    this.waiting.add(worker);
    this.schedule();
  }

  private schedule(): void {
    if (this.scheduled || this.waiting.size === 0) return;
    this.scheduled = true;
    setImmediate(() => this.round());
  }

  private round(): void {
    const end = this.clock.now() + ROUND_MS;
    // A worker that is added again comes round again in this same loop.
    for (const worker of this.waiting) {
      const hasMore = worker();
      this.waiting.delete(worker);
      if (hasMore) this.waiting.add(worker);
      if (this.clock.now() >= end) break;
    }
    this.scheduled = false;
    this.schedule();
  }
}
