import { closeSync, constants, openSync, readSync, statSync } from 'node:fs';
import type { Driver, DriverHost } from '../../shared/driver-api.ts';
import { errorCode } from '../../shared/errors.ts';
import { deviceError, isOutOfReach } from './device-error.ts';
import { KeyQueue } from './key-queue.ts';
import { type ReadableWatcher, type WatchReadable, loadWatcher } from './readable-watcher.ts';

const EVENTS_PER_READ = 64;
/** Enough for a full FIFO, and a limit for a writer that never stops. */
const MOST_DISCARDED_READS = 1024;
const NOT_AN_INPUT = 'it is neither an input device nor a FIFO';

/** How to read a device that gives events of one size. */
export interface EventFormat {
  readonly size: number;
  /** The key that an event presses, if any. */
  keyOf(event: DataView): string | undefined;
}

function openDevice(path: string): number {
  const open = (access: number): number => openSync(path, access | constants.O_NONBLOCK | constants.O_NOCTTY);
  const stats = statSync(path);
  if (stats.isCharacterDevice()) return open(constants.O_RDONLY);
  if (!stats.isFIFO()) throw new Error(NOT_AN_INPUT);
  try {
    // While we count as a writer, the others can come and go without ending the stream.
    return open(constants.O_RDWR);
  } catch {
    return open(constants.O_RDONLY);
  }
}

function watchDevice(
  path: string,
  fd: number | undefined,
  watch: WatchReadable,
): { fd: number; watcher: ReadableWatcher } {
  try {
    fd ??= openDevice(path);
    return { fd, watcher: watch(fd) };
  } catch (error) {
    if (fd === undefined) throw deviceError(path, error, 'input');
    closeSync(fd);
    throw deviceError(path, new Error(NOT_AN_INPUT), 'input');
  }
}

/** Throws away what came while no driver was reading, so that old key presses do nothing. */
function discardWaiting(fd: number, buffer: Buffer): void {
  try {
    for (let reads = 0; reads < MOST_DISCARDED_READS; reads++) if (readSync(fd, buffer) === 0) return;
  } catch {
    // Nothing more is waiting. If the device is gone, the next read says so.
  }
}

/** An input driver for a character device or a FIFO. It sleeps until there is something to read. */
export async function openEventDevice(
  host: Pick<DriverHost, 'key_ready' | 'device_lost' | 'retain' | 'clock' | 'report' | 'trace_bytes'>,
  path: string,
  format: EventFormat,
  load: typeof loadWatcher = loadWatcher,
): Promise<Driver> {
  const watch = await load(host);
  // What could not be opened again stays open for the next instance.
  const kept = host.retain<number[]>(
    `input device ${path}`,
    () => [],
    (fds) => fds.forEach((one) => closeSync(one)),
  );
  const buffer = Buffer.alloc(format.size * EVENTS_PER_READ);
  const keptFd = kept.pop();
  if (keptFd !== undefined) discardWaiting(keptFd, buffer);
  const { fd, watcher } = watchDevice(path, keptFd, watch);
  const keys = new KeyQueue(host);
  let filled = 0;
  let closed = false;
  let lost = false;

  /** False once the device is gone. */
  const read = (): boolean => {
    try {
      const count = readSync(fd, buffer, filled, buffer.length - filled, null);
      filled += count;
      return count > 0;
    } catch (error) {
      return errorCode(error) === 'EAGAIN';
    }
  };

  const onReadable = (error: Error | null): void => {
    if (closed) return;
    if (error || !read()) {
      lost = true;
      host.device_lost(new Error(`${path} was disconnected`));
      return;
    }
    watcher.next(onReadable);
    // A FIFO's writer may stop in the middle of an event.
    const whole = filled - (filled % format.size);
    // The first key may open a password editor, so the bytes after it stay out of the trace.
    let traced = whole;
    for (let at = 0; at < whole; at += format.size) {
      const key = format.keyOf(new DataView(buffer.buffer, buffer.byteOffset + at, format.size));
      if (!key) continue;
      keys.press(key);
      traced = Math.min(traced, at + format.size);
    }
    if (traced > 0) host.trace_bytes?.('received', buffer.subarray(0, traced));
    filled = buffer.copy(buffer, 0, whole, filled);
  };
  watcher.next(onReadable);

  return {
    ...keys.calls,
    close() {
      if (closed) return;
      closed = true;
      watcher.stop();
      if (!lost && isOutOfReach(path, constants.R_OK)) kept.push(fd);
      else closeSync(fd);
    },
  };
}
