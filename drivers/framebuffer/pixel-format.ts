import type { Size } from 'lcdproc-ts/driver';
import type { Rgb } from './colours.ts';

/** Where one colour lies in a pixel, in bits. */
export type ColourChannel = readonly [offset: number, length: number];

export interface PixelFormat {
  readonly pixels: Size;
  readonly depth: number;
  /** Bytes from one line to the next. */
  readonly stride: number;
  /** The byte at which the visible picture starts. */
  readonly start: number;
  /** Red, green and blue. */
  readonly channels: readonly ColourChannel[];
  /** At a depth of 1: a set bit is dark. */
  readonly inverted: boolean;
}

export const DEPTHS = [1, 16, 24, 32];

export function usualChannels(depth: number): readonly ColourChannel[] {
  // prettier-ignore
  return depth === 16 ? [[11, 5], [5, 6], [0, 5]] : [[16, 8], [8, 8], [0, 8]];
}

export const lineBytes = (width: number, depth: number): number => Math.ceil((width * depth) / 8);

export function pixelValue(colour: Rgb, { depth, channels, inverted }: PixelFormat): number {
  if (depth === 1) return Number(Math.max(...colour) >= 128 !== inverted);
  // The bits that no colour uses may be the opacity, so they are set.
  return channels.reduce(
    (value, [offset, length], index) => {
      const most = 2 ** length - 1;
      return value - (most - Math.round(((colour[index] ?? 0) * most) / 255)) * 2 ** offset;
    },
    2 ** depth - 1,
  );
}

/** The device's bytes for whole lines. `lit` has a byte for each pixel, which chooses one of `values`. */
export function encodeLines(
  lit: Uint8Array,
  values: readonly [dark: number, lit: number],
  format: PixelFormat,
): Buffer {
  const {
    pixels: { width },
    depth,
    stride,
  } = format;
  const lines = lit.length / width;
  const bytes = Buffer.alloc((lines - 1) * stride + lineBytes(width, depth));
  for (let y = 0; y < lines; y++) {
    const line = lit.subarray(y * width, (y + 1) * width);
    // Large letters repeat each line many times.
    if (y > 0 && Buffer.compare(line, lit.subarray((y - 1) * width, y * width)) === 0) {
      bytes.copyWithin(y * stride, (y - 1) * stride, y * stride);
      continue;
    }
    for (let x = 0; x < width; x++) {
      const value = line[x] ? values[1] : values[0];
      const at = y * stride + ((x * depth) >> 3);
      if (depth === 1) bytes[at] = (bytes[at] ?? 0) | (value << (x & 7));
      else for (let shift = 0; shift < depth; shift += 8) bytes[at + (shift >> 3)] = value >>> shift;
    }
  }
  return bytes;
}
