import type { Size } from '../../shared/config/schema.ts';

const CELL_ROWS = 8;
const FULL_ROW = 0x1f;
const FULL_BLOCK = 0xff;
const SPACE = 0x20;

// Where ROM A00 is not ASCII. This is apart from the kit's maps, so that a mistake there shows.
// prettier-ignore
const ROM_A00: Readonly<Record<number, string>> = {
  0x5c: '¥', 0x7e: '→', 0x7f: '←', 0xa5: '·', 0xdf: '°', 0xe0: 'α', 0xe1: 'ä', 0xe2: 'ß', 0xe3: 'ε', 0xe4: 'µ',
  0xe5: 'σ', 0xe6: 'ρ', 0xe8: '√', 0xec: '¢', 0xee: 'ñ', 0xef: 'ö', 0xf2: 'θ', 0xf3: '∞', 0xf4: 'Ω', 0xf5: 'ü',
  0xf6: 'Σ', 0xf7: 'π', 0xfd: '÷',
};

export interface EmulatedCursor {
  readonly x: number;
  readonly y: number;
  readonly underline: boolean;
  readonly blinking: boolean;
}

/** The glass of an emulated display with 5x8 cells, ROM A00 and eight user characters. Cells count from 1. */
export abstract class CharacterScreen {
  /** What the device was sent that a real one would mishandle. A test expects this to stay empty. */
  readonly faults: string[] = [];
  /** Set it to false for the European ROM, where the code 0xFF is a letter. */
  hasBlockInRom = true;
  /** The user characters, eight rows each. They hold noise at power-up. */
  protected readonly glyphRam: Uint8Array = new Uint8Array(8 * CELL_ROWS).fill(0x15);

  constructor(readonly size: Size) {}

  /** The character code that a cell shows. */
  abstract code(x: number, y: number): number;

  /** The cursor, while it is visible. */
  abstract get cursor(): EmulatedCursor | undefined;

  /** A cell's rows of pixels, with 0x10 on the left, unless it shows a letter from the ROM. */
  pixels(x: number, y: number): number[] | undefined {
    const code = this.code(x, y);
    if (code === SPACE || (code === FULL_BLOCK && this.hasBlockInRom))
      return new Array<number>(CELL_ROWS).fill(code === SPACE ? 0 : FULL_ROW);
    if (code > 0x0f) return undefined;
    const start = (code & 7) * CELL_ROWS;
    return Array.from(this.glyphRam.subarray(start, start + CELL_ROWS), (row) => row & FULL_ROW);
  }

  /** The screen as text. A cell that is all lit is `█`, and any other user character is `▒`. */
  get rows(): string[] {
    return Array.from({ length: this.size.height }, (_, row) =>
      Array.from({ length: this.size.width }, (_, column) => this.character(column + 1, row + 1)).join(''),
    );
  }

  private character(x: number, y: number): string {
    const pixels = this.pixels(x, y);
    if (pixels?.every((row) => row === 0)) return ' ';
    if (pixels) return pixels.every((row) => row === FULL_ROW) ? '█' : '▒';
    const code = this.code(x, y);
    return ROM_A00[code] ?? (code > SPACE && code < 0x7e ? String.fromCharCode(code) : '\ufffd');
  }
}
