import { closeSync, constants, openSync, statSync, watch } from 'node:fs';
import type { Cancel } from '../../shared/clock.ts';
import type { ConsoleDevices } from './read-console.ts';

/** Calls `changed` at each change, until it is cancelled. Throws where the kernel cannot tell of changes. */
export type WatchConsole = (changed: () => void) => Cancel;

type Fcntl = (descriptor: number, command: number, argument: number) => number;

// From <fcntl.h>. They are the same on x86 and ARM.
const F_GETFL = 3;
const F_SETFL = 4;
const F_SETOWN = 8;
const O_ASYNC = 0x2000;

/** Node cannot wait for POLLPRI, which is how a console tells of a change. It can send SIGIO too. */
function watchDevice(path: string, fcntl: Fcntl, changed: () => void): Cancel {
  const descriptor = openSync(path, constants.O_RDONLY);
  fcntl(descriptor, F_SETOWN, process.pid);
  process.on('SIGIO', changed);
  fcntl(descriptor, F_SETFL, O_ASYNC);
  const cancel = (): void => {
    closeSync(descriptor);
    process.off('SIGIO', changed);
  };
  if ((fcntl(descriptor, F_GETFL, 0) & O_ASYNC) !== 0) return cancel;
  cancel();
  throw new Error(`${path} does not signal its changes`);
}

function watchFiles(paths: readonly string[], changed: () => void): Cancel {
  const controller = new AbortController();
  try {
    for (const path of paths) watch(path, { signal: controller.signal }, changed).on('error', changed);
  } catch (error) {
    controller.abort();
    throw error;
  }
  return () => controller.abort();
}

export async function consoleWatcher({ vcsDevice, vcsaDevice }: ConsoleDevices): Promise<WatchConsole> {
  if (statSync(vcsaDevice).isFile()) return (changed) => watchFiles([vcsDevice, vcsaDevice], changed);
  try {
    const { default: koffi } = await import('koffi');
    const fcntl = koffi.load(null).func('int fcntl(int, int, int)') as Fcntl;
    // With no listener, a signal that is still on its way would end the process.
    process.on('SIGIO', () => undefined);
    return (changed) => watchDevice(vcsaDevice, fcntl, changed);
  } catch (error) {
    return () => {
      throw error;
    };
  }
}
