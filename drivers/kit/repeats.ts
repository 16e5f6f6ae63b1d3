import type { DriverHost } from '../../shared/driver-api.ts';

const REPEAT_MS = 10 * 60_000;
const MOST_REMEMBERED = 200;

/**
 * Whether another program's message was let through in the last ten minutes. The memory outlives the
 * instance, because a program that keeps failing says the same at every start.
 */
export function isRepeat(host: Pick<DriverHost, 'retain' | 'clock'>, message: string): boolean {
  const loggedAt = host.retain('logged messages', () => new Map<string, number>());
  const now = host.clock.now();
  if (now - (loggedAt.get(message) ?? -Infinity) < REPEAT_MS) return true;
  if (loggedAt.size >= MOST_REMEMBERED) loggedAt.clear();
  loggedAt.set(message, now);
  return false;
}
