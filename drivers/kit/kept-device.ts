import type { DriverHost } from '../../shared/driver-api.ts';

interface Releasable {
  release(): Promise<void>;
}

/** An open device that outlives an instance, as the server may since have given up the right to open it. */
export class KeptDevice<T extends Releasable> {
  private current?: { readonly id: string; readonly device: T };

  static of<T extends Releasable>(host: Pick<DriverHost, 'retain'>, name: string): KeptDevice<T> {
    return host.retain(
      name,
      () => new KeptDevice<T>(),
      (held) => held.release(),
    );
  }

  get heldId(): string | undefined {
    return this.current?.id;
  }

  /** The device from before if it was opened with the same `id`, or else a new one. */
  async take(id: string, open: () => Promise<T>): Promise<T> {
    if (this.current?.id === id) return this.current.device;
    await this.release();
    this.current = { id, device: await open() };
    return this.current.device;
  }

  async release(): Promise<void> {
    const device = this.current?.device;
    this.current = undefined;
    // A device that was pulled out may fail to close, and is no less gone.
    await device?.release().catch(() => undefined);
  }
}
