import { ConfigError } from '../../shared/errors.ts';
import { isOutOfReach } from '../kit/device-error.ts';
import { loadGpio } from '../kit/gpio.ts';
import { BusyLineError, type Gpio, type OutputLines } from '../kit/gpio-chips.ts';
import { KeptDevice } from '../kit/kept-device.ts';
import {
  INSTRUCTION_FOLLOWS,
  type PinConnection,
  type Host,
  type Step,
  halvesOf,
  pause,
} from './connection.ts';
import type { Hd44780Config } from './schema.ts';

const DATA_LINES = ['D4', 'D5', 'D6', 'D7'] as const;
const NEEDED_LINES = ['RS', 'EN', ...DATA_LINES] as const;
type Line = (typeof NEEDED_LINES)[number] | 'BL' | 'RW';

/** The chip behind the header: on the Pi 1 to 3 and Zero, the Pi 4, and the Pi 5. */
const PI_CHIP = /^pinctrl-(bcm2835|bcm2711|rp1)$/;
/** Covers the set-up time, the enable pulse and the gap between two pulses, also at 3.3 V. */
const EDGE_US = 1;

/** A `Gpio` that a host retains under this name takes the place of the kernel's. */
export const RETAINED_GPIO = 'gpio';

function pinsOf(config: Hd44780Config): Map<Line, number> {
  const lines: Line[] = [...NEEDED_LINES];
  if (config.Backlight === 'yes' && config.pin_BL !== undefined) lines.push('BL');
  if (config.pin_RW !== undefined) lines.push('RW');
  const pins = new Map<Line, number>();
  for (const line of lines) {
    const pin = config[`pin_${line}`];
    if (pin === undefined)
      throw new ConfigError(`pin_${line} must be set to the GPIO line that is wired to it`);
    const twin = [...pins].find(([, other]) => other === pin)?.[0];
    if (twin)
      throw new ConfigError(`pin_${twin} and pin_${line} are both ${pin}; each needs a line of its own`);
    pins.set(line, pin);
  }
  return pins;
}

/** The trace marks an instruction as a serial adapter does, since a byte cannot show the level of RS. */
function traceOf({ byte, isData }: Step): number[] {
  return isData ? [byte] : [INSTRUCTION_FOLLOWS, byte];
}

async function connect(host: Host, chip?: string): Promise<PinConnection> {
  const pins = pinsOf(host.config);
  if (host.config.Backlight === 'yes' && !pins.has('BL'))
    host.report('warning', 'the backlight cannot be switched; set pin_BL, or set Backlight=no');
  const levels: Partial<Record<Line, boolean>> = { BL: true };
  const inOrder = (): boolean[] => Array.from(pins.keys(), (line) => levels[line] ?? false);

  const held = KeptDevice.of<OutputLines>(host, 'gpio lines');
  const heldChip = host.retain('gpio chip', () => ({ path: '' }));
  const id = JSON.stringify([chip, ...pins]);
  // New lines are taken after the old ones are let go, and only root could get those back.
  if ((held.heldId ?? id) !== id && isOutOfReach(heldChip.path))
    throw new ConfigError(`restart LCDd to change the pins, because only root can open ${heldChip.path}`);
  const lines = await held.take(id, async () => {
    const gpio = host.retain<Gpio | undefined>(RETAINED_GPIO, () => undefined) ?? (await loadGpio());
    const path = chip ?? (await gpio.findChip(PI_CHIP));
    if (path === undefined) {
      throw new Error("found no Raspberry Pi's GPIO chip; on another board use ConnectionType=gpiod");
    }
    host.keep_access(path);
    heldChip.path = path;
    return gpio.requestOutputs(path, [...pins.values()], inOrder()).catch((error: unknown) => {
      const busy = error instanceof BusyLineError && [...pins].find(([, pin]) => pin === error.line);
      if (busy) error.message += `, or move the wire to a free pin and change pin_${busy[0]}`;
      throw error;
    });
  });

  const edge = EDGE_US * Math.max(1, host.config.DelayMult);
  const set = async (changes: typeof levels, wait = edge): Promise<void> => {
    Object.assign(levels, changes);
    try {
      await lines.set(inOrder());
    } catch (error) {
      await held.release();
      throw error;
    }
    await pause(host.clock, wait);
  };
  // Lines that we held already are as the last instance left them.
  await set({});

  return {
    busWidth: 4,
    place: chip ?? "the Raspberry Pi's GPIO",
    backlight: (on) => set({ BL: on }),
    async send(steps) {
      if (steps.length > 0) host.trace_bytes?.('sent', steps.flatMap(traceOf));
      for (const step of steps) {
        for (const [D4, D5, D6, D7] of halvesOf(step)) {
          await set({ RS: step.isData, D4, D5, D6, D7 });
          await set({ EN: true });
          await set({ EN: false });
        }
        await pause(host.clock, step.wait);
      }
    },
  };
}

export function connectRaspberryPi(host: Host): Promise<PinConnection> {
  return connect(host);
}

export function connectGpiod(host: Host): Promise<PinConnection> {
  const { gpiochip } = host.config;
  if (gpiochip === undefined)
    throw new ConfigError('gpiochip must be set to a GPIO chip, such as /dev/gpiochip0');
  return connect(host, gpiochip);
}
