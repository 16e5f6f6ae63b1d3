import { type Cancel, type Clock, withTimeout } from '../../shared/clock.ts';
import type { ConfigOf, SectionSchema, Size } from '../../shared/config/schema.ts';
import {
  DEFAULT_CELL,
  type Driver,
  type DriverHost,
  type DriverModule,
  isOutputDriver,
  missingOutputCalls,
} from '../../shared/driver-api.ts';
import { ConfigError } from '../../shared/errors.ts';
import type { Geometry } from '../render/painter.ts';
import type { Picture } from '../render/picture.ts';
import { playPicture } from './play-picture.ts';

const DEFAULT_TIMEOUT_MS = 10_000;
const KEY_POLL_MS = 1000 / 32;
// A driver whose get_key never runs dry must not keep the server for itself.
const KEYS_AT_A_TIME = 64;
const LARGEST_SIDE = 256;

/** The part of a host that outlives one instance. */
export type LastingHost = Omit<DriverHost<ConfigOf<SectionSchema>>, 'key_ready' | 'device_lost'>;

export interface InstanceEvents {
  key(name: string): void;
  /** A flush has reached the device. */
  flushed(): void;
  lost(cause: unknown): void;
}

function geometryOf(driver: Driver): Geometry | undefined {
  if (!isOutputDriver(driver)) {
    if (driver.get_key && !driver.flush) return undefined;
    throw new ConfigError(`the driver lacks ${missingOutputCalls(driver).join(', ')}`);
  }
  const size = { width: driver.width(), height: driver.height() };
  const cell = {
    width: driver.cellwidth?.() ?? DEFAULT_CELL.width,
    height: driver.cellheight?.() ?? DEFAULT_CELL.height,
  };
  for (const { width, height } of [size, cell]) {
    if (![width, height].every((side) => Number.isInteger(side) && side >= 1 && side <= LARGEST_SIDE)) {
      throw new ConfigError(
        `the driver gives a size of ${width}x${height}; each side must be 1 to ${LARGEST_SIDE}`,
      );
    }
  }
  return { size, cell };
}

/** The life of one `init`. Nothing that the driver does reaches the server but through `events`. */
export class Instance {
  /** Known once it has started, if it is an output. */
  geometry: Geometry | undefined;
  private driver: Driver | undefined;
  private state: 'starting' | 'running' | 'over' = 'starting';
  private failStart: (cause: unknown) => void = () => undefined;
  private cancelKeyTimer: Cancel | undefined;
  private waiting: { readonly picture: Picture; readonly size: Size } | undefined;
  private flushing: Promise<void> | undefined;
  private readonly clock: Clock;

  constructor(
    private readonly module: DriverModule,
    private readonly host: LastingHost,
    private readonly events: InstanceEvents,
  ) {
    this.clock = host.clock;
  }

  /** After a rejection, call `close`. */
  async start(): Promise<void> {
    const lostMeanwhile = new Promise<never>((_, reject) => (this.failStart = reject));
    await this.limited('init', Promise.race([this.init(), lostMeanwhile]));
    if (this.state === 'over') return;
    this.state = 'running';
    this.readKeysIn(0);
  }

  /** Runs one of the driver's calls. If it throws, the device is lost. */
  call<T>(action: (driver: Driver) => T): T | undefined {
    if (this.state !== 'running' || !this.driver) return undefined;
    try {
      return action(this.driver);
    } catch (error) {
      this.lose(error);
      return undefined;
    }
  }

  /** A slow device gets only the newest picture when it is ready. */
  show(picture: Picture, size: Size): void {
    this.waiting = { picture, size };
    this.showWaiting();
  }

  /** Settles when the newest picture has reached the device, or never will. */
  async drained(): Promise<void> {
    while (this.flushing) await this.flushing;
  }

  lose(cause: unknown): void {
    const { state } = this;
    this.state = 'over';
    if (state === 'starting') this.failStart(cause);
    if (state === 'running') this.events.lost(cause);
  }

  /** Never rejects: a device that is gone often cannot be closed either. */
  async close(limitMs: number): Promise<void> {
    const { driver } = this;
    this.state = 'over';
    this.driver = undefined;
    this.cancelKeyTimer?.();
    const closing = async (): Promise<void> => driver?.close();
    await withTimeout(this.clock, limitMs, 'close', closing()).catch(() => undefined);
  }

  private async init(): Promise<void> {
    const { clock } = this;
    const driver = await this.module.init({
      ...this.host,
      clock: { now: () => clock.now(), after: (ms, action) => clock.after(ms, () => this.guarded(action)) },
      key_ready: () => this.readKeysIn(0),
      device_lost: (cause) => this.lose(cause),
    });
    this.driver = driver;
    // It came too late, but it holds the device that the next instance needs.
    if (this.state === 'over') return this.close(DEFAULT_TIMEOUT_MS);
    this.geometry = geometryOf(driver);
  }

  private guarded(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.lose(error);
    }
  }

  private limited(call: string, work: Promise<void>): Promise<void> {
    const ms = this.module.timeout_ms ?? DEFAULT_TIMEOUT_MS;
    return ms === Infinity
      ? work
      : withTimeout(this.clock, ms, `${call} did not finish in ${ms / 1000} s`, work);
  }

  private showWaiting(): void {
    const { waiting } = this;
    if (!waiting || this.flushing || !this.geometry) return;
    this.waiting = undefined;
    const flush = this.call((driver) => {
      if (!isOutputDriver(driver)) return undefined;
      playPicture(driver, waiting.picture, waiting.size);
      return driver.flush();
    });
    const done = (): void => {
      this.flushing = undefined;
      if (this.state !== 'running') return;
      this.events.flushed();
      this.showWaiting();
    };
    if (!flush) return done();
    this.flushing = this.limited('flush', Promise.resolve(flush))
      .catch((error: unknown) => this.lose(error))
      .then(done);
  }

  /** At once only from outside the driver's own calls, which must not be entered twice. */
  private readKeysIn(ms: number): void {
    if (this.state !== 'running' || !this.driver?.get_key) return;
    this.cancelKeyTimer?.();
    if (ms === 0) queueMicrotask(() => this.readKeys());
    else this.cancelKeyTimer = this.clock.after(ms, () => this.readKeys());
  }

  private readKeys(): void {
    for (let count = 0; count < KEYS_AT_A_TIME; count++) {
      const key = this.call((driver) => driver.get_key?.());
      if (typeof key !== 'string' || key === '') {
        if (!this.driver?.signals_keys) this.readKeysIn(KEY_POLL_MS);
        return;
      }
      this.events.key(key);
    }
    this.readKeysIn(1);
  }
}
