/** How a zone's clocks stand at one moment. */
export interface ZoneOffset {
  /** East of Greenwich is positive. */
  readonly seconds: number;
  /** Such as `CEST` or `+04`. */
  readonly abbreviation: string;
  /** Only the `right/` zones count them. */
  readonly leapSeconds?: number;
}

/** Gives the offset at a moment. Moments are milliseconds since 1970, as from `Date.now()`. */
export type TimeZone = (moment: number) => ZoneOffset;

export const UTC: TimeZone = () => ({ seconds: 0, abbreviation: 'UTC' });

export const DAY_MS = 86_400_000;

function shiftAt(zone: TimeZone, moment: number): number {
  const { seconds, leapSeconds = 0 } = zone(moment);
  return (seconds - leapSeconds) * 1000;
}

/** What the zone's clocks show at a moment. Read it with `getUTCHours()` and the other UTC methods. */
export function wallClock(zone: TimeZone, moment: number): Date {
  return new Date(moment + shiftAt(zone, moment));
}

/** The moments at which the clocks show `wall`. If they jump over it, the moment of the jump. */
function momentsShowing(zone: TimeZone, wall: number): number[] {
  const guesses = [-DAY_MS, DAY_MS].map((away) => wall - shiftAt(zone, wall + away));
  const exact = guesses.filter((moment) => moment + shiftAt(zone, moment) === wall);
  if (exact.length > 0) return exact;
  let [before, after] = [Math.min(...guesses), Math.max(...guesses)];
  while (after - before > 1) {
    const middle = Math.floor((before + after) / 2);
    if (middle + shiftAt(zone, middle) < wall) before = middle;
    else after = middle;
  }
  return [after];
}

/** The first moment after `moment` at which the clocks show a time of day, or jump over it. 07:00 is 420. */
export function nextTimeOfDay(zone: TimeZone, moment: number, minutes: number): number {
  const today = Math.floor(wallClock(zone, moment).getTime() / DAY_MS);
  const moments = [-1, 0, 1, 2].flatMap((days) =>
    momentsShowing(zone, (today + days) * DAY_MS + minutes * 60_000),
  );
  return Math.min(...moments.filter((candidate) => candidate > moment));
}
