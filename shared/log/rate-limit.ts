import type { Clock } from '../clock.ts';
import type { Report } from './logger.ts';

const PERIOD_MS = 60_000;

/** Lets `linesPerMinute` through, and says so where it starts to drop them. It needs no timer. */
export function rateLimited(report: Report, clock: Clock, linesPerMinute: number): Report {
  let periodEnd = -Infinity;
  let lines = 0;
  return (level, message) => {
    const now = clock.now();
    if (now >= periodEnd) [periodEnd, lines] = [now + PERIOD_MS, 0];
    if (++lines < linesPerMinute) report(level, message);
    else if (lines === linesPerMinute)
      report(level, `${message} (more such lines are left out for a minute)`);
  };
}
