import type { Cancel, Clock } from '../../shared/clock.ts';

// A client that waits for each reply sends one update as many packets. They are drawn together if no
// pause between them is this long.
const GATHER_MS = 1.5;
const MAX_GATHERS = 4;

/** Decides when to draw. It holds one timer, and none while the picture cannot change. */
export class FrameScheduler {
  private epoch: number;
  private cancelTimer: Cancel | undefined;
  private dueAt = Infinity;
  /** Timers may fire a little early, and the frame that one was set for has begun all the same. */
  private leastFrame = 0;
  private changes: 'none' | 'seen' | 'fresh' = 'none';
  /** A change from this time on follows a quiet spell. */
  private quietFrom = -Infinity;
  private stopped = false;

  /** `draw` gives the next frame on which the picture can change by itself. */
  constructor(
    private readonly clock: Clock,
    private frameMs: number,
    private readonly draw: (frame: number) => number,
  ) {
    this.epoch = clock.now();
  }

  get frame(): number {
    return Math.max(this.leastFrame, Math.floor((this.clock.now() - this.epoch) / this.frameMs));
  }

  /** Frames go on counting from where they are. */
  setFrameLength(frameMs: number): void {
    if (frameMs === this.frameMs) return;
    this.leastFrame = this.frame;
    this.epoch = this.clock.now() - this.leastFrame * frameMs;
    this.frameMs = frameMs;
  }

  /** Draws in a moment after a quiet spell, and otherwise on the next frame. */
  changed(): void {
    const first = this.changes === 'none';
    this.changes = first ? 'seen' : 'fresh';
    if (!first || this.stopped) return;
    const now = this.clock.now();
    if (now < this.quietFrom) return this.drawOn(this.frame + 1);
    this.quietFrom = now + this.frameMs;
    this.gather(MAX_GATHERS);
  }

  /** Draws at once, and lets the next change through as if it followed a quiet spell. */
  hurry(): void {
    this.drawNow();
    this.quietFrom = -Infinity;
  }

  stop(): void {
    this.stopped = true;
    this.clearTimer();
  }

  private gather(times: number): void {
    this.setTimer(this.clock.now() + Math.min(GATHER_MS, this.frameMs / MAX_GATHERS), () => {
      if (this.changes !== 'fresh' || times === 1) return this.drawNow();
      this.changes = 'seen';
      this.gather(times - 1);
    });
  }

  private drawOn(frame: number): void {
    const at = this.epoch + frame * this.frameMs;
    if (at >= this.dueAt) return;
    this.setTimer(at, () => {
      // A timer cannot be set for more than 24 days.
      if (at - this.clock.now() > this.frameMs + GATHER_MS) return this.drawOn(frame);
      this.leastFrame = frame;
      if (this.changes !== 'none') this.quietFrom = at + this.frameMs;
      this.drawNow();
    });
  }

  private drawNow(): void {
    if (this.stopped) return;
    this.clearTimer();
    this.changes = 'none';
    this.drawOn(this.draw(this.frame));
  }

  private setTimer(at: number, action: () => void): void {
    this.clearTimer();
    this.dueAt = at;
    this.cancelTimer = this.clock.after(at - this.clock.now(), () => {
      this.dueAt = Infinity;
      action();
    });
  }

  private clearTimer(): void {
    this.cancelTimer?.();
    this.cancelTimer = undefined;
    this.dueAt = Infinity;
  }
}
