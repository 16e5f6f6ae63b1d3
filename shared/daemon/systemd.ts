import { execFile } from 'node:child_process';
import type { Report } from '../log/logger.ts';

/** Tells systemd that the service is up, if systemd asked. The unit needs `NotifyAccess=all`. */
export function notifyReady(report: Report): void {
  if (process.env['NOTIFY_SOCKET'] === undefined) return;
  execFile('systemd-notify', ['--ready'], (error) => {
    if (error) report('error', `cannot tell systemd that we are ready: ${error.message}`);
  });
}
