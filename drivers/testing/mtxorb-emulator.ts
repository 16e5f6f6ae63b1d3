import type { Size } from '../../shared/config/schema.ts';
import { CharacterScreen, type EmulatedCursor } from './character-screen.ts';

type Model = 'lcd' | 'lkd' | 'vfd' | 'vkd';
/** How many bytes follow the command, and what it does with them. */
type Command = readonly [length: number, run: (...args: number[]) => unknown];

const COMMAND_FOLLOWS = 0xfe;
const OUTPUTS = 6;

/** A Matrix Orbital character display. A command that its model lacks is a fault. */
export class MtxOrbEmulator extends CharacterScreen {
  backlight = true;
  /** As sent: 0 to 255, or 0 to 3 on a `vkd`. */
  brightness?: number;
  contrast?: number;
  /** One bit for each output that is on. */
  outputs = 0;
  private readonly cells: Uint8Array;
  private position = 0;
  // A display keeps these from whatever drove it last, so they start at the worst.
  private underline = true;
  private blinking = true;
  private scrolls = true;
  private pending?: number[];
  private readonly commands: Readonly<Record<string, Command | undefined>>;

  constructor(size: Size, model: Model = 'lcd') {
    super(size);
    this.cells = new Uint8Array(size.width * size.height).fill(0x2a);
    const ports = model === 'lkd' || model === 'vkd' ? 1 : 0;
    const dim: Command = [1, (level) => (this.brightness = level)];
    const noEffect: Command = [0, () => undefined];
    this.commands = {
      X: [0, () => this.clear()],
      H: [0, () => (this.position = 0)],
      G: [2, (x, y) => this.moveTo(x, y)],
      N: [9, (slot, ...rows) => this.define(slot, rows)],
      J: [0, () => (this.underline = true)],
      K: [0, () => (this.underline = false)],
      S: [0, () => (this.blinking = true)],
      T: [0, () => (this.blinking = false)],
      Q: [0, () => (this.scrolls = true)],
      R: [0, () => (this.scrolls = false)],
      B: [1, () => (this.backlight = true)],
      F: [0, () => (this.backlight = false)],
      V: [ports, (port = 1) => this.switchOutput(port, false)],
      W: [ports, (port = 1) => this.switchOutput(port, true)],
      P: model.startsWith('l') ? [1, (level) => (this.contrast = level)] : undefined,
      [model === 'vkd' ? 'Y' : '\x99']: dim,
      // Line wrap on, and the questions for serial number, version and model, which go unanswered.
      C: noEffect,
      5: noEffect,
      6: noEffect,
      7: noEffect,
    };
  }

  /** Bytes from the computer, cut anywhere. */
  write(bytes: Iterable<number>): void {
    for (const byte of bytes) {
      if (this.pending) this.continueCommand([...this.pending, byte]);
      else if (byte === COMMAND_FOLLOWS) this.pending = [];
      else this.print(byte);
    }
  }

  code(x: number, y: number): number {
    return this.cells[(y - 1) * this.size.width + x - 1] ?? 0x20;
  }

  get cursor(): EmulatedCursor | undefined {
    const { underline, blinking, position, size } = this;
    if (!underline && !blinking) return undefined;
    return { x: (position % size.width) + 1, y: Math.floor(position / size.width) + 1, underline, blinking };
  }

  private continueCommand(bytes: number[]): void {
    const [code = 0, ...args] = bytes;
    const command = this.commands[String.fromCharCode(code)];
    this.pending = command && args.length < command[0] ? bytes : undefined;
    if (!command) this.faults.push(`unknown command 0x${code.toString(16)}`);
    else if (!this.pending) command[1](...args);
  }

  private print(code: number): void {
    // Backspace, line feed, form feed and carriage return act on a real display.
    if (code >= 8 && code < 0x20) this.faults.push(`control character 0x${code.toString(16)}`);
    this.cells[this.position++] = code;
    if (this.position < this.cells.length) return;
    const lastRow = this.cells.length - this.size.width;
    if (this.scrolls) this.cells.copyWithin(0, this.size.width).fill(0x20, lastRow);
    this.position = this.scrolls ? lastRow : 0;
  }

  private clear(): void {
    this.cells.fill(0x20);
    this.position = 0;
  }

  private moveTo(x: number, y: number): void {
    if (x < 1 || x > this.size.width || y < 1 || y > this.size.height) this.faults.push(`no cell ${x},${y}`);
    else this.position = (y - 1) * this.size.width + x - 1;
  }

  private define(slot: number, rows: number[]): void {
    if (slot > 7) this.faults.push(`no user character ${slot}`);
    else this.glyphRam.set(rows, slot * rows.length);
  }

  private switchOutput(port: number, on: boolean): void {
    const bit = 1 << (port - 1);
    if (port < 1 || port > OUTPUTS) this.faults.push(`no output ${port}`);
    else this.outputs = on ? this.outputs | bit : this.outputs & ~bit;
  }
}
