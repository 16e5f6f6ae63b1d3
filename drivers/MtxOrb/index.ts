import {
  ADAPTER_BOOT_MS,
  CHARACTER_MAPS,
  CharacterDisplay,
  type DriverHost,
  KeyQueue,
  type OutputDriver,
  cursorOn,
  openSerialLink,
} from 'lcdproc-ts/driver';
import { draw, hasContrast, moveTo, setUp, settingCommands } from './commands.ts';
import type { MtxOrbConfig } from './schema.ts';

export { schema } from './schema.ts';
export const api_version = '0.5';
export const stay_in_foreground = false;
export const supports_multiple = true;

/** The models have different ROMs, which agree on no more than this. The rest is drawn in user characters. */
const CHARACTERS = new Map([
  ...[...CHARACTER_MAPS.ascii].filter(([character]) => !'\\~'.includes(character)),
  ['█', 0xff],
]);
/** Going to another cell takes four bytes, so writing over up to three that did not change is cheaper. */
const BRIDGE = 3;

const inRange = (promille: number): number => Math.max(0, Math.min(1000, promille));

function readKeys(host: DriverHost<MtxOrbConfig>, keys: KeyQueue, bytes: Buffer): void {
  // Some keypads also send a small letter when the key is let go.
  for (const letter of bytes.toString('latin1').match(/[A-Z]/g) ?? []) {
    const key = host.config['KeyMap_*'].get(letter.toLowerCase());
    // A warning, so that it shows at the usual report level.
    if (host.config.keypad_test_mode) host.report('warning', `keypad test: this key is KeyMap_${letter}`);
    else if (key) keys.press(key);
    else host.report('info', `a key was pressed, but KeyMap_${letter} is not set`);
  }
}

export async function init(host: DriverHost<MtxOrbConfig>): Promise<OutputDriver> {
  const { config } = host;
  const { Device: path, Size: size } = config;
  const display = new CharacterDisplay(size, { characters: CHARACTERS, bridge: BRIDGE });
  const keys = new KeyQueue(host);
  const link = await openSerialLink(host, {
    path,
    speed: config.Speed,
    onData: (bytes) => readKeys(host, keys, bytes),
  });
  await link.write(setUp());

  const levels = { contrast: config.Contrast, on: config.Brightness, off: config.OffBrightness };
  const state = { backlight: true, outputs: 0, cursor: cursorOn(size, 0, 0, 'off') };
  let sent = { settings: [] as string[], cursor: state.cursor };

  function takeBytes(): number[] {
    const { cursor } = state;
    const brightness = state.backlight ? levels.on : levels.off;
    const settings = settingCommands(config, { ...state, contrast: levels.contrast, brightness });
    const picture = display.takeUpdates().flatMap(draw);
    // The cursor is wherever the next write would go, so each write takes it away.
    const moved = picture.length > 0 || cursor.x !== sent.cursor.x || cursor.y !== sent.cursor.y;
    const changed = settings.filter((command, index) => command.join() !== sent.settings[index]);
    sent = { settings: settings.map((command) => command.join()), cursor };
    return [...changed.flat(), ...picture, ...(cursor.type !== 'off' && moved ? moveTo(cursor) : [])];
  }

  const stopResend = host.clock.after(ADAPTER_BOOT_MS, () => {
    display.invalidate();
    sent = { ...sent, settings: [] };
    link.write([...setUp(), ...takeBytes()]).catch((error: unknown) => host.device_lost(error));
  });

  return {
    ...display.calls,
    ...keys.calls,
    ...(hasContrast(config) && {
      get_contrast: () => levels.contrast,
      set_contrast: (promille) => void (levels.contrast = inRange(promille)),
    }),
    ...(config.hasAdjustableBacklight && {
      get_brightness: (on) => (on ? levels.on : levels.off),
      set_brightness: (on, promille) => void (levels[on ? 'on' : 'off'] = inRange(promille)),
    }),
    cursor: (x, y, type) => void (state.cursor = cursorOn(size, x, y, type)),
    backlight: (on) => void (state.backlight = on),
    output: (outputs) => void (state.outputs = outputs),
    get_info: () => `Matrix Orbital ${config.Type} ${size.width}x${size.height} on ${path}`,
    flush: () => link.write(takeBytes()),
    close() {
      stopResend();
      return link.close();
    },
  };
}
