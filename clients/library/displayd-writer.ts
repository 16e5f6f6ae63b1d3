import { EventEmitter } from 'node:events';
import type { Socket } from 'node:net';
import { type Clock, systemClock } from '../../shared/clock.ts';
import { MAX_LINE_BYTES } from '../../shared/wire/line-reader.ts';
import { Redialer } from './redialer.ts';

export const DISPLAYD_PORT = 7777;
const LAST_POSITION = 1024;

export interface DisplaydOptions {
  /** The default is `localhost`. */
  readonly host?: string | undefined;
  /** The default is 7777. */
  readonly port?: number | undefined;
  /** For tests: the `FakeClock` of `lcdproc-ts/testing`. */
  readonly clock?: Clock | undefined;
}

export interface DisplaydEvents {
  connect: [];
  /** The connection was lost or could not be made. It comes once, and not for each new attempt. */
  disconnect: [error: Error];
}

function place(window: string, position: number): string {
  if (!/^[^\s\0]+$/.test(window)) throw new RangeError(`a window's name is one word, not "${window}"`);
  if (!Number.isInteger(position) || position < 0 || position > LAST_POSITION) {
    throw new RangeError(`a position is a whole number from 0 to ${LAST_POSITION}, not ${position}`);
  }
  return `${window} ${position}`;
}

/** Writes to displayd's windows, and writes all again for a server that comes late or comes back. */
export class DisplaydWriter extends EventEmitter<DisplaydEvents> {
  /** The commands that still count, by what they set, in an order that rebuilds the windows. */
  private readonly commands = new Map<string, string>();
  private unsent = new Set<string>();
  private readonly redialer: Redialer;
  private socket: Socket | undefined;
  private writing = false;
  private lossReported = false;
  private flushed: { promise: Promise<void>; resolve: () => void } | undefined;
  private closed = false;

  constructor({ host = 'localhost', port = DISPLAYD_PORT, clock = systemClock }: DisplaydOptions = {}) {
    super();
    this.redialer = new Redialer({ host, port }, clock, {
      opened: (socket) => {
        this.socket = socket.resume();
        this.writing = this.lossReported = false;
        this.write();
        this.emit('connect');
      },
      lost: (error) => {
        this.socket = undefined;
        this.unsent = new Set(this.commands.keys());
        if (this.lossReported) return;
        this.lossReported = true;
        this.emit('disconnect', error);
      },
    });
  }

  /** Sets a line, counted from 0. Line ends in the text become blanks. */
  line(window: string, position: number, text: string): void {
    const key = `line ${place(window, position)}`;
    const command = `${key} ${text.replace(/[\n\r\0]/g, ' ')}`;
    if (Buffer.byteLength(command) > MAX_LINE_BYTES) throw new RangeError('a line has at most 64 KiB');
    this.set(key, command);
  }

  /** Lets a long line move by one cell every `stepMs`. 0 stops it. */
  scroll(window: string, position: number, stepMs: number): void {
    if (!Number.isFinite(stepMs) || stepMs < 0) throw new RangeError(`a step cannot take ${stepMs} ms`);
    const key = `scroll ${place(window, position)}`;
    this.set(key, `${key} ${Math.ceil(stepMs)}ms`);
  }

  /** Makes it the active window. */
  switchTo(window: string): void {
    place(window, 0);
    this.setLast('switch', `switch ${window}`);
  }

  /** Moves the view so that this line is at the top, or as near as the window's end allows. */
  moveTo(window: string, position: number): void {
    // The protocol's move is relative. From the top it gives the same result however often it is sent.
    this.setLast(`move ${window}`, `move ${window} -${LAST_POSITION + 1}\nmove ${place(window, position)}`);
  }

  /** Keeps the first `count` lines and clears the rest. */
  truncate(window: string, count: number): void {
    const command = `truncate ${place(window, count)}`;
    for (let position = count; position <= LAST_POSITION; position++) {
      for (const name of ['line', 'scroll', 'truncate']) this.forget(`${name} ${window} ${position}`);
    }
    this.setLast(command, command);
  }

  /** Waits until a server has been sent all, however long it is away, or until `close`. */
  flush(): Promise<void> {
    if (this.closed || (this.unsent.size === 0 && !this.writing)) return Promise.resolve();
    if (!this.flushed) {
      let resolve!: () => void;
      this.flushed = { promise: new Promise((settle) => (resolve = settle)), resolve };
    }
    return this.flushed.promise;
  }

  /** Ends the connection at once. The windows stay on the server. */
  close(): void {
    this.closed = true;
    this.redialer.stop();
    this.flushed?.resolve();
  }

  private forget(key: string): void {
    this.commands.delete(key);
    this.unsent.delete(key);
  }

  private setLast(key: string, command: string): void {
    this.forget(key);
    this.set(key, command);
  }

  private set(key: string, command: string): void {
    if (this.commands.get(key) === command) return;
    this.commands.set(key, command);
    if (this.unsent.add(key).size === 1) queueMicrotask(() => this.write());
  }

  /** One write at a time, so that changes wait here, where a newer one replaces an older. */
  private write(): void {
    const { socket } = this;
    if (!socket || this.writing) return;
    if (this.unsent.size === 0) {
      this.flushed?.resolve();
      this.flushed = undefined;
      return;
    }
    const text = [...this.unsent].map((key) => `${this.commands.get(key) ?? ''}\n`).join('');
    this.unsent.clear();
    this.writing = true;
    socket.write(text, (error) => {
      if (error || socket !== this.socket) return;
      this.writing = false;
      this.write();
    });
  }
}
