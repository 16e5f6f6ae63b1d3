import type { DriverHost } from '../../shared/driver-api.ts';
import { errorMessage } from '../../shared/errors.ts';
import { deviceError } from './device-error.ts';

/** The part of serialport's port that the link uses. */
export interface SerialPort {
  read(buffer: Buffer, offset: number, length: number): Promise<{ bytesRead: number }>;
  write(bytes: Buffer): Promise<void>;
  drain(): Promise<void>;
  /** Throws away what has not left yet. */
  flush(): Promise<void>;
  close(): Promise<void>;
  readonly poller?: { once(event: 'disconnect', listener: () => void): unknown };
}

/** What opens ports: serialport's own binding, or a test's. */
export interface SerialBinding {
  open(options: { path: string; baudRate: number }): Promise<SerialPort>;
}

export interface SerialOptions {
  readonly path: string;
  /** Bits a second. The line is always 8N1, with no flow control. */
  readonly speed: number;
  readonly onData?: (bytes: Buffer) => void;
  readonly binding?: SerialBinding;
}

/** An open port. When it fails or is unplugged it closes, and the host hears `device_lost` once. */
export interface SerialLink {
  /** Sends in order. Settles when the bytes have left: return it from `flush`, and no queue can grow. */
  write(bytes: Uint8Array | readonly number[]): Promise<void>;
  /** Drops what is not yet written, so wait for a last `write` first. */
  close(): Promise<void>;
}

type SerialHost = Pick<DriverHost, 'device_lost' | 'retain'>;

/** A binding that a host retains under this name takes the place of serialport's. */
export const RETAINED_BINDING = 'serial binding';

const READ_SIZE = 1024;
const OPEN_PROBLEMS: readonly (readonly [RegExp, string])[] = [
  [/No such file/, 'it does not exist'],
  [/Cannot lock port|resource busy/, 'another program is using it'],
  [/Inappropriate ioctl|Is a directory/, 'it is not a serial port'],
  [/Input\/output error|No such device/, 'there is no hardware behind this port'],
];

class OpenLink implements SerialLink {
  private lastWrite: Promise<unknown> = Promise.resolve();
  private unfinishedWrites = 0;
  private closing?: Promise<void>;

  constructor(
    private readonly host: SerialHost,
    private readonly port: SerialPort,
    private readonly options: SerialOptions,
  ) {
    // A read that starts after a hang-up gets no bytes, and serialport then repeats it at 100% CPU.
    port.poller?.once('disconnect', () => this.lose(this.disconnected()));
    this.readOn().catch((error: unknown) => this.lose(error));
  }

  write(bytes: Uint8Array | readonly number[]): Promise<void> {
    const copy = Buffer.from(bytes);
    this.unfinishedWrites++;
    const written = this.lastWrite.then(() => this.send(copy));
    // This also keeps a write that nobody waits for from ending the process.
    this.lastWrite = written.catch(() => undefined);
    return written;
  }

  close(): Promise<void> {
    return (this.closing ??= Promise.resolve().then(async () => {
      // The kernel would wait up to 30 s for a stuck device to take the rest.
      if (this.unfinishedWrites > 0) await this.port.flush().catch(() => undefined);
      await this.port.close().catch(() => undefined);
    }));
  }

  private async send(bytes: Buffer): Promise<void> {
    try {
      if (this.closing) throw new Error('the port is closed');
      if (bytes.length === 0) return;
      await this.port.write(bytes);
      await this.port.drain();
    } catch (cause) {
      const error = this.disconnected(cause);
      this.lose(error);
      throw error;
    } finally {
      this.unfinishedWrites--;
    }
  }

  /** Runs with no `onData` too: a device that talks unasked must not fill the kernel's buffer. */
  private async readOn(): Promise<void> {
    const buffer = Buffer.alloc(READ_SIZE);
    for (;;) {
      const { bytesRead } = await this.port.read(buffer, 0, READ_SIZE).catch((cause: unknown) => {
        throw this.disconnected(cause);
      });
      if (this.closing) return;
      if (bytesRead === 0) throw this.disconnected();
      this.options.onData?.(Buffer.from(buffer.subarray(0, bytesRead)));
    }
  }

  private disconnected(cause?: unknown): Error {
    return new Error(`${this.options.path} was disconnected`, { cause });
  }

  private lose(error: unknown): void {
    if (this.closing) return;
    void this.close();
    this.host.device_lost(error);
  }
}

async function loadBinding(): Promise<SerialBinding> {
  // The binding alone is 5 MB lighter than serialport with its streams and parsers.
  const { autoDetect } = await import('@serialport/bindings-cpp');
  return autoDetect();
}

export async function openSerialLink(host: SerialHost, options: SerialOptions): Promise<SerialLink> {
  const { path, speed } = options;
  const binding = options.binding ?? (await host.retain(RETAINED_BINDING, loadBinding));
  const port = await binding.open({ path, baudRate: speed }).catch((error: unknown) => {
    const problem = OPEN_PROBLEMS.find(([wording]) => wording.test(errorMessage(error)))?.[1];
    throw deviceError(path, problem ? new Error(problem) : error, 'dialout');
  });
  return new OpenLink(host, port, options);
}
