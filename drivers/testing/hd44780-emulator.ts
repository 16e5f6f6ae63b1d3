import type { Size } from '../../shared/config/schema.ts';
import { CharacterScreen, type EmulatedCursor } from './character-screen.ts';

/** The levels of the controller's inputs. `data` is D7 to D0; a 4-bit bus uses its high half. */
export interface Hd44780Pins {
  readonly rs: boolean;
  readonly rw: boolean;
  readonly en: boolean;
  readonly data: number;
}

export interface Hd44780EmulatorOptions {
  /** A KS0073, whose four-row mode spaces the rows by 0x20. */
  readonly ks0073?: boolean;
  /** When the power came on, in microseconds. The default is long ago. */
  readonly poweredAt?: number;
}

// Microseconds, from the data sheet, at the usual 270 kHz.
const POWER_UP = 40_000;
const EXECUTE = 37;
const WRITE_RAM = 41;
const RETURN_HOME = 1520;
const ENABLE_PULSE = 0.45;
const ENABLE_CYCLE = 1;

const ROW_CELLS = 40;
const SECOND_ROW = 0x40;

const hex = (byte: number): string => `0x${byte.toString(16).padStart(2, '0')}`;

/** An HD44780 at its pins. Like the real one, it drops what it is sent while it is busy. */
export class Hd44780Emulator extends CharacterScreen {
  /** Set by whatever the backlight is wired to. */
  backlight = false;
  private readonly textRam = new Uint8Array(0x80).fill(0x20);
  private pins: Hd44780Pins = { rs: false, rw: false, en: false, data: 0 };
  private roseAt = -Infinity;
  private busyUntil: number;
  private firstHalf?: number;
  private eightBit = true;
  private twoRows = false;
  private fourRows = false;
  private extendedRegisters = false;
  private control = 0;
  private step = 1;
  private shiftOnWrite = false;
  private shift = 0;
  private address = 0;
  private inGlyphRam = false;

  /** By the position of an instruction's highest bit. */
  private readonly instructions: readonly ((byte: number) => void)[] = [
    () => {
      this.textRam.fill(0x20);
      this.step = 1;
      this.home();
    },
    () => this.home(),
    (byte) => {
      this.step = byte & 2 ? 1 : -1;
      this.shiftOnWrite = (byte & 1) !== 0;
    },
    (byte) => {
      if (this.extendedRegisters) this.fourRows = (byte & 1) !== 0;
      else this.control = byte;
    },
    (byte) => {
      const right = byte & 4 ? 1 : -1;
      if (byte & 8) this.shift -= right;
      else this.advance(right);
    },
    (byte) => {
      this.eightBit = (byte & 0x10) !== 0;
      this.twoRows = (byte & 8) !== 0;
      this.extendedRegisters = this.options.ks0073 === true && (byte & 4) !== 0;
    },
    (byte) => this.moveTo(byte & 0x3f, true),
    (byte) => this.moveTo(byte & 0x7f, false),
  ];

  constructor(
    size: Size,
    private readonly options: Hd44780EmulatorOptions = {},
  ) {
    super(size);
    this.busyUntil = (options.poweredAt ?? -Infinity) + POWER_UP;
  }

  /** Changes some of the pins at once, `at` microseconds. */
  setPins(at: number, changes: Partial<Hd44780Pins>): void {
    const before = this.pins;
    const after = (this.pins = { ...before, ...changes });
    const steered = before.rs !== after.rs || before.rw !== after.rw;
    if (after.en && steered) this.faults.push('RS or R/W changed without E being low');
    if (after.en && !before.en) {
      if (at - this.roseAt < ENABLE_CYCLE) this.faults.push('two enable pulses came too close together');
      this.roseAt = at;
    }
    if (before.en && !after.en) {
      if (at - this.roseAt < ENABLE_PULSE) this.faults.push('an enable pulse was too short');
      if (!before.rw && (steered || before.data !== after.data))
        this.faults.push('the bus changed as E fell');
      this.latch(at, before);
    }
  }

  code(x: number, y: number): number {
    const address = this.addressOf(x, y);
    return address === undefined || !(this.control & 4) ? 0x20 : (this.textRam[address] ?? 0x20);
  }

  get cursor(): EmulatedCursor | undefined {
    if (!(this.control & 4) || !(this.control & 3) || this.inGlyphRam) return undefined;
    const style = { underline: (this.control & 2) !== 0, blinking: (this.control & 1) !== 0 };
    for (let y = 1; y <= this.size.height; y++) {
      for (let x = 1; x <= this.size.width; x++)
        if (this.addressOf(x, y) === this.address) return { x, y, ...style };
    }
    return undefined;
  }

  /** Where the glass takes a cell from, if the present mode drives that cell at all. */
  private addressOf(x: number, y: number): number | undefined {
    const { width, height } = this.size;
    if (this.fourRows) return (y - 1) * 0x20 + x - 1;
    const folded = width === 16 && height === 1;
    const lower = folded ? x > 8 : y % 2 === 0;
    if (lower && !this.twoRows) return undefined;
    const column = (folded ? (x - 1) % 8 : x - 1 + (y > 2 ? width : 0)) + this.shift;
    return (lower ? SECOND_ROW : 0) + (((column % ROW_CELLS) + ROW_CELLS) % ROW_CELLS);
  }

  private latch(at: number, { rs, rw, data }: Hd44780Pins): void {
    if (!rw && this.roseAt < this.busyUntil) {
      const early = Math.ceil(this.busyUntil - this.roseAt);
      this.faults.push(`${rs ? 'data' : 'instruction'} ${hex(data)} came ${early} µs too early`);
      return;
    }
    if (!this.eightBit && this.firstHalf === undefined) {
      this.firstHalf = data & 0xf0;
      return;
    }
    const byte = this.firstHalf === undefined ? data : this.firstHalf | (data >> 4);
    this.firstHalf = undefined;
    if (rw) {
      if (rs) this.advance(this.step);
    } else if (rs) {
      (this.inGlyphRam ? this.glyphRam : this.textRam)[this.address] = byte;
      if (this.shiftOnWrite && !this.inGlyphRam) this.shift += this.step;
      this.advance(this.step);
      this.busyUntil = at + WRITE_RAM;
    } else if (byte !== 0) {
      this.instructions[31 - Math.clz32(byte)]?.(byte);
      this.busyUntil = at + (byte < 4 ? RETURN_HOME : EXECUTE);
    }
  }

  private home(): void {
    this.shift = 0;
    this.moveTo(0, false);
  }

  private moveTo(address: number, inGlyphRam: boolean): void {
    this.address = address;
    this.inGlyphRam = inGlyphRam;
  }

  private advance(step: number): void {
    const next = (this.address + step) & (this.inGlyphRam ? 0x3f : 0x7f);
    const offRow = !this.inGlyphRam && this.twoRows && !this.fourRows && next % SECOND_ROW >= ROW_CELLS;
    const otherRow = (this.address & SECOND_ROW) ^ SECOND_ROW;
    this.address = offRow ? otherRow + (step > 0 ? 0 : ROW_CELLS - 1) : next;
  }
}
