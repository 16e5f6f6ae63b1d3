import type { DriverHost } from '../../shared/driver-api.ts';
import type { LogLevel } from '../../shared/log/logger.ts';

const REPEAT_MS = 10 * 60_000;
const MOST_REMEMBERED = 200;
const COMPLAINTS_PER_MINUTE = 20;
/** What the usual report level shows. Whoever asks for more wants all of it. */
const COMPLAINTS: readonly LogLevel[] = ['critical', 'error', 'warning'];

export type RelayHost = Pick<DriverHost, 'report' | 'retain' | 'clock'>;

/**
 * Logs what another program says, less its repeats and floods. The memory outlives the instance,
 * because a program that keeps failing complains at every start.
 */
export function relay(host: RelayHost, level: LogLevel, message: string): void {
  const loggedAt = host.retain('relayed messages', () => new Map<string, number>());
  const now = host.clock.now();
  if (now - (loggedAt.get(message) ?? -Infinity) < REPEAT_MS) return;
  if (COMPLAINTS.includes(level) && !hasRoom(host, now)) return;
  if (loggedAt.size >= MOST_REMEMBERED) loggedAt.clear();
  loggedAt.set(message, now);
  host.report(level, message);
}

function hasRoom(host: RelayHost, now: number): boolean {
  const minute = host.retain('relayed complaints', () => ({ since: -Infinity, count: 0 }));
  if (now - minute.since >= 60_000) Object.assign(minute, { since: now, count: 0 });
  if (++minute.count === COMPLAINTS_PER_MINUTE + 1)
    host.report('warning', 'more messages follow, and are dropped for up to a minute');
  return minute.count <= COMPLAINTS_PER_MINUTE;
}
