import { type Cancel, type Clock, systemClock } from '../../shared/clock.ts';

// These are apart from the driver's, so that a mistake there shows.
const [COMMAND, REPLY] = [0xf0, 0xf1];
const FUNCTIONS = {
  flush: 0x00,
  display: 0x11,
  clear: 0x12,
  version: 0x13,
  status: 0x22,
  cell: 0x25,
  row: 0x27,
  button: 0x80,
};
const BUTTON_NUMBERS = { Up: 1, Down: 2, Back: 3, Enter: 4 };
const PANEL_SIZE = { width: 16, height: 2 };
const SUCCESS = 0;
const REFUSED = 4;
const VERSION = [0, 1, 2];
const VERSION_DELAY_MS = 200;
const BOOT_MS = 5000;
const BOOT_ROWS = ['Starting system,', 'please wait...'];
const ROW_DATA_LENGTH = 2 + PANEL_SIZE.width;

/** For this long after a reply, the controller may miss a command. */
const DROWSY_MS = 20;

interface Message {
  readonly type: number;
  readonly fn: number;
  readonly data: readonly number[];
}

const sumOf = (bytes: readonly number[]): number => bytes.reduce((sum, byte) => (sum + byte) % 256, 0);

function encode(type: number, fn: number, data: readonly number[]): number[] {
  return [type, data.length, fn, ...data, sumOf([type, data.length, fn, ...data])];
}

/** The device's end of a serial line, such as a FakeSerialPort. */
export interface EmulatorPort {
  onData?: (bytes: Buffer) => void;
  send(bytes: Iterable<number>): void;
}

/** Each but the delay is the share of commands, from 0 to 1, that it strikes. */
export interface AsustorFaults {
  /** Not carried out, and answered with a failure. */
  refusals: number;
  /** Neither carried out nor answered. */
  silence: number;
  /** The reply loses its checksum, whether or not the command was carried out. */
  mangledReplies: number;
  /** The end of the command is lost. What comes next takes its place, and the result is carried out. */
  lostEnds?: number;
  /** Like `silence`, but only for commands that come within 20 ms of a reply. */
  silenceAfterReply?: number;
  replyDelayMs: number;
}

/** The controller of an ASUSTOR front panel: it decodes commands into a screen, and fails on request. */
export class AsustorEmulator {
  /** Change them at any time. */
  readonly faults: Required<AsustorFaults> = {
    refusals: 0,
    silence: 0,
    mangledReplies: 0,
    lostEnds: 0,
    silenceAfterReply: 0,
    replyDelayMs: 3,
  };
  /** Every well-formed message from the driver. Empty it at will. */
  readonly received: Message[] = [];
  displayOn = true;
  powerCycles = 0;
  private state: 'working' | 'jammed' | 'dead' | 'off' | 'booting' = 'working';
  private cells: string[][] = [];
  private incoming: number[] = [];
  private endWasLost = false;
  private repliedAt = -Infinity;
  private readonly timers = new Set<Cancel>();
  private readonly clock: Clock;
  private seed: number;

  /** The length of data that each function takes, and what it does. */
  private readonly commands = new Map<number, [length: number, run: (data: readonly number[]) => unknown]>([
    [FUNCTIONS.flush, [1, () => undefined]],
    [FUNCTIONS.status, [1, () => undefined]],
    [FUNCTIONS.display, [1, ([on]) => (this.displayOn = on !== 0)]],
    [FUNCTIONS.clear, [1, () => this.fill([])]],
    [FUNCTIONS.version, [1, () => this.sendVersion()]],
    [FUNCTIONS.cell, [3, (data) => this.draw(data)]],
    [FUNCTIONS.row, [ROW_DATA_LENGTH, (data) => this.draw(data)]],
  ]);

  /** The same `seed` strikes the same commands. */
  constructor(
    private readonly port: EmulatorPort,
    { clock = systemClock, seed = 1 }: { clock?: Clock; seed?: number } = {},
  ) {
    this.clock = clock;
    this.seed = seed;
    this.fill(BOOT_ROWS);
    port.onData = (bytes) => this.receive(bytes);
  }

  /** The text, whether the display is on or not. A byte that is not printable ASCII shows as U+FFFD. */
  get rows(): string[] {
    return this.cells.map((row) => row.join(''));
  }

  press(button: keyof typeof BUTTON_NUMBERS): void {
    if (!this.isAlive) return;
    this.displayOn = true;
    this.port.send(encode(COMMAND, FUNCTIONS.button, [BUTTON_NUMBERS[button]]));
  }

  /** Refuses every command until the flush message comes. */
  jam(): void {
    this.state = 'jammed';
  }

  /** Restarts by itself: it shows its boot text, and sends its version unasked. */
  restart(): void {
    this.displayOn = true;
    this.fill(BOOT_ROWS);
    this.sendVersion();
  }

  /** Does nothing at all until the power is cycled. */
  die(): void {
    this.state = 'dead';
  }

  /** After a cycle the panel shows its boot message, and is deaf for 5 s. Switching it off ends its timers. */
  setPower(on: boolean): void {
    if (!on) {
      this.state = 'off';
      this.displayOn = false;
      this.fill([]);
      for (const cancel of this.timers) cancel();
      this.timers.clear();
    } else if (this.state === 'off') {
      this.state = 'booting';
      this.powerCycles++;
      this.displayOn = true;
      this.fill(BOOT_ROWS);
      this.incoming = [];
      this.later(BOOT_MS, () => (this.state = 'working'));
    }
  }

  private get isAlive(): boolean {
    return this.state === 'working' || this.state === 'jammed';
  }

  private receive(bytes: Buffer): void {
    const losesEnd = this.incoming.length === 0 && this.strikes('lostEnds');
    this.endWasLost ||= losesEnd;
    for (const byte of losesEnd ? bytes.subarray(0, Math.ceil(bytes.length * 0.7)) : bytes) {
      if (this.incoming.length === 0 && byte !== COMMAND && byte !== REPLY) continue;
      this.incoming.push(byte);
      const [type = 0, length = 0, fn = 0, ...rest] = this.incoming;
      if (length > ROW_DATA_LENGTH) this.incoming = [];
      if (rest.length <= length) continue;
      const counts = this.endWasLost || byte === sumOf(this.incoming.slice(0, -1));
      [this.incoming, this.endWasLost] = [[], false];
      if (counts) this.onMessage({ type, fn, data: rest.slice(0, -1) });
    }
  }

  private onMessage(message: Message): void {
    const { type, fn, data } = message;
    this.received.push(message);
    if (!this.isAlive || this.strikes('silence')) return;
    if (this.clock.now() - this.repliedAt < DROWSY_MS && this.strikes('silenceAfterReply')) return;
    if (type === REPLY) {
      // The real controller takes this acknowledgement for a new request.
      if (fn === FUNCTIONS.version) this.sendVersion();
      return;
    }
    if (fn === FUNCTIONS.flush) this.state = 'working';
    const [length, run] = this.commands.get(fn) ?? [];
    const accepted = this.state === 'working' && data.length === length && !this.strikes('refusals');
    const reply = encode(REPLY, fn, [accepted ? SUCCESS : REFUSED]);
    if (accepted) run?.(data);
    const bytes = this.strikes('mangledReplies') ? reply.slice(0, -1) : reply;
    this.later(this.faults.replyDelayMs, () => {
      this.repliedAt = this.clock.now();
      this.port.send(bytes);
    });
  }

  private sendVersion(): void {
    this.later(VERSION_DELAY_MS, () => this.port.send(encode(COMMAND, FUNCTIONS.version, VERSION)));
  }

  private draw([y = 0, x = 0, ...codes]: readonly number[]): void {
    const row = this.cells[y] ?? [];
    codes.forEach((code, index) => {
      if (x + index < row.length)
        row[x + index] = code >= 32 && code < 127 ? String.fromCharCode(code) : '\ufffd';
    });
  }

  private fill(rows: readonly string[]): void {
    this.cells = Array.from({ length: PANEL_SIZE.height }, (_, y) => [
      ...(rows[y] ?? '').padEnd(PANEL_SIZE.width),
    ]);
  }

  private strikes(fault: keyof AsustorFaults): boolean {
    if (this.faults[fault] === 0) return false;
    this.seed = (Math.imul(this.seed, 1664525) + 1013904223) >>> 0;
    return this.seed / 2 ** 32 < this.faults[fault];
  }

  private later(ms: number, action: () => unknown): void {
    const cancel = this.clock.after(ms, () => {
      this.timers.delete(cancel);
      action();
    });
    this.timers.add(cancel);
  }
}
