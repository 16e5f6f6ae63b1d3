import type { Cancel } from '../../shared/clock.ts';
import { API_VERSION, type OutputDriver } from '../../shared/driver-api.ts';
import { ConfigError } from '../../shared/errors.ts';
import { CharacterDisplay } from '../kit/character-display.ts';
import { CHARACTER_MAPS, type CharacterMap } from '../kit/character-maps.ts';
import { NO_CURSOR, cursorOn } from '../kit/hardware-cursor.ts';
import { type PinConnection, type Host, pause } from './connection.ts';
import { Controller } from './controller.ts';
import { connectGpiod, connectRaspberryPi } from './gpio.ts';
import { connectI2c } from './i2c.ts';
import { isExtended } from './instructions.ts';
import { connectSerializer } from './lcdserializer.ts';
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

const CHAR_MAPS = new Map<string, CharacterMap>([
  ['hd44780_default', CHARACTER_MAPS.a00],
  ['hd44780_euro', CHARACTER_MAPS.a02],
  ['none', CHARACTER_MAPS.none],
  ['ascii', CHARACTER_MAPS.ascii],
]);

/** The data sheet asks for 40 ms after the power comes on, which may have been just now. */
const POWER_UP_US = 50_000;

function fitsOneController(config: Hd44780Config): boolean {
  const { width, height } = config.Size;
  if (!isExtended(config)) return height <= 4 && width <= (height > 2 ? 20 : 40);
  return (height - 1) * config.LineAddress + width <= 0x80;
}

const MISSING_FEATURES: readonly (readonly [name: string, isWanted: (config: Hd44780Config) => boolean])[] = [
  ['a keypad (Keypad=yes)', (config) => config.Keypad],
  ['an output port (OutputPort=yes)', (config) => config.OutputPort],
  ['several controllers (vspan)', (config) => /\d\D+\d/.test(config.vspan ?? '')],
  ['a Size that needs several controllers', (config) => !fitsOneController(config)],
  ['a backlight that is switched by instructions', (config) => config.Backlight.startsWith('internal')],
  ['Model=pt6314_vfd', (config) => config.Model === 'pt6314_vfd'],
];

function unknownConnection({ ConnectionType }: Hd44780Config): string {
  return `the built-in hd44780 driver has no ConnectionType=${ConnectionType}, only ${[...CONNECTIONS.keys()].join(', ')}`;
}

export function unsupported(config: Hd44780Config): string | undefined {
  if (!CONNECTIONS.has(config.ConnectionType.toLowerCase())) return unknownConnection(config);
  const feature = MISSING_FEATURES.find(([, isWanted]) => isWanted(config))?.[0];
  return feature && `the built-in hd44780 driver does not support ${feature}`;
}

function charactersOf({ config, report }: Host): CharacterMap {
  const characters = CHAR_MAPS.get(config.CharMap.toLowerCase());
  if (characters) return characters;
  report(
    'warning',
    `CharMap=${config.CharMap} is none of ${[...CHAR_MAPS.keys()].join(', ')}, so only the ROM's ASCII is used`,
  );
  return CHARACTER_MAPS.ascii;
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
  const characters = new Map(charactersOf(host));
  // The ROM's block would light the underline, which a user character can leave dark.
  if (!config.Lastline) characters.delete('█');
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
