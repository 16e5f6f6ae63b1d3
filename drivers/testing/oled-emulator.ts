import type { Size } from '../../shared/config/schema.ts';

export type OledChip = 'ssd1306' | 'ssd1309' | 'sh1106';

const RAM_ROWS = 64;
const EVERY_CHIP = { 0x81: 1, 0xa8: 1, 0xd3: 1, 0xd5: 1, 0xd9: 1, 0xda: 1, 0xdb: 1 };
const SSD_CHIPS = { ...EVERY_CHIP, 0x20: 1, 0x21: 2, 0x22: 2, 0x2e: 0 };
/** How many bytes follow a command, for those that are not a single byte on every chip. */
const ARGUMENTS: Readonly<Record<OledChip, Readonly<Record<number, number>>>> = {
  ssd1306: { ...SSD_CHIPS, 0x8d: 1 },
  ssd1309: SSD_CHIPS,
  sh1106: { ...EVERY_CHIP, 0xad: 1, 0x30: 0, 0x31: 0, 0x32: 0, 0x33: 0 },
};

/** An OLED board on I2C: the chip, with a glass of `pixels` wired to it in the usual way. */
export class OledEmulator {
  /** Commands that this chip does not have. It skips them. */
  readonly faults: string[] = [];
  awake = false;
  contrast = 0x7f;
  private readonly columns: number;
  private readonly ram: Uint8Array;
  /** The last arguments of each command. */
  private settings = new Map<number, readonly number[]>();
  private unfinished: number[] = [];
  private at = { page: 0, column: 0 };
  private flags = { mirrored: false, upward: false, allLit: false, inverted: false, startLine: 0 };

  constructor(
    readonly chip: OledChip = 'ssd1306',
    readonly pixels: Size = { width: 128, height: 64 },
    /** The chip's column that the glass starts at, for a board that is not wired in the usual way. */
    private readonly firstColumn?: number,
  ) {
    this.columns = chip === 'sh1106' ? 132 : 128;
    this.ram = new Uint8Array((this.columns * RAM_ROWS) / 8);
    this.cutPower();
  }

  /** It comes back asleep, with no settings, and with noise in its memory. */
  cutPower(): void {
    this.ram.fill(0x6b);
    this.awake = false;
    this.settings = new Map();
    this.unfinished = [];
    this.flags = { mirrored: false, upward: false, allLit: false, inverted: false, startLine: 0 };
  }

  /** One I2C transfer. */
  write(transfer: Iterable<number>): void {
    const bytes = [...transfer];
    while (bytes.length > 0) {
      const control = bytes.shift() ?? 0;
      for (const byte of bytes.splice(0, control & 0x80 ? 1 : bytes.length)) {
        if (control & 0x40) this.store(byte);
        else this.collect(byte);
      }
    }
  }

  /** What the glass shows: a string for each line, with `#` for a lit pixel and `.` for a dark one. */
  get image(): string[] {
    const { width, height } = this.pixels;
    return Array.from({ length: height }, (_, y) =>
      Array.from({ length: width }, (_, x) => (this.isLit(x, y) ? '#' : '.')).join(''),
    );
  }

  private setting(command: number, atReset: number, index = 0): number {
    return this.settings.get(command)?.[index] ?? atReset;
  }

  private get hasSupply(): boolean {
    if (this.chip === 'ssd1306') return (this.setting(0x8d, 0x10) & 4) !== 0;
    return (this.setting(0xad, 0x8b) & 1) !== 0;
  }

  private isLit(x: number, y: number): boolean {
    if (!this.awake || !this.hasSupply) return false;
    const { width, height } = this.pixels;
    const { mirrored, upward, allLit, inverted, startLine } = this.flags;
    const firstColumn = this.firstColumn ?? { 64: 32, 96: 0 }[width] ?? (this.columns - 128) / 2;
    const column = mirrored ? firstColumn + x : this.columns - 1 - firstColumn - x;

    const topPin = this.chip === 'sh1106' ? (RAM_ROWS + height) / 2 - 1 : height - 1;
    const isWiredInSequence = this.chip !== 'sh1106' && ['128x32', '96x16'].includes(`${width}x${height}`);
    const drivesInSequence = (this.setting(0xda, 0x12) & 0x10) === 0;
    if (isWiredInSequence !== drivesInSequence && y % 2 === 1) return false;
    const lastLine = this.setting(0xa8, RAM_ROWS - 1);
    const line = (topPin - y - this.setting(0xd3, 0) + RAM_ROWS) % RAM_ROWS;
    if (line > lastLine) return false;
    const row = ((upward ? lastLine - line : line) + startLine) % RAM_ROWS;
    const bit = ((this.ram[(row >> 3) * this.columns + column] ?? 0) >> (row & 7)) & 1;
    return allLit || (bit === 1) !== inverted;
  }

  private get isPaged(): boolean {
    return this.setting(0x20, 2) === 2;
  }

  private store(byte: number): void {
    const { at } = this;
    if (at.column < this.columns) this.ram[at.page * this.columns + at.column] = byte;
    at.column++;
    if (this.isPaged || at.column <= this.setting(0x21, 127, 1)) return;
    at.column = this.setting(0x21, 0);
    at.page = at.page < this.setting(0x22, 7, 1) ? at.page + 1 : this.setting(0x22, 0);
  }

  private collect(byte: number): void {
    const [command = 0, ...values] = (this.unfinished = [...this.unfinished, byte]);
    const needed = ARGUMENTS[this.chip][command];
    if (values.length < (needed ?? 0)) return;
    this.unfinished = [];
    if (needed === undefined) return this.runSingleByte(command);
    this.settings.set(command, values);
    const [value = 0] = values;
    if (command === 0x81) this.contrast = value;
    if (command === 0x21 && !this.isPaged) this.at.column = value;
    if (command === 0x22 && !this.isPaged) this.at.page = value;
  }

  private runSingleByte(command: number): void {
    const { at, flags } = this;
    const isOdd = (command & 1) === 1;
    if (command < 0x20 || command >> 3 === 0xb0 >> 3) {
      if (!this.isPaged) return;
      if (command < 0x10) at.column = (at.column & 0xf0) | command;
      else if (command < 0x20) at.column = (at.column & 0x0f) | ((command & 0x0f) << 4);
      else at.page = command & 7;
    } else if (command >> 6 === 1) flags.startLine = command & 0x3f;
    else if (command >> 4 === 0xc) flags.upward = (command & 8) !== 0;
    else if (command >> 1 === 0xa0 >> 1) flags.mirrored = isOdd;
    else if (command >> 1 === 0xa4 >> 1) flags.allLit = isOdd;
    else if (command >> 1 === 0xa6 >> 1) flags.inverted = isOdd;
    else if (command >> 1 === 0xae >> 1) this.awake = isOdd;
    else this.faults.push(`the ${this.chip} has no command 0x${command.toString(16)}`);
  }
}
