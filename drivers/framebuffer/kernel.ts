// The kernel's framebuffer requests, under the names in linux/fb.h. A test compares the numbers with the compiler's.
import { loadIoctl } from 'lcdproc-ts/driver';
import type { ColourChannel, PixelFormat } from './pixel-format.ts';

export const FB_CONSTANTS = {
  FBIOGET_VSCREENINFO: 0x4600,
  FBIOPUT_VSCREENINFO: 0x4601,
  FBIOGET_FSCREENINFO: 0x4602,
  FBIOBLANK: 0x4611,
  FB_ACTIVATE_FORCE: 128,
  FB_BLANK_UNBLANK: 0,
  FB_BLANK_POWERDOWN: 4,
  FB_VISUAL_MONO01: 0,
} as const;

interface Layouts {
  readonly fb_var_screeninfo: Record<
    | 'sizeof'
    | 'xres'
    | 'yres'
    | 'xoffset'
    | 'yoffset'
    | 'bits_per_pixel'
    | 'red'
    | 'green'
    | 'blue'
    | 'activate',
    number
  >;
  readonly fb_fix_screeninfo: Record<'sizeof' | 'visual' | 'line_length', number>;
}

/** Fields are byte offsets. `word` is the size of a C long. */
export function fbLayouts(word: number = /64|s390x/.test(process.arch) ? 8 : 4): Layouts {
  return {
    fb_var_screeninfo: {
      sizeof: 160,
      xres: 0,
      yres: 4,
      xoffset: 16,
      yoffset: 20,
      bits_per_pixel: 24,
      red: 32,
      green: 44,
      blue: 56,
      activate: 84,
    },
    fb_fix_screeninfo: { sizeof: 56 + 3 * word, visual: 28 + word, line_length: 40 + word },
  };
}

export interface KernelFramebuffer {
  readonly format: PixelFormat;
  /** Many panels refuse this, and it then does nothing. */
  setPower(on: boolean): void;
}

/** Asks an open framebuffer for its format, and switches it on. It throws if the device is something else. */
export async function activate(fd: number, load: typeof loadIoctl = loadIoctl): Promise<KernelFramebuffer> {
  const ioctl = await load();
  const ifSupported = (request: number, argument: Buffer | number): void => {
    try {
      ioctl(fd, request, argument);
    } catch {
      // The picture can be drawn without it.
    }
  };
  const { fb_var_screeninfo: varAt, fb_fix_screeninfo: fixAt } = fbLayouts();
  const [mode, fixed] = [Buffer.alloc(varAt.sizeof), Buffer.alloc(fixAt.sizeof)];
  ioctl(fd, FB_CONSTANTS.FBIOGET_VSCREENINFO, mode);
  // A DRM panel with no console on it stays dark until its mode is set.
  mode.writeUInt32LE(FB_CONSTANTS.FB_ACTIVATE_FORCE, varAt.activate);
  ifSupported(FB_CONSTANTS.FBIOPUT_VSCREENINFO, Buffer.from(mode));
  ioctl(fd, FB_CONSTANTS.FBIOGET_FSCREENINFO, fixed);

  const field = (at: number): number => mode.readUInt32LE(at);
  const [depth, stride] = [field(varAt.bits_per_pixel), fixed.readUInt32LE(fixAt.line_length)];
  return {
    format: {
      pixels: { width: field(varAt.xres), height: field(varAt.yres) },
      depth,
      stride,
      start: field(varAt.yoffset) * stride + ((field(varAt.xoffset) * depth) >> 3),
      channels: [varAt.red, varAt.green, varAt.blue].map((at): ColourChannel => [field(at), field(at + 4)]),
      inverted: fixed.readUInt32LE(fixAt.visual) === FB_CONSTANTS.FB_VISUAL_MONO01,
    },
    setPower: (on) =>
      ifSupported(
        FB_CONSTANTS.FBIOBLANK,
        on ? FB_CONSTANTS.FB_BLANK_UNBLANK : FB_CONSTANTS.FB_BLANK_POWERDOWN,
      ),
  };
}
