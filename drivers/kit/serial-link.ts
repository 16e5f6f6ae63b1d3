import type { DriverHost } from '../../shared/driver-api.ts';
import { errorMessage } from '../../shared/errors.ts';
import { Mutex } from '../../shared/mutex.ts';
import { deviceError, isOutOfReach } from './device-error.ts';

/** The part of serialport's port that the link uses. */
export interface SerialPort {
  read(buffer: Buffer, offset: number, length: number): Promise<{ bytesRead: number }>;
  write(bytes: Buffer): Promise<void>;
  drain(): Promise<void>;
  /** Throws away what has not left yet. */
  flush(): Promise<void>;
  close(): Promise<void>;
  /** A port without it is never kept for the next instance. */
  update?(options: { baudRate: number }): Promise<void>;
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
}

/** An open port. When it fails or is unplugged it closes, and the host hears `device_lost` once. */
export interface SerialLink {
  /** Sends in order. Settles when the bytes have left: return it from `flush`, and no queue can grow. */
  write(bytes: Uint8Array | readonly number[]): Promise<void>;
  /** Drops what is not yet written, so wait for a last `write` first. */
  close(): Promise<void>;
}

type SerialHost = Pick<DriverHost, 'device_lost' | 'retain' | 'trace_bytes'>;

/** A binding that a host retains under this name takes the place of serialport's. */
export const RETAINED_BINDING = 'serial binding';

/** Some adapters restart when their port is opened, and hear nothing for a while. Send everything again after this time. */
export const ADAPTER_BOOT_MS = 2000;

const READ_SIZE = 1024;
const OPEN_PROBLEMS: readonly (readonly [RegExp, string])[] = [
  [/No such file/, 'it does not exist'],
  [/Cannot lock port|resource busy/, 'another program is using it'],
  [/Inappropriate ioctl|Is a directory/, 'it is not a serial port'],
  [/Input\/output error|No such device/, 'there is no hardware behind this port'],
];

/** The instance of a driver that has the port. */
interface User {
  readonly host: SerialHost;
  readonly onData?: (bytes: Buffer) => void;
}

/** It closes when its user is done, unless it could not be opened again. Then it waits for the next. */
class OpenPort {
  private user?: User;
  private readonly writes = new Mutex();
  private unfinishedWrites = 0;
  private closing?: Promise<void>;

  constructor(
    private readonly port: SerialPort,
    private readonly path: string,
  ) {
    // A read that starts after a hang-up gets no bytes, and serialport then repeats it at 100% CPU.
    port.poller?.once('disconnect', () => this.lose(this.disconnected()));
    this.readOn().catch((error: unknown) => this.lose(error));
  }

  get isWaiting(): boolean {
    return !this.user && !this.closing;
  }

  lendTo(user: User): SerialLink {
    this.user = user;
    return { write: (bytes) => this.write(user, bytes), close: () => this.takeBack(user) };
  }

  async setSpeed(baudRate: number): Promise<void> {
    await this.port.update?.({ baudRate });
  }

  close(): Promise<void> {
    return (this.closing ??= Promise.resolve().then(async () => {
      await this.dropUnsent();
      await this.port.close().catch(() => undefined);
    }));
  }

  private async takeBack(user: User): Promise<void> {
    if (this.user !== user) return this.closing;
    this.user = undefined;
    const stays = !this.closing && this.port.update && isOutOfReach(this.path);
    return stays ? this.dropUnsent() : this.close();
  }

  /** The kernel would wait up to 30 s for a stuck device to take the rest. */
  private async dropUnsent(): Promise<void> {
    if (this.unfinishedWrites > 0) await this.port.flush().catch(() => undefined);
  }

  private write(user: User, bytes: Uint8Array | readonly number[]): Promise<void> {
    const copy = Buffer.from(bytes);
    this.unfinishedWrites++;
    return this.writes.run(() => this.send(user, copy));
  }

  private async send(user: User, bytes: Buffer): Promise<void> {
    try {
      if (this.closing || this.user !== user) throw new Error('the port is closed');
      if (bytes.length === 0) return;
      user.host.trace_bytes?.('sent', bytes);
      await this.port.write(bytes);
      await this.port.drain();
    } catch (cause) {
      const error = this.disconnected(cause);
      if (this.user === user) this.lose(error);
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
      this.deliver(Buffer.from(buffer.subarray(0, bytesRead)));
    }
  }

  /** A throw is the driver's fault, so the port is none the worse. */
  private deliver(bytes: Buffer): void {
    const { user } = this;
    if (!user) return;
    user.host.trace_bytes?.('received', bytes);
    try {
      user.onData?.(bytes);
    } catch (error) {
      void this.takeBack(user);
      user.host.device_lost(error);
    }
  }

  private disconnected(cause?: unknown): Error {
    return new Error(`${this.path} was disconnected`, { cause });
  }

  private lose(error: unknown): void {
    if (this.closing) return;
    void this.close();
    this.user?.host.device_lost(error);
  }
}

async function loadBinding(): Promise<SerialBinding> {
  // The binding alone is 5 MB lighter than serialport with its streams and parsers.
  const { autoDetect } = await import('@serialport/bindings-cpp');
  return autoDetect();
}

async function openPort(host: SerialHost, { path, speed }: SerialOptions): Promise<OpenPort> {
  const binding = await host.retain(RETAINED_BINDING, loadBinding);
  const port = await binding.open({ path, baudRate: speed }).catch((error: unknown) => {
    const problem = OPEN_PROBLEMS.find(([wording]) => wording.test(errorMessage(error)))?.[1];
    throw deviceError(path, problem ? new Error(problem) : error, 'dialout');
  });
  return new OpenPort(port, path);
}

export async function openSerialLink(host: SerialHost, options: SerialOptions): Promise<SerialLink> {
  const last = host.retain<{ port?: OpenPort }>(
    `serial port ${options.path}`,
    () => ({}),
    ({ port }) => port?.close(),
  );
  if (last.port?.isWaiting) await last.port.setSpeed(options.speed);
  else last.port = await openPort(host, options);
  return last.port.lendTo({ host, onData: options.onData });
}
