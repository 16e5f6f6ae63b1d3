// The commands of the three chips. All are driven in page addressing, the only mode that the SH1106 has.
import type { OledConfig } from './schema.ts';

export const SLEEP = 0xae;
export const WAKE = 0xaf;
/** A page is a strip of pixels this high. One byte is one column of it. */
export const PAGE_HEIGHT = 8;

const COM_PINS = { sequential: 0x02, alternating: 0x12 };
const PAGE_ADDRESSING = [0x20, 0x02];
const STOP_SCROLLING = 0x2e;

/** The clock (D5), the panel's supply (8D or AD), the pre-charge (D9) and the deselect voltage (DB). */
const ELECTRICAL: Readonly<Record<OledConfig['Chip'], readonly number[]>> = {
  ssd1306: [0xd5, 0x80, 0x8d, 0x14, 0xd9, 0xf1, 0xdb, 0x40, ...PAGE_ADDRESSING, STOP_SCROLLING],
  ssd1309: [0xd5, 0xa0, 0xd9, 0xd3, 0xdb, 0x20, ...PAGE_ADDRESSING, STOP_SCROLLING],
  sh1106: [0xd5, 0x50, 0xad, 0x8b, 0x32, 0xd9, 0x22, 0xdb, 0x35],
};

export const ramColumns = ({ Chip }: OledConfig): number => (Chip === 'sh1106' ? 132 : 128);

/** A glass that is narrower than the chip sits in the middle. Only the 96x16 one sits at the left. */
export function columnOffset(config: OledConfig): number {
  const { width } = config.Pixels;
  return config.ColumnOffset ?? (width === 96 ? 0 : (ramColumns(config) - width) >> 1);
}

/** Everything but the contrast and waking. It does not disturb a picture that is on show. */
export function setUp({ Chip, Pixels: { width, height }, ComPins }: OledConfig): number[] {
  const isStrip = Chip !== 'sh1106' && width >= 4 * height;
  const rowOffset = Chip === 'sh1106' ? (64 - height) >> 1 : 0;
  return [
    ...ELECTRICAL[Chip],
    ...[
      0xa8,
      height - 1,
      0xd3,
      rowOffset,
      0xda,
      COM_PINS[ComPins ?? (isStrip ? 'sequential' : 'alternating')],
    ],
    // Start at the first row, upright, show the memory, and do not invert it.
    ...[0x40, 0xa1, 0xc8, 0xa4, 0xa6],
  ];
}

export function setContrast(promille: number): number[] {
  return [0x81, Math.round((promille * 255) / 1000)];
}

export function moveTo(page: number, column: number): number[] {
  return [0xb0 | page, column & 0x0f, 0x10 | (column >> 4)];
}
