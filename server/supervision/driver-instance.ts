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
import type { DriverBorder } from './code-owner.ts';
import { playPicture } from './play-picture.ts';

const DEFAULT_TIMEOUT_MS = 10_000;
const KEY_POLL_MS = 1000 / 32;
// A driver whose get_key always has another key must not block the server.
const KEYS_AT_A_TIME = 64;
const LARGEST_SIDE = 256;

/** The part of a host that outlives one instance. */
export type LastingHost = Omit<DriverHost<ConfigOf<SectionSchema>>, 'key_ready' | 'device_lost'>;

export interface InstanceEvents {
  key(name: string): void;
  /** A flush has reached the device. */
  flushed(picture: Picture): void;
  lost(cause: unknown): void;
}

export function isUsableSize({ width, height }: Size): boolean {
  return [width, height].every((side) => Number.isInteger(side) && side >= 1 && side <= LARGEST_SIDE);
}

function geometryOf(driver: Driver | undefined): Geometry | undefined {
  if (!driver) throw new ConfigError("the driver's init returns nothing; it must return the instance");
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
    if (!isUsableSize({ width, height })) {
      throw new ConfigError(
        `the driver gives a size of ${width}x${height}; each side must be 1 to ${LARGEST_SIDE}`,
      );
    }
  }
  return { size, cell };
}

/** The life of one `init`. Nothing that the driver does reaches the server but through `events`. */
export class DriverInstance {
  /** Known once it has started, if it is an output. */
  geometry: Geometry | undefined;
  private driver: Driver | undefined;
  private state: 'starting' | 'running' | 'over' = 'starting';
  private lostAtStart = false;
  private failStart: (cause: unknown) => void = () => undefined;
  private cancelKeyTimer: Cancel | undefined;
  /** The keys are about to be read, so another `key_ready` adds nothing. */
  private keysDue = false;
  private waiting: { readonly picture: Picture; readonly size: Size } | undefined;
  private flushing: Promise<void> | undefined;
  private readonly clock: Clock;

  constructor(
    private readonly module: DriverModule,
    private readonly host: LastingHost,
    private readonly events: InstanceEvents,
    private readonly border: DriverBorder,
  ) {
    this.clock = host.clock;
  }

  /** After a rejection, call `close`. */
  async start(): Promise<void> {
    const lostMeanwhile = new Promise<never>((_, reject) => (this.failStart = reject));
    await this.limited('init', Promise.race([this.init(), lostMeanwhile]));
    // A loss can come after init has won the race.
    if (this.lostAtStart) return lostMeanwhile;
    if (this.state === 'over') return;
    this.state = 'running';
    this.keyReady();
  }

  /** Runs one of the driver's calls. If it throws, the device is lost. */
  call<T>(action: (driver: Driver) => T): T | undefined {
    const { driver } = this;
    if (this.state !== 'running' || !driver) return undefined;
    try {
      return this.border.asDriver(() => action(driver));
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
    if (state === 'running') this.border.asServer(() => this.events.lost(cause));
    if (state !== 'starting') return;
    this.lostAtStart = true;
    this.failStart(cause);
  }

  /** Never rejects: a device that is gone often cannot be closed either. */
  async close(limitMs: number): Promise<void> {
    const { driver } = this;
    this.state = 'over';
    this.driver = undefined;
    this.cancelKeyTimer?.();
    // Wait a moment: the driver may have reported the loss from a call that has not returned yet.
    const closing = Promise.resolve().then(() => this.border.asDriver(() => driver?.close()));
    await withTimeout(this.clock, limitMs, 'close', closing).catch(() => undefined);
  }

  private async init(): Promise<void> {
    const { clock, border, host: lasting } = this;
    const host: DriverHost<ConfigOf<SectionSchema>> = {
      ...lasting,
      // A reload can switch the trace on or off while the instance runs.
      get trace_bytes() {
        return lasting.trace_bytes;
      },
      clock: { now: () => clock.now(), after: (ms, action) => clock.after(ms, () => this.guarded(action)) },
      key_ready: () => border.asServer(() => this.keyReady()),
      device_lost: (cause) => this.lose(cause),
    };
    const driver = await border.asDriver(() => this.module.init(host));
    this.driver = driver;
    // We gave up on this init, but it has opened the device that the next instance needs.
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
      return this.state === 'running' ? driver.flush() : undefined;
    });
    const done = (): void => {
      this.flushing = undefined;
      if (this.state !== 'running') return;
      this.events.flushed(waiting.picture);
      this.showWaiting();
    };
    if (!flush) return done();
    this.flushing = this.limited('flush', Promise.resolve(flush))
      .catch((error: unknown) => this.lose(error))
      .then(done);
  }

  /** The keys are read outside the driver's own calls, which must not be entered twice. */
  private keyReady(): void {
    if (this.state !== 'running' || !this.driver?.get_key || this.keysDue) return;
    this.keysDue = true;
    this.cancelKeyTimer?.();
    queueMicrotask(() => this.readKeys());
  }

  private readKeys(): void {
    this.keysDue = true;
    let ranDry = false;
    try {
      for (let count = 0; count < KEYS_AT_A_TIME && !ranDry; count++) {
        const key = this.call((driver) => driver.get_key?.());
        if (typeof key === 'string' && key !== '') this.events.key(key);
        else ranDry = true;
      }
    } finally {
      this.keysDue = !ranDry;
      if (this.state === 'running' && !(ranDry && this.driver?.signals_keys))
        this.cancelKeyTimer = this.clock.after(ranDry ? KEY_POLL_MS : 1, () => this.readKeys());
    }
  }
}
