import { closeSync, constants, openSync, writeSync } from 'node:fs';
import { deviceError, loadGpio } from 'lcdproc-ts/driver';

/** The name under which the host retains the line. */
export const RETAINED_POWER = 'panel power';

const LED_FILE = '/sys/class/leds/power:lcd/brightness';
const CHIP_LABEL = 'gpio_it87';
const LINE = 59;

export interface PowerSwitch {
  set(on: boolean): void | Promise<void>;
  release(): void | Promise<void>;
}

/** Where the asustor-platform-driver kernel module owns the line, it is an LED. */
function openLed(): PowerSwitch | undefined {
  try {
    const fd = openSync(LED_FILE, constants.O_WRONLY);
    return { set: (on) => void writeSync(fd, on ? '1' : '0', 0), release: () => closeSync(fd) };
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw deviceError(LED_FILE, cause, 'root');
  }
}

async function openLine(): Promise<PowerSwitch> {
  const gpio = await loadGpio();
  const chip = await gpio.findChip(CHIP_LABEL);
  if (chip === undefined) {
    throw new Error(
      `there is no GPIO chip labelled ${CHIP_LABEL} and no ${LED_FILE}; load the kernel module and restart LCDd`,
    );
  }
  const line = await gpio.requestOutputs(chip, [LINE], [true]);
  return { set: (on) => line.set([on]), release: () => line.release() };
}

async function openSwitch(): Promise<PowerSwitch> {
  const led = openLed();
  await led?.set(true);
  return led ?? openLine();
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
