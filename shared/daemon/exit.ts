import { sleep, systemClock } from '../clock.ts';
import type { Report } from '../log/logger.ts';

const GRACE_MS = 200;
const POLL_MS = 5;

const hasFileCall = (): boolean => process.getActiveResourcesInfo().some((kind) => kind.startsWith('FSReq'));

/** Gives something that may be stuck for good a moment to finish. */
export async function waitBriefly(isBusy: () => boolean): Promise<void> {
  const deadline = systemClock.now() + GRACE_MS;
  while (isBusy() && systemClock.now() < deadline) await sleep(systemClock, POLL_MS);
}

/**
 * Ends the process, whatever a driver has left behind. `process.exit` waits for every file call under
 * way, and a read of a silent device never returns. Only a signal gets past that.
 */
export async function exit(status: number, report: Report): Promise<never> {
  await waitBriefly(hasFileCall);
  if (hasFileCall()) {
    report('warning', 'a read or write of a file is stuck, so SIGTERM has to end the process');
    process.removeAllListeners('SIGTERM');
    // After the other listeners, which restore the terminal and remove the pid file.
    process.on('exit', () => process.kill(process.pid, 'SIGTERM'));
  }
  process.exit(status);
}
