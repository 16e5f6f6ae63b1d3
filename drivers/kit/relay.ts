import type { DriverHost } from '../../shared/driver-api.ts';
import type { LogLevel, Report } from '../../shared/log/logger.ts';
import { rateLimited } from '../../shared/log/rate-limit.ts';

const REPEAT_MS = 10 * 60_000;
const MOST_REMEMBERED = 200;
const COMPLAINTS_PER_MINUTE = 20;
/** What the usual report level shows. Whoever asks for more wants all of it. */
const COMPLAINTS: readonly LogLevel[] = ['critical', 'error', 'warning'];

export type RelayHost = Pick<DriverHost, 'report' | 'retain' | 'clock'>;

function withoutFloods({ report, clock }: RelayHost): Report {
  const loggedAt = new Map<string, number>();
  const log: Report = (level, message) => {
    if (loggedAt.size >= MOST_REMEMBERED) loggedAt.clear();
    loggedAt.set(message, clock.now());
    report(level, message);
  };
  const complain = rateLimited(log, clock, COMPLAINTS_PER_MINUTE);
  return (level, message) => {
    if (clock.now() - (loggedAt.get(message) ?? -Infinity) < REPEAT_MS) return;
    if (COMPLAINTS.includes(level)) complain(level, message);
    else log(level, message);
  };
}

/**
 * Logs what another program says, less its repeats and floods. The memory outlives the instance,
 * because a program that keeps failing complains at every start.
 */
export function relay(host: RelayHost, level: LogLevel, message: string): void {
  host.retain('relayed messages', () => withoutFloods(host))(level, message);
}
