import type { Size } from '../../shared/config/schema.ts';
import { CELL_HEIGHT, CELL_WIDTH } from './glyph.ts';

/** Degrees clockwise. */
export type PixelRotation = 0 | 90 | 180 | 270;

/** A rectangle of pixels. 0,0 is the top left pixel. */
export interface PixelArea {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Where the cells lie on an upright display. Every member is in pixels. */
export interface PixelLayout {
  /** One dot of the font. */
  readonly dot: Size;
  /** The space between two cells. */
  readonly gap: Size;
  /** What the cells leave free of the display's width and height. */
  readonly spare: Size;
}

// Letters that are more than twice as tall as they were drawn are hard to read.
const TALLEST_DOT = 2;
// In dots. With wider gaps, words fall apart into letters.
const WIDEST_GAP: Size = { width: 3, height: 4 };

export function uprightSize({ width, height }: Size, rotation: PixelRotation): Size {
  return rotation % 180 === 0 ? { width, height } : { width: height, height: width };
}

/** The most columns and rows that fit. Columns need a gap between them; the font's last row serves rows as one. */
export function mostCells({ width, height }: Size): Size {
  return { width: Math.floor((width + 1) / (CELL_WIDTH + 1)), height: Math.floor(height / CELL_HEIGHT) };
}

/** Makes the dots as large as they can be, and then spreads the cells over the room that is left. */
export function layOut(cells: Size, pixels: Size): PixelLayout {
  const widest = Math.floor(pixels.width / (cells.width * (CELL_WIDTH + 1) - 1));
  const tallest = Math.floor(pixels.height / (cells.height * CELL_HEIGHT));
  const dot = { width: Math.min(widest, tallest), height: Math.min(tallest, widest * TALLEST_DOT) };

  const spread = (side: keyof Size, dots: number, leastGap: number): [gap: number, spare: number] => {
    const free = pixels[side] - cells[side] * dots * dot[side];
    const evenGap = Math.min(Math.floor(free / cells[side]), WIDEST_GAP[side] * dot[side]);
    const gap = Math.max(evenGap, leastGap);
    return [gap, free - gap * (cells[side] - 1)];
  };
  const [gapWidth, spareWidth] = spread('width', CELL_WIDTH, dot.width);
  const [gapHeight, spareHeight] = spread('height', CELL_HEIGHT, 0);
  return {
    dot,
    gap: { width: gapWidth, height: gapHeight },
    spare: { width: spareWidth, height: spareHeight },
  };
}

/** Where an area of the upright picture lies on a device of `pixels`. */
export function rotateArea(area: PixelArea, pixels: Size, rotation: PixelRotation): PixelArea {
  const { x, y, width, height } = area;
  switch (rotation) {
    case 0:
      return area;
    case 90:
      return { x: pixels.width - y - height, y: x, width: height, height: width };
    case 180:
      return { x: pixels.width - x - width, y: pixels.height - y - height, width, height };
    case 270:
      return { x: y, y: pixels.height - x - width, width: height, height: width };
  }
}
