import type { CursorType } from '../../shared/driver-api.ts';
import type { DisplayUpdate } from '../kit/character-display.ts';
import type { Step } from './connection.ts';
import type { Hd44780Config } from './schema.ts';

const CLEAR = 0x01;
const RETURN_HOME = 0x02;
const ENTRY_RIGHTWARD = 0x06;
const DISPLAY_ON = 0x0c;
const CURSOR_BITS: Readonly<Record<CursorType, number>> = { off: 0, on: 3, under: 2, block: 1 };
const FUNCTION_SET = { 4: 0x20, 8: 0x30 } as const;
const TWO_ROWS = 0x08;
const GLYPH_ADDRESS = 0x40;
const TEXT_ADDRESS = 0x80;
const SECOND_ROW = 0x40;
const KS0073_EXTENDED_REGISTERS = 0x04;
const KS0073_FOUR_ROWS = 0x09;
const WS0010_TEXT_MODE_POWER_ON = 0x17;

// Microseconds, from the data sheets, at the usual 270 kHz.
const EXECUTE_US = 41;
const HOME_US = 1520;
const WS0010_CLEAR_US = 6200;
const RESET_US = [4100, 100, EXECUTE_US];
/** The controller's oscillator may run as slowly as 190 kHz. */
const SLOWEST = 270 / 190;

const GLYPH_ROWS = 8;
/** A 16x1 display is wired as two rows of this many cells. */
const FOLD = 8;

export function isExtended(config: Hd44780Config): boolean {
  return config.ExtendedMode || config.Model === 'extended';
}

/** Puts what the driver wants into the controller's instructions. */
export class Instructions {
  private readonly folded: boolean;

  constructor(
    private readonly config: Hd44780Config,
    private readonly busWidth: 4 | 8,
  ) {
    this.folded = config.Size.width === 2 * FOLD && config.Size.height === 1 && !isExtended(config);
  }

  /** Works from any state, half a byte included. What is on show stays, unless `clear` is set. */
  setUp({ clear }: { clear: boolean }): Step[] {
    const { config, busWidth } = this;
    const oled = config.Model === 'winstar_oled';
    const mode = FUNCTION_SET[busWidth] | TWO_ROWS;
    // Three times 8-bit mode, as the first may only finish a byte that was begun, and the second be half of one.
    const reset = RESET_US.map((wait) => this.instruction(FUNCTION_SET[8] | TWO_ROWS, wait));
    if (busWidth === 4) reset.push(this.instruction(FUNCTION_SET[4]));
    const bytes = [
      ...(isExtended(config) ? [mode | KS0073_EXTENDED_REGISTERS, KS0073_FOUR_ROWS] : []),
      mode,
      ...(oled ? [WS0010_TEXT_MODE_POWER_ON] : []),
      DISPLAY_ON,
    ];
    return [
      ...reset.map((step) => ({ ...step, resets: true })),
      ...bytes.map((byte) => this.instruction(byte)),
      this.instruction(clear ? CLEAR : RETURN_HOME, oled ? WS0010_CLEAR_US : HOME_US),
      this.instruction(ENTRY_RIGHTWARD),
    ];
  }

  update(update: DisplayUpdate): Step[] {
    if (update.kind === 'write') {
      return update.cells.flatMap((code, index) => {
        const x = update.x + index;
        const jumps = index === 0 || (this.folded && x === FOLD + 1);
        return jumps ? [this.moveTo(x, update.y), this.data(code)] : [this.data(code)];
      });
    }
    const rows = this.config.Lastline ? update.rows : update.rows.with(-1, 0);
    return [
      this.instruction(GLYPH_ADDRESS | (update.slot * GLYPH_ROWS)),
      ...rows.map((row) => this.data(row)),
    ];
  }

  cursor(type: CursorType): Step {
    return this.instruction(DISPLAY_ON | CURSOR_BITS[type]);
  }

  moveTo(x: number, y: number): Step {
    return this.instruction(TEXT_ADDRESS | this.addressOf(x - 1, y - 1));
  }

  private addressOf(column: number, row: number): number {
    if (isExtended(this.config)) return row * this.config.LineAddress + column;
    if (this.folded && column >= FOLD) return SECOND_ROW + column - FOLD;
    return (row % 2) * SECOND_ROW + (row >= 2 ? this.config.Size.width : 0) + column;
  }

  private instruction(byte: number, wait = EXECUTE_US): Step {
    return { byte, isData: false, wait: wait * Math.max(SLOWEST, this.config.DelayMult) };
  }

  private data(byte: number): Step {
    return { ...this.instruction(byte), isData: true };
  }
}
