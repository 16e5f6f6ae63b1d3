import { closeSync, constants, openSync, writeSync } from 'node:fs';
import { deviceError, loadGpio } from 'lcdproc-ts/driver';

/** The name under which the host retains the line. */
export const RETAINED_POWER = 'panel power';

/** Where the asustor-platform-driver kernel module owns the line, it is an LED. One fork of it has a file of its own. */
const POWER_FILES = ['/sys/class/leds/power:lcd/brightness', '/sys/devices/platform/asustor/lcd_power'];
const CHIP_LABEL = /^(asustor_)?gpio_it87$/;
const LINE = 59;

export interface PowerSwitch {
  set(on: boolean): void | Promise<void>;
  release(): void | Promise<void>;
}

function openFile(path: string): PowerSwitch | undefined {
  try {
    const fd = openSync(path, constants.O_WRONLY);
    return { set: (on) => void writeSync(fd, on ? '1' : '0', 0), release: () => closeSync(fd) };
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw deviceError(path, cause, 'root');
  }
}

/** Finds the switch, and turns it on. Tests give another `root` folder and other GPIO. */
export async function openSwitch(root = '', load: typeof loadGpio = loadGpio): Promise<PowerSwitch> {
  for (const path of POWER_FILES) {
    const file = openFile(root + path);
    await file?.set(true);
    if (file) return file;
  }
  const gpio = await load();
  const chip = await gpio.findChip(CHIP_LABEL);
  if (chip === undefined) {
    throw new Error(
      'no power switch was found; load the kernel module asustor-platform-driver or gpio_it87, and restart LCDd',
    );
  }
  const line = await gpio.requestOutputs(chip, [LINE], [true]);
  return { set: (on) => line.set([on]), release: () => line.release() };
}

/** The panel's power line. Only root can take it, so it is taken at the start and held. */
export class PowerLine {
  /** Why there is no switch. */
  problem = '';
  private held?: PowerSwitch;

  constructor(private readonly open: () => Promise<PowerSwitch> = openSwitch) {}

  /** Looks again each time until it finds one, since a kernel module may be loaded late. */
  async take(): Promise<PowerSwitch | undefined> {
    try {
      this.held ??= await this.open();
    } catch (error) {
      // The first reason is the true one: later tries also lack root.
      this.problem ||= (error as Error).message;
    }
    return this.held;
  }

  async release(): Promise<void> {
    await this.held?.release();
    this.held = undefined;
  }
}
