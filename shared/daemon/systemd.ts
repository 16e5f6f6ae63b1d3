import { fstatSync } from 'node:fs';
import type { Report } from '../log/logger.ts';

/** Tells systemd that the service is up, if systemd asked. The unit needs `NotifyAccess=all`. */
export function notifyReady(report: Report): void {
  if (process.env['NOTIFY_SOCKET'] === undefined) return;
  const { execFile } = process.getBuiltinModule('node:child_process');
  execFile('systemd-notify', ['--ready'], (error) => {
    if (error) report('error', `cannot tell systemd that we are ready: ${error.message}`);
  });
}

/** JOURNAL_STREAM is not proof by itself: a service's children inherit it even if their output is redirected. */
export function stderrIsJournal(): boolean {
  const stream = process.env['JOURNAL_STREAM'];
  if (stream === undefined) return false;
  const { dev, ino } = fstatSync(2, { bigint: true });
  return stream === `${dev}:${ino}`;
}
