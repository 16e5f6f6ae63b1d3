import type { Cancel } from '../../shared/clock.ts';
import { API_VERSION, type OutputDriver } from '../../shared/driver-api.ts';
import { ConfigError } from '../../shared/errors.ts';
import { CharacterDisplay } from '../kit/character-display.ts';
import { NO_CURSOR, cursorOn } from '../kit/hardware-cursor.ts';
import { ADAPTER_BOOT_MS } from '../kit/serial-link.ts';
import { charactersOf } from './char-maps.ts';
import { type PinConnection, type Host, pause } from './connection.ts';
import { Controller } from './controller.ts';
import { connectGpiod, connectRaspberryPi } from './gpio.ts';
import { connectI2c } from './i2c.ts';
import { connectSerializer } from './lcdserializer.ts';
import { reasonToHandOver, warnOfMissingFeatures } from './missing-features.ts';
import type { Hd44780Config } from './schema.ts';

export { schema } from './schema.ts';
export const api_version = API_VERSION;
export const stay_in_foreground = false;
export const supports_multiple = true;

const CONNECTIONS = new Map<string, (host: Host) => Promise<PinConnection>>([
  ['i2c', connectI2c],
  ['raspberrypi', connectRaspberryPi],
  ['gpiod', connectGpiod],
  ['lcdserializer', connectSerializer],
]);

/** The data sheet asks for 40 ms after the power comes on, which may have been just now. */
const POWER_UP_US = 50_000;

export function unsupported(config: Hd44780Config): string | undefined {
  return CONNECTIONS.has(config.ConnectionType.toLowerCase())
    ? reasonToHandOver(config)
    : unknownConnection(config);
}

function unknownConnection({ ConnectionType }: Hd44780Config): string {
  return `the built-in hd44780 driver has no ConnectionType=${ConnectionType}, only ${[...CONNECTIONS.keys()].join(', ')}`;
}

/** Runs `work` again `seconds` after each time that it ends; with 0, never. */
function repeat(host: Host, seconds: number, work: () => Promise<void>): Cancel {
  let stopped = seconds === 0;
  let cancel: Cancel | undefined;
  const schedule = (): void => {
    if (stopped) return;
    cancel = host.clock.after(seconds * 1000, () => {
      work().then(schedule, (error: unknown) => host.device_lost(error));
    });
  };
  schedule();
  return () => {
    stopped = true;
    cancel?.();
  };
}

export async function init(host: Host): Promise<OutputDriver> {
  const { config } = host;
  const { Size: size } = config;
  const connect = CONNECTIONS.get(config.ConnectionType.toLowerCase());
  if (!connect) throw new ConfigError(unknownConnection(config));
  warnOfMissingFeatures(host);
  const characters = charactersOf(host);
  // Going to another cell takes one step, so writing over one that did not change costs no more.
  const display = new CharacterDisplay(size, { characters, bridge: 1 });

  const connection = await connect(host);
  const controller = new Controller(connection, config);
  try {
    await pause(host.clock, POWER_UP_US);
    await controller.start();
  } catch (error) {
    await connection.close?.();
    throw error;
  }

  const timers = [
    repeat(host, config.RefreshDisplay, () => controller.repaint({ setUp: true })),
    repeat(host, config.KeepAliveDisplay, () => controller.repaint({ setUp: false })),
  ];
  if (connection.mayBootLate) {
    timers.push(
      host.clock.after(ADAPTER_BOOT_MS, () => {
        controller.repaint({ setUp: true }).catch((error: unknown) => host.device_lost(error));
      }),
    );
  }
  let cursor = NO_CURSOR;
  let backlight = true;

  return {
    ...display.calls,
    cursor: (x, y, type) => void (cursor = cursorOn(size, x, y, type)),
    backlight: (on) => void (backlight = on),
    get_info: () => `HD44780 ${size.width}x${size.height} on ${connection.place}`,
    flush: () => controller.show({ updates: display.takeUpdates(), cursor, backlight }),
    async close() {
      for (const cancel of timers) cancel();
      // Closing a port ends a write that is stuck in it. Held lines stay open, so a repaint must end first.
      await connection.close?.();
      await controller.idle();
    },
  };
}
