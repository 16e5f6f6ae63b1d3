// Waits until a character device or a FIFO has something to read.
import type { Cancel } from '../../shared/clock.ts';
import type { DriverHost } from '../../shared/driver-api.ts';
import { errorMessage } from '../../shared/errors.ts';

const POLL_MS = 1000 / 32;

export interface ReadableWatcher {
  /** Calls back once. There may be nothing to read even then. */
  next(onReadable: (error: Error | null) => void): void;
  stop(): void;
}

/** Throws for a descriptor that cannot be waited for. */
export type WatchReadable = (fd: number) => ReadableWatcher;

type PollerModule = typeof import('@serialport/bindings-cpp/dist/poller.js');

/**
 * Node itself can wait for a character device only with a thread stuck in read(), which holds up the exit.
 * serialport has a poller that can, but does not export it, so a later release may move or change it.
 */
async function sleepingWatcher(load: () => Promise<PollerModule>): Promise<WatchReadable> {
  const { Poller } = await load();
  for (const method of ['once', 'stop', 'destroy'] as const)
    if (typeof Poller.prototype[method] !== 'function') throw new Error(`its poller lacks ${method}`);
  return (fd) => {
    const poller = new Poller(fd);
    return {
      next(onReadable) {
        poller.once('readable', (error) => {
          // The poller calls us without telling Node. Node 26 would leave the ticks and promises that follow
          // from a key waiting until something else happens.
          setImmediate(() => undefined);
          onReadable(error);
        });
      },
      stop() {
        poller.stop();
        poller.destroy();
      },
    };
  };
}

function pollingWatcher({ clock }: Pick<DriverHost, 'clock'>): ReadableWatcher {
  let cancel: Cancel | undefined;
  return {
    next: (onReadable) => void (cancel = clock.after(POLL_MS, () => onReadable(null))),
    stop: () => cancel?.(),
  };
}

/** Sleeps until the device is readable if that is possible, and else looks 32 times a second. */
export async function loadWatcher(
  host: Pick<DriverHost, 'clock' | 'report'>,
  load: () => Promise<PollerModule> = () => import('@serialport/bindings-cpp/dist/poller.js'),
): Promise<WatchReadable> {
  try {
    return await sleepingWatcher(load);
  } catch (error) {
    const [cause] = errorMessage(error).split('\n');
    host.report('notice', `polling for keys, because serialport cannot wait for them (${cause ?? ''})`);
    return () => pollingWatcher(host);
  }
}
