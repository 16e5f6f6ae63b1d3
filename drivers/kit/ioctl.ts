import { getSystemErrorMap } from 'node:util';
import { errorMessage } from '../../shared/errors.ts';

/** Returns what the system call does, or throws an error with a `code`. The kernel may change a buffer. */
export type Ioctl = (fd: number, request: number, argument: Buffer | number) => number;

export interface SystemCalls {
  readonly ioctl: Ioctl;
  /** Runs on a worker thread, for a request that waits for a bus. */
  readonly ioctlAsync: (fd: number, request: number, argument: Buffer) => Promise<void>;
  /** For a structure that points to `buffer`. The caller must keep the buffer until the call has ended. */
  readonly addressOf: (buffer: Buffer) => bigint;
}

function systemError(errno: number): Error {
  const [code, message] = getSystemErrorMap().get(-errno) ?? [`E${errno}`, `system error ${errno}`];
  return Object.assign(new Error(message), { code, errno: -errno });
}

/** koffi takes 4 MB, so only a driver that needs it loads it. */
export async function loadSystemCalls(): Promise<SystemCalls> {
  const { default: koffi } = await import('koffi').catch((cause: unknown) => {
    const problem = `the package koffi did not load (${errorMessage(cause).split('\n')[0] ?? ''})`;
    throw new Error(`${problem}; install lcdproc-ts again, with its optional dependencies`, { cause });
  });
  // Node's own symbols include its C library's, whether that is glibc or musl.
  const call = koffi.load(null).func('int ioctl(int fd, unsigned long request, void *argument)');
  return {
    ioctl(fd, request, argument) {
      const result = call(fd, request, typeof argument === 'number' ? BigInt(argument) : argument) as number;
      if (result === -1) throw systemError(koffi.errno());
      return result;
    },
    ioctlAsync: (fd, request, argument) =>
      new Promise((resolve, reject) => {
        call.async(fd, request, argument, (error: Error | null, result: number) => {
          if (error || result === -1) reject(error ?? systemError(koffi.errno()));
          else resolve();
        });
      }),
    addressOf: (buffer) => koffi.address(buffer),
  };
}

export async function loadIoctl(): Promise<Ioctl> {
  return (await loadSystemCalls()).ioctl;
}
