import type { Clock } from '../../shared/clock.ts';
import type { Settings } from '../../shared/config/settings.ts';
import { formatValue } from '../../shared/config/values.ts';
import { DEFAULT_CELL } from '../../shared/driver-api.ts';
import { ConfigError } from '../../shared/errors.ts';
import type { Report } from '../../shared/log/logger.ts';
import type { CombinedOutput } from '../core.ts';
import type { Adjustable } from '../menu/options-menu.ts';
import type { Geometry } from '../render/painter.ts';
import type { Picture } from '../render/picture.ts';
import type { Trace } from '../trace.ts';
import type { ChosenDrivers } from './choose-drivers.ts';
import { CodeOwner } from './code-owner.ts';
import { expectedGeometry, takesSizeInCells } from './display-size.ts';
import { DriverSupervisor } from './driver-supervisor.ts';
import type { FoundDriver } from './find-driver.ts';

const USUAL_GEOMETRY: Geometry = { size: { width: 20, height: 4 }, cell: DEFAULT_CELL };

export interface DriverSetEvents {
  key(name: string): void;
  /** A device has come, or come back. The geometry may have changed. */
  started(): void;
}

/** Every driver in use. */
export class DriverSet implements CombinedOutput {
  readonly devices: DriverSupervisor[] = [];
  /** The paths that drivers asked to keep access to. */
  readonly keptPaths = new Set<string>();
  private agreed: Geometry | undefined;
  private sizeSetter: DriverSupervisor | undefined;
  private readonly codeOwner = new CodeOwner<DriverSupervisor>();
  private events: DriverSetEvents | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly report: Report,
    private readonly trace: Trace,
  ) {}

  get geometry(): Geometry {
    return this.agreed ?? USUAL_GEOMETRY;
  }

  /** Tries each driver once, in order. Throws a ConfigError if none is, or may become, an output. */
  async open({ drivers, failures }: ChosenDrivers, settings: Settings, user: string): Promise<void> {
    const errors = [...failures];
    for (const found of drivers) {
      const device = this.createDevice(found, settings, user);
      this.devices.push(device);
      await device.open();
      if (device.fatalError !== undefined) errors.push(`${found.name}: ${device.fatalError}`);
      else if (!this.agreed && !device.isRunning) {
        this.agreed = expectedGeometry(found);
        if (this.agreed) this.sizeSetter = device;
      }
    }
    // An outside driver whose device is missing has not yet said whether it is an output.
    const mayBeOutput = ({ isRunning, fatalError, found }: DriverSupervisor): boolean =>
      !isRunning && fatalError === undefined && found.origin !== 'built-in';
    if (!this.agreed && !this.devices.some(mayBeOutput)) {
      throw new ConfigError(
        errors.join('; ') || 'no driver can show anything; add a line such as Driver=text to [server]',
      );
    }
    this.agreed = this.geometry;
    for (const error of errors) this.report('error', `${error}; going on without that driver`);
  }

  listen(events: DriverSetEvents): void {
    this.events = events;
  }

  blinksCursor(): boolean {
    return this.devices.some((device) => device.blinksCursor);
  }

  show(picture: Picture): void {
    for (const device of this.devices) device.show(picture);
  }

  info(): string {
    return this.devices.map((device) => device.info()).find((info) => info !== undefined) ?? '';
  }

  adjustables(): Adjustable[] {
    return this.devices
      .map((device) => ({ name: device.found.name, levels: device.levels() }))
      .filter(({ levels }) => levels.length > 0);
  }

  /**
   * Treats an uncaught error as a lost device, if a driver started the code that threw it. Call it directly
   * in the handler of `uncaughtException`. Returns whether a driver was to blame.
   */
  blame(error: unknown): boolean {
    const culprit = this.codeOwner.current;
    culprit?.lose(error);
    return culprit !== undefined;
  }

  async close(): Promise<void> {
    await Promise.all(this.devices.map((device) => device.close()));
  }

  /** The first output in the file sets the size, even if its device comes after the others. */
  private setsSize(device: DriverSupervisor): boolean {
    return !this.sizeSetter || this.devices.indexOf(device) <= this.devices.indexOf(this.sizeSetter);
  }

  private takeSizeOf(device: DriverSupervisor): void {
    const { geometry, found } = device;
    if (!geometry || !this.setsSize(device)) return;
    const assumed = this.agreed;
    [this.agreed, this.sizeSetter] = [geometry, device];
    if (!assumed) return;
    const [before, now] = [formatValue(assumed.size), formatValue(geometry.size)];
    if (before === now) return;
    const remedy = takesSizeInCells(found)
      ? `To avoid this, set Size=${now} in [${found.name}]`
      : 'To avoid this, connect the display before LCDd starts';
    this.report(
      'warning',
      `${found.name}: the display is ${now}, not ${before}. Restart the clients that are connected. ${remedy}`,
    );
    for (const other of this.devices) if (other !== device && other.followsSize) void other.restart();
  }

  private createDevice(found: FoundDriver, settings: Settings, user: string): DriverSupervisor {
    const device: DriverSupervisor = new DriverSupervisor(found, settings, {
      clock: this.clock,
      report: this.report,
      trace: this.trace,
      user,
      border: this.codeOwner.borderOf(() => device),
      size: () => this.agreed?.size,
      sizeToFollow: () => (this.setsSize(device) ? undefined : this.agreed?.size),
      key: (name) => this.events?.key(name),
      started: () => {
        this.takeSizeOf(device);
        this.events?.started();
      },
      keepAccess: (path) => void this.keptPaths.add(path),
    });
    return device;
  }
}
