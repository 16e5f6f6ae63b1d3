import type { Clock } from 'lcdproc-ts/driver';

/** Waits that can all be cut short, so that none delays a shutdown. */
export class Timers {
  private readonly waiting = new Set<() => void>();
  private stopped = false;

  constructor(readonly clock: Clock) {}

  /** Resolves after `ms`, or when `sooner` does. Rejects once stopped. */
  async wait(ms: number, sooner?: Promise<void>): Promise<void> {
    if (!this.stopped) {
      await new Promise<void>((resolve) => {
        const end = (): void => {
          cancel();
          this.waiting.delete(end);
          resolve();
        };
        const cancel = this.clock.after(ms, end);
        this.waiting.add(end);
        void sooner?.then(end);
      });
    }
    if (this.stopped) throw new Error('the driver is closed');
  }

  stop(): void {
    this.stopped = true;
    for (const end of this.waiting) end();
  }
}
