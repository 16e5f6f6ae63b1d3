import type { DriverHost } from '../../shared/driver-api.ts';
import { RETAINED_BINDING, type SerialBinding, type SerialPort } from '../kit/serial-link.ts';

/** A serial port in memory. The test, or an emulator, plays the device. */
export class FakeSerialPort implements SerialBinding {
  /** Every byte that the driver wrote. Empty it at will. */
  readonly written: number[] = [];
  /** Called with each write. */
  onData?: (bytes: Buffer) => void;
  /** What the port is open with, or undefined while it is closed. */
  opened?: { path: string; baudRate: number };
  private pluggedIn = true;
  private unread: number[] = [];
  private wake?: () => void;

  /** Makes `openSerialLink` open this port for `host`, whatever the path. */
  attach<Host extends Pick<DriverHost, 'retain'>>(host: Host): Host {
    host.retain(RETAINED_BINDING, () => this);
    return host;
  }

  /** Sends bytes to the driver. */
  send(bytes: Iterable<number>): void {
    if (this.opened) this.unread.push(...bytes);
    this.wake?.();
  }

  unplug(): void {
    this.pluggedIn = false;
    this.hangUp();
  }

  plugIn(): void {
    this.pluggedIn = true;
  }

  open(options: { path: string; baudRate: number }): Promise<SerialPort> {
    if (!this.pluggedIn) return Promise.reject(new Error('No such file or directory'));
    if (this.opened) return Promise.reject(new Error('Cannot lock port'));
    const opened = (this.opened = { ...options });
    const ifOpen = (action?: () => void): Promise<void> =>
      this.opened === opened ? Promise.resolve(action?.()) : Promise.reject(new Error('Port is not open'));
    return Promise.resolve({
      read: async (buffer, offset, length) => {
        while (this.opened === opened && this.unread.length === 0)
          await new Promise<void>((resolve) => (this.wake = resolve));
        await ifOpen();
        return { bytesRead: Buffer.from(this.unread.splice(0, length)).copy(buffer, offset) };
      },
      write: (bytes) =>
        ifOpen(() => {
          for (const byte of bytes) this.written.push(byte);
          this.onData?.(bytes);
        }),
      drain: () => ifOpen(),
      flush: () => ifOpen(),
      close: () => ifOpen(() => this.hangUp()),
    });
  }

  private hangUp(): void {
    this.opened = undefined;
    this.unread = [];
    this.wake?.();
  }
}
