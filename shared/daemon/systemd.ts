import { execFile } from 'node:child_process';
import { fstatSync } from 'node:fs';
import type { Report } from '../log/logger.ts';

/** Tells systemd that the service is up, if systemd asked. The unit needs `NotifyAccess=all`. */
export function notifyReady(report: Report): void {
  if (process.env['NOTIFY_SOCKET'] === undefined) return;
  execFile('systemd-notify', ['--ready'], (error) => {
    if (error) report('error', `cannot tell systemd that we are ready: ${error.message}`);
  });
}

/** The variable alone does not tell, since a service's children inherit it wherever their output goes. */
export function stderrIsJournal(): boolean {
  const stream = process.env['JOURNAL_STREAM'];
  if (stream === undefined) return false;
  const { dev, ino } = fstatSync(2, { bigint: true });
  return stream === `${dev}:${ino}`;
}
