// The boards between a computer and the pins of an emulated HD44780. Times are in microseconds.
import type { Hd44780Emulator } from './hd44780-emulator.ts';

export interface ExpanderBoard {
  /** The expander's bit for each line. */
  readonly lines: Readonly<Record<'RS' | 'RW' | 'EN' | 'BL' | 'D4' | 'D5' | 'D6' | 'D7', number>>;
  /** The level of BL that lights the display. */
  readonly lit: 'high' | 'low';
  /** The default is a PCF8574. */
  readonly pca9554?: boolean;
}

/** Nine clocks at 400 kHz. */
const I2C_BYTE = 22.5;
const OUTPUT_REGISTER = 1;
const DIRECTION_REGISTER = 3;

/** An I2C port expander on a 400 kHz bus. All its pins are high at power-up. */
export class I2cExpanderEmulator {
  private readonly registers = [0xff, 0xff, 0, 0xff];

  constructor(
    private readonly display: Hd44780Emulator,
    private readonly board: ExpanderBoard,
  ) {
    display.setPins(-Infinity, { rs: true, rw: true });
    this.drive(-Infinity, 0xff);
  }

  /** One I2C write that starts `at`. Returns when it ends. */
  write(at: number, bytes: Iterable<number>): number {
    let time = at + I2C_BYTE;
    let register: number | undefined;
    for (const byte of bytes) {
      time += I2C_BYTE;
      if (!this.board.pca9554) this.drive(time, byte);
      else if (register === undefined) register = byte;
      else {
        this.registers[register] = byte;
        // A pin that is an input is pulled up.
        this.drive(time, (this.registers[OUTPUT_REGISTER] ?? 0) | (this.registers[DIRECTION_REGISTER] ?? 0));
      }
    }
    return time;
  }

  private drive(at: number, levels: number): void {
    const { RS, RW, EN, BL, D4, D5, D6, D7 } = this.board.lines;
    const high = (mask: number): boolean => (levels & mask) !== 0;
    // The controller pulls up D0 to D3, which are not wired.
    const data = [D4, D5, D6, D7].reduce((sum, mask, bit) => sum | (high(mask) ? 0x10 << bit : 0), 0x0f);
    this.display.backlight = high(BL) === (this.board.lit === 'high');
    this.display.setPins(at, { rs: high(RS), rw: high(RW), en: high(EN), data });
  }
}

const INSTRUCTION_FOLLOWS = 0xfe;
const BITS_PER_BYTE = 10;

/** An LCD serializer, which puts each byte on an 8-bit bus as soon as it has arrived. */
export class LcdSerializerEmulator {
  private lineFreeAt = -Infinity;
  private instructionFollows = false;

  constructor(
    private readonly display: Hd44780Emulator,
    private readonly speed = 9600,
  ) {}

  /** Bytes that were handed to the serial port `at`. Returns when the last has arrived. */
  write(at: number, bytes: Iterable<number>): number {
    this.lineFreeAt = Math.max(this.lineFreeAt, at);
    for (const byte of bytes) {
      this.lineFreeAt += (BITS_PER_BYTE * 1e6) / this.speed;
      if (byte === INSTRUCTION_FOLLOWS && !this.instructionFollows) {
        this.instructionFollows = true;
        continue;
      }
      this.display.setPins(this.lineFreeAt, { rs: !this.instructionFollows, data: byte });
      this.display.setPins(this.lineFreeAt + 1, { en: true });
      this.display.setPins(this.lineFreeAt + 2, { en: false });
      this.instructionFollows = false;
    }
    return this.lineFreeAt;
  }
}
