import { Backoff } from '../../shared/backoff.ts';
import { type Cancel, type Clock, sleep } from '../../shared/clock.ts';
import type { Size } from '../../shared/config/schema.ts';
import type { Settings } from '../../shared/config/settings.ts';
import { formatValue } from '../../shared/config/values.ts';
import { errorMessage, isConfigError } from '../../shared/errors.ts';
import { LOG_LEVELS, type Report } from '../../shared/log/logger.ts';
import { clamp } from '../../shared/numbers.ts';
import { RetainedValues } from '../../shared/retained-values.ts';
import type { Level } from '../menu/options-menu.ts';
import type { Geometry } from '../render/painter.ts';
import type { Picture } from '../render/picture.ts';
import type { Trace } from '../trace.ts';
import type { DriverBorder } from './code-owner.ts';
import type { FoundDriver } from './find-driver.ts';
import { DriverInstance, type InstanceEvents, type LastingHost } from './driver-instance.ts';
import { LEVELS } from './levels.ts';
import { OutageLog, STEADY_MS } from './outage-log.ts';
import { shownSettings } from './shown-settings.ts';

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 5000;
const CLOSE_MS = 2000;
const TRIAL_MS = 1000;

export interface SupervisorEnvironment {
  readonly clock: Clock;
  readonly report: Report;
  readonly trace: Trace;
  readonly user: string;
  readonly border: DriverBorder;
  /** The size that clients are told, once some driver has set it. */
  size(): Size | undefined;
  /** The size that this driver is asked to take, unless it is the one that sets it. */
  sizeToFollow(): Size | undefined;
  key(name: string): void;
  /** An instance has started. */
  started(): void;
  keepAccess(path: string): void;
}

/** One `Driver=` line. It keeps an instance running, whatever happens to the device. */
export class DriverSupervisor {
  /** Set when retrying cannot help. */
  fatalError: string | undefined;
  /** Why the device is not running, once a try has failed. */
  failure: string | undefined;
  /** The driver asked for the first output's size, so it must start again if that changes. */
  followsSize = false;
  private instance: DriverInstance | undefined;
  private running = false;
  private closed = false;
  /** A new config is being tried. If it fails, the reload says so and goes back to the old one. */
  private isOnTrial = false;
  private startedAt = 0;
  private readonly outage: OutageLog;
  private cancelRetry: Cancel | undefined;
  private closing: Promise<void> = Promise.resolve();
  private picture: Picture | undefined;
  /** From the first picture of a password until the device has the next one without it. */
  private showsPassword = false;
  private readonly backoff = new Backoff(FIRST_RETRY_MS, LONGEST_RETRY_MS);
  private readonly retained = new RetainedValues();
  /** What the user set in the Options menu, which a new instance gets too. */
  private chosenLevels = new Map<string, number>();
  private readonly report: Report;

  constructor(
    public found: FoundDriver,
    public settings: Settings,
    private readonly environment: SupervisorEnvironment,
  ) {
    this.report = (level, message) => environment.report(level, `${found.name}: ${message}`);
    this.outage = new OutageLog(this.report, environment.clock);
  }

  get isRunning(): boolean {
    return this.running;
  }

  get geometry(): Geometry | undefined {
    return this.running ? this.instance?.geometry : undefined;
  }

  get blinksCursor(): boolean {
    return this.geometry !== undefined && this.instance?.call((driver) => !driver.cursor) === true;
  }

  get hasBacklight(): boolean {
    return this.instance?.call((driver) => driver.backlight !== undefined) === true;
  }

  get hasKeys(): boolean {
    return this.instance?.call((driver) => driver.get_key !== undefined) === true;
  }

  /** Settles after one try. If that failed, more follow. A ConfigError ends them, and is the caller's to log. */
  async open(): Promise<void> {
    const instance = (this.instance = this.createInstance());
    this.trace?.(`opening with ${shownSettings(this.found, this.settings).join(', ') || 'the defaults'}`);
    try {
      await instance.start();
    } catch (error) {
      if (instance === this.instance) this.fail(error);
      return;
    }
    if (instance === this.instance) this.adopt(instance);
  }

  /**
   * Starts again with another config, and settles once the device has had a moment to fail.
   * Gives a function that goes back to the old config.
   */
  async reconfigure(found: FoundDriver, settings: Settings): Promise<() => Promise<void>> {
    const old = [this.found, this.settings, this.chosenLevels] as const;
    [this.found, this.settings, this.chosenLevels] = [found, settings, new Map<string, number>()];
    this.isOnTrial = this.running;
    await this.restart();
    // Some faults show only after the first picture, as when a pipe's program exits.
    if (this.running) await sleep(this.environment.clock, TRIAL_MS);
    this.isOnTrial = false;
    return () => {
      [this.found, this.settings, this.chosenLevels] = old;
      return this.restart();
    };
  }

  async restart(): Promise<void> {
    this.fatalError = undefined;
    this.outage.forget();
    this.backoff.reset();
    await this.dropInstance();
    if (!this.closed && !this.instance) await this.open();
  }

  /** Settles when the newest picture has reached the device, or never will. */
  async drained(): Promise<void> {
    await this.instance?.drained();
  }

  show(picture: Picture): void {
    this.picture = picture;
    this.showsPassword ||= this.environment.trace.isTypingPassword();
    const size = this.environment.size();
    if (this.running && size) this.instance?.show(picture, size);
  }

  info(): string | undefined {
    const info = this.instance?.call((driver) => driver.get_info?.());
    return typeof info === 'string' ? info : undefined;
  }

  levels(): Level[] {
    return Object.entries(LEVELS).flatMap(([label, calls]) => {
      const value = this.instance?.call((driver) => calls.get(driver));
      const set = (promille: number): void => {
        this.chosenLevels.set(label, promille);
        this.instance?.call((driver) => calls.set(driver, promille));
        if (this.picture) this.show(this.picture);
      };
      return value === undefined || !(value >= 0)
        ? []
        : [{ label, value: clamp(Math.round(value), 0, 1000), set }];
    });
  }

  /** For an error that the driver threw outside any of our calls. */
  lose(cause: unknown): void {
    if (cause instanceof Error) this.trace?.(`uncaught ${cause.stack?.replace(/\n\s*/g, ' ') ?? ''}`);
    this.instance?.lose(cause);
  }

  /** Lets the last picture reach the device first. */
  async close(): Promise<void> {
    this.closed = true;
    await this.drained();
    this.outage.forget();
    await this.dropInstance();
    await this.retained.releaseAll();
  }

  /** Missing while the trace is off. */
  private get trace(): ((text: string) => void) | undefined {
    const { line } = this.environment.trace;
    return line && ((text) => line(`${this.found.name}: ${text}`));
  }

  private createInstance(): DriverInstance {
    const { environment, found, retained } = this;
    const { trace, border } = environment;
    const traceBytes: LastingHost['trace_bytes'] = (direction, bytes) => {
      if (!this.showsPassword) border.asServer(() => trace.bytes(found.name, direction, bytes));
    };
    const sizeToFollow = (): Size | undefined => {
      const size = environment.sizeToFollow();
      this.followsSize = size !== undefined;
      return size;
    };
    const host: LastingHost = {
      name: found.name,
      config: found.config,
      settings: this.settings,
      filename: found.filename,
      user: environment.user,
      clock: environment.clock,
      report: (level, message) => border.asServer(() => this.reportForDriver(level, message)),
      get trace_bytes() {
        return trace.line && traceBytes;
      },
      request_display_width: () => sizeToFollow()?.width ?? 0,
      request_display_height: () => sizeToFollow()?.height ?? 0,
      keep_access: (path) => environment.keepAccess(path),
      retain: retained.retain.bind(retained),
    };
    const events: InstanceEvents = {
      key: (name) => environment.key(name),
      flushed: (picture) => {
        if (picture === this.picture) this.showsPassword &&= trace.isTypingPassword();
        this.outage.works();
      },
      lost: (cause) => this.fail(cause),
    };
    return new DriverInstance(found.module, host, events, border);
  }

  private readonly reportForDriver: Report = (level, message) => {
    // A driver says the same things on every try.
    if (this.outage.isDown && !this.running) this.report('debug', message);
    else this.report(LOG_LEVELS.includes(level) ? level : 'warning', message);
  };

  private adopt(instance: DriverInstance): void {
    this.running = true;
    this.failure = undefined;
    this.startedAt = this.environment.clock.now();
    for (const [label, promille] of this.chosenLevels)
      instance.call((driver) => LEVELS[label]?.set(driver, promille));
    // This may change the size that clients are told.
    this.environment.started();
    const [own, told] = [instance.geometry?.size, this.environment.size()].map(
      (size) => size && formatValue(size),
    );
    this.trace?.(own ? `opened a display of ${own}` : 'opened, for keys only');
    if (own && told && own !== told) {
      const message = `the display is ${own}, but clients draw for ${told}`;
      // Once, however often the device comes back.
      this.retained.retain(message, () => this.report('notice', message));
    }
    if (!instance.geometry) this.outage.works();
    if (this.picture) this.show(this.picture);
  }

  private fail(error: unknown): void {
    const { clock } = this.environment;
    const cause = (this.failure = errorMessage(error));
    const wasRunning = this.running;
    if (wasRunning && clock.now() - this.startedAt >= STEADY_MS) {
      this.outage.forget();
      this.backoff.reset();
    }
    const closing = this.dropInstance();
    if (this.closed || this.isOnTrial) return;
    if (isConfigError(error)) {
      this.fatalError = cause;
      if (wasRunning) this.report('error', `${cause}; giving up`);
      return;
    }
    this.outage.failed(cause);
    const pauseMs = this.backoff.next();
    this.trace?.(`next try in ${pauseMs} ms`);
    this.cancelRetry = clock.after(pauseMs, () => void closing.then(() => this.retry()));
  }

  private async retry(): Promise<void> {
    if (this.closed || this.instance) return;
    await this.open();
    if (this.fatalError !== undefined) this.report('error', `${this.fatalError}; giving up`);
  }

  private dropInstance(): Promise<void> {
    const { instance } = this;
    this.cancelRetry?.();
    this.instance = undefined;
    this.running = false;
    if (instance) this.trace?.('closing');
    if (instance) this.closing = instance.close(CLOSE_MS);
    return this.closing;
  }
}
