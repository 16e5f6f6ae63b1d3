import type { DriverHost } from 'lcdproc-ts/driver';
import type { PowerLine } from './power.ts';
import type { Timers } from './timers.ts';

const POWER_OFF_MS = 250;
const BOOT_MS = 6000;
const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 30_000;

/** What to do about a controller that accepts nothing: cycle its power if we can, ever more rarely. */
export class Recovery {
  private pauseMs = FIRST_PAUSE_MS;
  private failing = false;

  constructor(
    private readonly device: string,
    private readonly power: PowerLine,
    private readonly timers: Timers,
    private readonly report: DriverHost['report'],
  ) {}

  get underWay(): boolean {
    return this.failing;
  }

  /** Resolves when it is time to try again. */
  async afterFailure(): Promise<void> {
    const first = !this.failing;
    this.failing = true;
    if (!first) {
      await this.timers.wait(this.pauseMs);
      this.pauseMs = Math.min(2 * this.pauseMs, LONGEST_PAUSE_MS);
    }
    const power = await this.power.take();
    if (first) {
      const plan = power ? 'cycling its power' : `retrying with no power cycle, as ${this.power.problem}`;
      this.report('warning', `the panel on ${this.device} accepts no commands; ${plan}`);
    }
    if (!power) return;
    await power.set(false);
    try {
      await this.timers.wait(POWER_OFF_MS);
    } finally {
      // A shutdown at this moment must not leave the panel dark.
      await power.set(true);
    }
    await this.timers.wait(BOOT_MS);
  }

  afterSuccess(): void {
    if (this.failing) this.report('warning', `the panel on ${this.device} is back`);
    this.failing = false;
    this.pauseMs = FIRST_PAUSE_MS;
  }
}
