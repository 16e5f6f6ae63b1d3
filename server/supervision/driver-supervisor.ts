import { Backoff } from '../../shared/backoff.ts';
import type { Cancel, Clock } from '../../shared/clock.ts';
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
import type { FoundDriver } from './find-driver.ts';
import { DriverInstance, type LastingHost } from './driver-instance.ts';
import { LEVELS } from './levels.ts';
import { OutageLog, STEADY_MS } from './outage-log.ts';

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 5000;
const CLOSE_MS = 2000;

export interface SupervisorEnvironment {
  readonly clock: Clock;
  readonly report: Report;
  readonly trace: Trace;
  readonly user: string;
  /** The size that clients are told, once some driver has set it. */
  size(): Size | undefined;
  key(name: string): void;
  /** An instance has started. */
  started(): void;
  keepAccess(path: string): void;
}

/** One `Driver=` line. It keeps an instance running, whatever happens to the device. */
export class DriverSupervisor {
  /** Set when retrying cannot help. */
  fatalError: string | undefined;
  private instance: DriverInstance | undefined;
  private running = false;
  private closed = false;
  private startedAt = 0;
  private readonly outage: OutageLog;
  private cancelRetry: Cancel | undefined;
  private closing: Promise<void> = Promise.resolve();
  private picture: Picture | undefined;
  private readonly backoff = new Backoff(FIRST_RETRY_MS, LONGEST_RETRY_MS);
  private readonly retained = new RetainedValues();
  /** What the user set in the Options menu, which a new instance gets too. */
  private readonly chosenLevels = new Map<string, number>();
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

  /** Settles after one try. If that failed, more follow. A ConfigError ends them, and is the caller's to log. */
  async open(): Promise<void> {
    const instance = (this.instance = this.createInstance());
    try {
      await instance.start();
    } catch (error) {
      if (instance === this.instance) this.fail(error);
      return;
    }
    if (instance === this.instance) this.adopt(instance);
  }

  /** Starts afresh with another config. */
  async reopen(found: FoundDriver, settings: Settings): Promise<void> {
    [this.found, this.settings] = [found, settings];
    this.fatalError = undefined;
    this.outage.forget();
    this.chosenLevels.clear();
    this.backoff.reset();
    await this.dropInstance();
    await this.retry();
  }

  show(picture: Picture): void {
    this.picture = picture;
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
    this.instance?.lose(cause);
  }

  /** Lets the last picture reach the device first. */
  async close(): Promise<void> {
    this.closed = true;
    await this.instance?.drained();
    this.outage.forget();
    await this.dropInstance();
    await this.retained.releaseAll();
  }

  private createInstance(): DriverInstance {
    const { environment, found, retained } = this;
    const host: LastingHost = {
      name: found.name,
      config: found.config,
      settings: this.settings,
      filename: found.filename,
      user: environment.user,
      clock: environment.clock,
      report: this.reportForDriver,
      trace_bytes: (direction, bytes) => environment.trace.bytes(found.name, direction, bytes),
      request_display_width: () => environment.size()?.width ?? 0,
      request_display_height: () => environment.size()?.height ?? 0,
      keep_access: (path) => environment.keepAccess(path),
      retain: retained.retain.bind(retained),
    };
    return new DriverInstance(found.module, host, {
      key: (name) => environment.key(name),
      flushed: () => this.outage.works(),
      lost: (cause) => this.fail(cause),
    });
  }

  private readonly reportForDriver: Report = (level, message) => {
    // A driver says the same things on every try.
    if (this.outage.isDown && !this.running) this.report('debug', message);
    else this.report(LOG_LEVELS.includes(level) ? level : 'warning', message);
  };

  private adopt(instance: DriverInstance): void {
    this.running = true;
    this.startedAt = this.environment.clock.now();
    const [own, told] = [instance.geometry?.size, this.environment.size()].map(
      (size) => size && formatValue(size),
    );
    if (own && told && own !== told) {
      const message = `the display is ${own}, but clients draw for ${told}`;
      // Once, however often the device comes back.
      this.retained.retain(message, () => this.report('notice', message));
    }
    for (const [label, promille] of this.chosenLevels)
      instance.call((driver) => LEVELS[label]?.set(driver, promille));
    if (!instance.geometry) this.outage.works();
    if (this.picture) this.show(this.picture);
    this.environment.started();
  }

  private fail(error: unknown): void {
    const { clock } = this.environment;
    const cause = errorMessage(error);
    if (this.running && clock.now() - this.startedAt >= STEADY_MS) {
      this.outage.forget();
      this.backoff.reset();
    }
    const closing = this.dropInstance();
    if (this.closed) return;
    if (isConfigError(error)) {
      this.fatalError = cause;
      return;
    }
    this.outage.failed(cause);
    this.cancelRetry = clock.after(this.backoff.next(), () => void closing.then(() => this.retry()));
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
    if (instance) this.closing = instance.close(CLOSE_MS);
    return this.closing;
  }
}
