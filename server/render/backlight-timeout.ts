import type { Cancel, Clock } from '../../shared/clock.ts';

/** Puts the backlight to sleep when nothing has woken it for a while. */
export class BacklightTimeout {
  asleep = false;
  private seconds = 0;
  private heldAwake = false;
  private cancelTimer: Cancel | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly changed: () => void,
  ) {}

  /** 0 is never. */
  setSeconds(seconds: number): void {
    if (seconds === this.seconds) return;
    this.seconds = seconds;
    this.wake();
  }

  /** While held, it does not fall asleep; the time counts from when it is let go. */
  holdAwake(held: boolean): void {
    if (held === this.heldAwake) return;
    this.heldAwake = held;
    this.wake();
  }

  wake(): void {
    this.asleep = false;
    this.cancelTimer?.();
    if (this.seconds === 0 || this.heldAwake) return;
    this.cancelTimer = this.clock.after(this.seconds * 1000, () => {
      this.asleep = true;
      this.changed();
    });
  }
}
