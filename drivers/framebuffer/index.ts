import { constants } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import {
  ConfigError,
  type DriverHost,
  type OutputDriver,
  type PixelArea,
  PixelDisplay,
  type PixelRotation,
  THEMES,
  deviceError,
} from 'lcdproc-ts/driver';
import { parseColour } from './colours.ts';
import { activate } from './kernel.ts';
import {
  DEPTHS,
  type PixelFormat,
  encodeLines,
  lineBytes,
  pixelValue,
  usualChannels,
} from './pixel-format.ts';
import type { FramebufferConfig } from './schema.ts';

export { schema } from './schema.ts';
export const api_version = '0.5';
export const stay_in_foreground = false;
export const supports_multiple = true;

/** A large screen is written in parts, so that neither its bytes nor the work pile up. */
const LINES_PER_WRITE = 64;

/** What the device reports, with the owner's overrides. */
export function formatOf(config: FramebufferConfig, found: PixelFormat | undefined): PixelFormat {
  const [pixels, depth] = [config.Pixels ?? found?.pixels, config.Depth ?? found?.depth];
  if (!pixels || !depth)
    throw new ConfigError(`${config.Device ?? ''} is a plain file, so set Pixels and Depth`);
  if (!DEPTHS.includes(depth))
    throw new ConfigError(
      `the device has ${depth} bits for each pixel; set it to ${DEPTHS.join(', ')} with fbset`,
    );
  const needed = lineBytes(pixels.width, depth);
  if (found?.stride && needed > found.stride)
    throw new ConfigError(
      `Pixels and Depth need ${needed} bytes for each line, but the device has ${found.stride}`,
    );
  return {
    pixels,
    depth,
    stride: found?.stride || needed,
    start: found?.start ?? 0,
    channels: found?.depth === depth ? found.channels : usualChannels(depth),
    inverted: found?.inverted ?? false,
  };
}

/** The runs of lines that the areas touch. Each has two lines or more, because DRM can miss a write of one. */
function bandsOf(areas: readonly PixelArea[]): [top: number, bottom: number][] {
  const bands: [number, number][] = [];
  for (const { y, height } of areas.toSorted((a, b) => a.y - b.y)) {
    const last = bands.at(-1);
    if (last && y <= last[1]) last[1] = Math.max(last[1], y + height);
    else bands.push([y, y + height]);
  }
  return bands.flatMap(([top, bottom]) =>
    Array.from({ length: Math.ceil((bottom - top) / LINES_PER_WRITE) }, (_, part): [number, number] => {
      const start = top + part * LINES_PER_WRITE;
      return [Math.min(start, bottom - 2), Math.min(start + LINES_PER_WRITE, bottom)];
    }),
  );
}

async function drawOn(
  file: FileHandle,
  path: string,
  host: DriverHost<FramebufferConfig>,
): Promise<OutputDriver> {
  const { config } = host;
  const kernel = (await file.stat()).isFile()
    ? undefined
    : await activate(file.fd).catch((cause: unknown) => {
        throw (cause as NodeJS.ErrnoException).code
          ? new ConfigError(`${path} is not a framebuffer`, { cause })
          : cause;
      });
  const format = formatOf(config, kernel?.format);
  const { pixels } = format;
  const display = new PixelDisplay(config.Size, { pixels, rotate: config.Rotate as PixelRotation });
  const theme = config.Theme ? THEMES[config.Theme] : { foreground: 'white', background: 'black' };
  const valueOf = (colour: string): number => pixelValue(parseColour(colour), format);
  const colours = [
    valueOf(config.Background || theme.background),
    valueOf(config.Foreground || theme.foreground),
  ] as const;
  const black = [valueOf('black'), valueOf('black')] as const;
  let backlight = true;
  let shownLit: boolean | undefined;

  return {
    ...display.calls,
    backlight: (on) => void (backlight = on),
    get_info: () => `framebuffer ${path}, ${pixels.width}x${pixels.height} pixels of ${format.depth} bits`,
    async flush() {
      const on = backlight;
      if (on === shownLit && !on) return;
      if (on !== shownLit) display.invalidate();
      if (on && !shownLit) kernel?.setPower(true);
      shownLit = on;
      for (const [top, bottom] of bandsOf(display.takeChanges())) {
        const bytes = encodeLines(
          display.lit.subarray(top * pixels.width, bottom * pixels.width),
          on ? colours : black,
          format,
        );
        if (host.trace_bytes)
          host.report('debug', `sent lines ${top} to ${bottom - 1}, ${bytes.length} bytes`);
        await file
          .write(bytes, 0, bytes.length, format.start + top * format.stride)
          .catch((cause: unknown) => {
            throw new Error(`cannot write to ${path}: ${(cause as Error).message}`, { cause });
          });
      }
      if (!on) kernel?.setPower(false);
    },
    async close() {
      if (shownLit === false) kernel?.setPower(true);
      await file.close();
    },
  };
}

export async function init(host: DriverHost<FramebufferConfig>): Promise<OutputDriver> {
  const path = host.config.Device;
  if (!path) throw new ConfigError('set Device to the framebuffer, such as /dev/fb1');
  // It is never created: a device that is missing must not turn into a file.
  const file = await open(path, constants.O_RDWR | constants.O_NONBLOCK | constants.O_NOCTTY).catch(
    (cause: unknown) => {
      throw deviceError(path, cause, 'video');
    },
  );
  return drawOn(file, path, host).catch(async (error: unknown) => {
    await file.close();
    throw error;
  });
}
