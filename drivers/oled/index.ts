import {
  ConfigError,
  type DriverHost,
  Mutex,
  type OutputDriver,
  PixelDisplay,
  type PixelRotation,
  openI2cLink,
} from 'lcdproc-ts/driver';
import { SLEEP, WAKE, columnOffset, moveTo, ramColumns, setContrast, setUp } from './commands.ts';
import { Pages } from './pages.ts';
import type { OledConfig } from './schema.ts';

export { schema } from './schema.ts';
export const api_version = '0.5';
export const stay_in_foreground = false;
export const supports_multiple = true;

/** The first byte of each transfer says what the rest is. */
const [COMMANDS, PICTURE] = [0x00, 0x40];
/** Boards are printed with their address times two. */
const PRINTED_ADDRESSES = [0x78, 0x7a];

export async function init(host: DriverHost<OledConfig>): Promise<OutputDriver> {
  const { config } = host;
  const { Pixels: pixels, Size: size } = config;
  const offset = columnOffset(config);
  if (offset + pixels.width > ramColumns(config))
    throw new ConfigError(`ColumnOffset=${offset} is past the end of the ${config.Chip}; try Chip=sh1106`);
  const display = new PixelDisplay(size, {
    pixels,
    rotate: config.Rotate as PixelRotation,
    sparing: !config.SolidBars,
  });
  const address = PRINTED_ADDRESSES.includes(config.Port) ? config.Port >> 1 : config.Port;
  const link = await openI2cLink(host, { path: config.Device, address });

  async function send(kind: number, bytes: readonly number[] | Uint8Array): Promise<void> {
    const step = link.longestWrite - 1;
    for (let start = 0; start < bytes.length; start += step)
      await link.write([kind, ...bytes.slice(start, start + step)]);
  }
  // Its memory holds noise, so it sleeps until the first picture is in.
  await send(COMMANDS, [SLEEP, ...setUp(config)]);

  const pages = new Pages(pixels);
  const bus = new Mutex();
  const levels = { on: config.Brightness, off: config.OffBrightness };
  let backlight = true;
  let sentLight = '';
  let stopShifting: (() => void) | undefined;

  function show(first: readonly number[] = []): Promise<void> {
    const writes = pages.takeWrites(display.lit, display.takeChanges());
    const sleeps = !backlight && levels.off === 0;
    const light = sleeps ? [SLEEP] : [...setContrast(backlight ? levels.on : levels.off), WAKE];
    const lightChanges = light.join() !== sentLight;
    sentLight = light.join();
    if (!sleeps && config.ShiftInterval > 0)
      stopShifting ??= host.clock.after(config.ShiftInterval * 1000, shift);
    return bus.run(async () => {
      await send(COMMANDS, first);
      for (const { page, x, bytes } of writes) {
        await send(COMMANDS, moveTo(page, offset + x));
        await send(PICTURE, bytes);
      }
      if (lightChanges) await send(COMMANDS, light);
    });
  }

  /** It sends everything again, which also revives a display that lost its power unnoticed. */
  function shift(): void {
    [stopShifting, sentLight] = [undefined, ''];
    display.shift();
    pages.invalidate();
    show(setUp(config)).catch((error: unknown) => host.device_lost(error));
  }

  return {
    ...display.calls,
    backlight: (on) => void (backlight = on),
    get_brightness: (on) => (on ? levels.on : levels.off),
    set_brightness: (on, promille) =>
      void (levels[on ? 'on' : 'off'] = Math.max(0, Math.min(promille, 1000))),
    get_info: () =>
      `${config.Chip.toUpperCase()} OLED, ${pixels.width}x${pixels.height} pixels, on ${config.Device}`,
    flush: () => show(),
    async close() {
      stopShifting?.();
      // The display may be the reason that we are closed.
      await bus.run(() => send(COMMANDS, config.SleepOnExit ? [SLEEP] : [])).catch(() => undefined);
    },
  };
}
