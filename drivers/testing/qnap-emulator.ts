import { type Clock, systemClock } from '../../shared/clock.ts';
import type { EmulatorPort } from './asustor-emulator.ts';

const COLUMNS = 16;
const BYTE_MS = 10_000 / 1200;
/** A little more than two rows and a few short commands. */
const BUFFER_BYTES = 56;
const BUTTON_BITS = { Enter: 1, Select: 2 };
const ROM: Readonly<Record<number, string>> = { 0x5c: '¥', 0x7e: '→', 0x7f: '←', 0xff: '█' };

const characterOf = (code: number): string =>
  ROM[code] ?? (code >= 0x20 && code < 0x7e ? String.fromCharCode(code) : '\ufffd');

/** The ICP A125 panel of a QNAP NAS, at the end of its 1200 baud line. */
export class QnapEmulator {
  readonly rows = ['SYSTEM BOOTING', ''].map((row) => row.padEnd(COLUMNS));
  /** What a real panel would have mishandled. */
  readonly faults: string[] = [];
  backlight = true;
  private buttons = 0;
  private message: number[] = [];
  private lineFreeAt = -Infinity;

  constructor(
    private readonly port: EmulatorPort,
    { clock = systemClock }: { clock?: Clock } = {},
  ) {
    port.onData = (bytes) => {
      this.lineFreeAt = Math.max(this.lineFreeAt, clock.now()) + bytes.length * BYTE_MS;
      if (this.lineFreeAt - clock.now() > BUFFER_BYTES * BYTE_MS) this.faults.push('the line is overrun');
      for (const byte of bytes) this.receive(byte);
    };
  }

  hold(button: keyof typeof BUTTON_BITS): void {
    this.report(this.buttons | BUTTON_BITS[button]);
  }

  release(button: keyof typeof BUTTON_BITS): void {
    this.report(this.buttons & ~BUTTON_BITS[button]);
  }

  private report(buttons: number): void {
    this.buttons = buttons;
    this.port.send([0x53, 0x05, 0, buttons]);
  }

  private receive(byte: number): void {
    if (this.message.length === 0 && byte !== 0x4d)
      return void this.faults.push(`${byte} is outside any command`);
    this.message.push(byte);
    const [, command, first = 0, length = Infinity, ...text] = this.message;
    if (command === undefined || (command === 0x5e && this.message.length < 3)) return;
    if (command === 0x0c && text.length < length) return;
    this.message = [];
    if (command === 0x0c) this.writeRow(first, text);
    else if (command === 0x0d) this.rows.fill(' '.repeat(COLUMNS));
    else if (command === 0x5e) this.backlight = first === 1;
    else if (command === 0x06) this.report(this.buttons);
    else if (command === 0x00) this.port.send([0x53, 0x01, 0, 125]);
    else this.port.send([0x53, 0xfb, command]);
  }

  private writeRow(row: number, codes: readonly number[]): void {
    // Nobody knows what a short write does to the rest of the row.
    if (row > 1 || codes.length !== COLUMNS)
      this.faults.push(`a write of ${codes.length} characters to row ${row}`);
    else this.rows[row] = codes.map(characterOf).join('');
  }
}
