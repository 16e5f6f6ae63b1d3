import type { Cancel, Clock } from '../../shared/clock.ts';
import { type TimeZone, nextTimeOfDay } from '../../shared/time-zone/zone.ts';

/** The date and the zone, as a dependency. Unlike a `Clock`, both can be set while the server runs. */
export interface Calendar {
  /** Milliseconds since 1970. */
  now(): number;
  zone(): TimeZone;
}

// How long a decision stands before the next picture makes us read the date and the zone again.
const RECHECK_MS = 60_000;

/** The start and the end of `23:00-07:00`, in minutes of the day. Nothing if the two are the same. */
function readHours(hours: string | undefined): readonly [number, number] | undefined {
  const [start, end] = [...(hours ?? '').matchAll(/(\d+):(\d+)/g)].map(
    ([, hour, minute]) => (Number(hour) % 24) * 60 + Number(minute),
  );
  return start === undefined || end === undefined || start === end ? undefined : [start, end];
}

/** Knows whether it is now within `QuietHours`. Its one timer is for the next start or end. */
export class QuietHours {
  private hours: readonly [number, number] | undefined;
  private quiet = false;
  private checkedAt = -Infinity;
  private cancelTimer: Cancel | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly calendar: Calendar,
    private readonly changed: () => void,
  ) {}

  set(hours: string | undefined): void {
    this.hours = readHours(hours);
    this.check();
  }

  /** A box with no battery clock learns the time after it has started, so this looks again now and then. */
  isQuiet(): boolean {
    if (this.hours && Math.abs(this.calendar.now() - this.checkedAt) >= RECHECK_MS) this.check();
    return this.quiet;
  }

  private check(): void {
    this.cancelTimer?.();
    this.quiet = false;
    if (!this.hours) return;
    const [now, zone] = [(this.checkedAt = this.calendar.now()), this.calendar.zone()];
    const nextStart = nextTimeOfDay(zone, now, this.hours[0]);
    const nextEnd = nextTimeOfDay(zone, now, this.hours[1]);
    this.quiet = nextEnd < nextStart;
    this.cancelTimer = this.clock.after(Math.min(nextStart, nextEnd) - now, () => {
      this.check();
      this.changed();
    });
  }
}
