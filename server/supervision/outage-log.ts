import type { Cancel, Clock } from '../../shared/clock.ts';
import type { Report } from '../../shared/log/logger.ts';

/** A device that fails again sooner than this was never really back. */
export const STEADY_MS = 30_000;

/** Says in few lines that a device is gone and that it is back. The last line is always true. */
export class OutageLog {
  /** What the log gives as the cause, while it says that the device is gone. */
  private cause: string | undefined;
  private outages = 0;
  private cancelAnnouncement: Cancel | undefined;

  constructor(
    private readonly report: Report,
    private readonly clock: Clock,
  ) {}

  get isDown(): boolean {
    return this.cause !== undefined;
  }

  failed(cause: string): void {
    this.withdrawAnnouncement();
    // A refused permission is news even in mid-outage, because the admin must act on it.
    const isNews = !this.isDown || (cause !== this.cause && /permission|EACCES/i.test(cause));
    this.report(isNews ? 'error' : 'debug', `${cause}; trying again until it works`);
    if (!this.isDown) this.outages++;
    if (isNews) this.cause = cause;
  }

  works(): void {
    if (!this.isDown || this.cancelAnnouncement) return;
    const announce = (): void => {
      this.cause = this.cancelAnnouncement = undefined;
      this.report('warning', 'the device is back');
    };
    // One that comes and goes has to prove itself, or it would fill the log.
    if (this.outages > 1) this.cancelAnnouncement = this.clock.after(STEADY_MS, announce);
    else announce();
  }

  /** The next failure is a new story. */
  forget(): void {
    this.withdrawAnnouncement();
    this.cause = undefined;
    this.outages = 0;
  }

  private withdrawAnnouncement(): void {
    this.cancelAnnouncement?.();
    this.cancelAnnouncement = undefined;
  }
}
