import type { Clock } from '../../shared/clock.ts';
import type { Size } from '../../shared/config/schema.ts';
import type { Settings } from '../../shared/config/settings.ts';
import { DEFAULT_CELL } from '../../shared/driver-api.ts';
import { ConfigError } from '../../shared/errors.ts';
import type { Report } from '../../shared/log/logger.ts';
import type { CombinedOutput } from '../core.ts';
import type { Adjustable } from '../menu/options-menu.ts';
import type { Geometry } from '../render/painter.ts';
import type { Picture } from '../render/picture.ts';
import type { Trace } from '../trace.ts';
import type { ChosenDrivers } from './choose-drivers.ts';
import { DriverSupervisor } from './driver-supervisor.ts';
import type { FoundDriver } from './find-driver.ts';
import { isUsableSize } from './driver-instance.ts';
import { threw } from './stack-trace.ts';

const USUAL_GEOMETRY: Geometry = { size: { width: 20, height: 4 }, cell: DEFAULT_CELL };

export interface DriverSetEvents {
  key(name: string): void;
  /** A device has come, or come back. */
  started(): void;
}

/** The size to tell clients while the device is missing. */
function expectedGeometry({ module, config, schema }: FoundDriver): Geometry | undefined {
  const configured = schema.keys['Size']?.type === 'size' ? (config['Size'] as Size | undefined) : undefined;
  try {
    const size = module.expected_size?.(config) ?? configured;
    return size && isUsableSize(size) ? { size, cell: DEFAULT_CELL } : undefined;
  } catch {
    return configured && { size: configured, cell: DEFAULT_CELL };
  }
}

/** Every driver in use. */
export class DriverSet implements CombinedOutput {
  readonly devices: DriverSupervisor[] = [];
  /** The paths that drivers asked to keep access to. */
  readonly keptPaths = new Set<string>();
  private agreed: Geometry | undefined;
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
      else this.agreed ??= device.isRunning ? device.geometry : expectedGeometry(found);
    }
    // What somebody else's driver is, we learn only when its device comes.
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

  /** Treats an uncaught error as the loss of the device whose module threw it. Whether there was one. */
  blame(error: unknown): boolean {
    const culprits = this.devices.filter(({ found }) => threw(found, error));
    for (const device of culprits) device.lose(error);
    return culprits.length > 0;
  }

  async close(): Promise<void> {
    await Promise.all(this.devices.map((device) => device.close()));
  }

  private createDevice(found: FoundDriver, settings: Settings, user: string): DriverSupervisor {
    return new DriverSupervisor(found, settings, {
      clock: this.clock,
      report: this.report,
      trace: this.trace,
      user,
      size: () => this.agreed?.size,
      key: (name) => this.events?.key(name),
      started: () => this.events?.started(),
      keepAccess: (path) => void this.keptPaths.add(path),
    });
  }
}
