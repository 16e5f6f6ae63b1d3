import type { Cancel, Clock } from '../../shared/clock.ts';
import type { ServerConfig } from '../config/schemas.ts';
import { type Calendar, QuietHours } from './quiet-hours.ts';

// How long a key lights the display in the quiet hours, unless `BacklightTimeout` says.
const QUIET_WAKE_MS = 60_000;

/** Turns the backlight off after `BacklightTimeout` and in the `QuietHours`. A key or an alert turns it on. */
export class BacklightSleep {
  private readonly quietHours: QuietHours;
  private timeoutMs = 0;
  private hasQuietHours = false;
  private timedOut = false;
  private keyIsRecent = false;
  private heldAwake = false;
  private cancelTimer: Cancel | undefined;

  constructor(
    private readonly clock: Clock,
    calendar: Calendar,
    private readonly changed: () => void,
  ) {
    this.quietHours = new QuietHours(clock, calendar, changed);
  }

  configure(config: Pick<ServerConfig, 'BacklightTimeout' | 'QuietHours'>): void {
    this.quietHours.set(config.QuietHours);
    this.hasQuietHours = Boolean(config.QuietHours);
    if (config.BacklightTimeout * 1000 === this.timeoutMs) return;
    this.timeoutMs = config.BacklightTimeout * 1000;
    this.restartTimer();
  }

  stop(): void {
    this.configure({ BacklightTimeout: 0, QuietHours: undefined });
    this.cancelTimer?.();
  }

  isAsleep(): boolean {
    return !this.heldAwake && (this.timedOut || (!this.keyIsRecent && this.quietHours.isQuiet()));
  }

  /** For an alert. `BacklightTimeout` counts from when it ends. */
  holdAwake(held: boolean): void {
    if (held === this.heldAwake) return;
    this.heldAwake = held;
    this.restartTimer();
  }

  keyPressed(): void {
    this.keyIsRecent = this.hasQuietHours;
    this.restartTimer();
  }

  private restartTimer(): void {
    this.timedOut = false;
    this.cancelTimer?.();
    if (this.timeoutMs === 0 && !this.keyIsRecent) return;
    this.cancelTimer = this.clock.after(this.timeoutMs || QUIET_WAKE_MS, () => {
      this.timedOut = this.timeoutMs > 0;
      this.keyIsRecent = false;
      this.changed();
    });
  }
}
