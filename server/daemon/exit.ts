import { sleep, systemClock } from '../../shared/clock.ts';
import type { Report } from '../../shared/log/logger.ts';

const GRACE_MS = 200;

const hasFileCall = (): boolean => process.getActiveResourcesInfo().some((kind) => kind.startsWith('FSReq'));

/**
 * Ends the process, whatever a driver has left behind. `process.exit` waits for every file call under
 * way, and a read of a silent device never returns. Only a signal gets past that.
 */
export async function exit(status: number, report: Report): Promise<never> {
  if (hasFileCall()) await sleep(systemClock, GRACE_MS);
  if (hasFileCall()) {
    report('warning', 'a driver is still reading or writing a file, so SIGTERM has to end the process');
    process.removeAllListeners('SIGTERM');
    // After the other listeners, which restore the terminal.
    process.on('exit', () => process.kill(process.pid, 'SIGTERM'));
  }
  process.exit(status);
}
