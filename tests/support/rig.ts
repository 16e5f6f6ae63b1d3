import { FrameBuffer } from '../../drivers/kit/frame-buffer.ts';
import { FakeClock } from '../../drivers/testing/fake-clock.ts';
import { parseDocument } from '../../shared/config/document.ts';
import { settingsOf } from '../../shared/config/settings.ts';
import { parseSize } from '../../shared/config/values.ts';
import { DEFAULT_CELL, type OutputDriver } from '../../shared/driver-api.ts';
import { UTC } from '../../shared/time-zone/zone.ts';
import { toBytes } from '../../shared/wire/bytes.ts';
import { configurationOf } from '../../server/config/loaded-config.ts';
import { Core } from '../../server/core.ts';
import { playPicture } from '../../server/supervision/play-picture.ts';
import type { Adjustable } from '../../server/menu/options-menu.ts';
import type { Service, Session } from '../../server/net/service.ts';
import { lcdprocService } from '../../server/protocol/service.ts';
import type { Picture } from '../../server/render/picture.ts';
import { Trace } from '../../server/trace.ts';

export const FRAME_MS = 125;
export const SIX_KEYS = ['Enter', 'Up', 'Down', 'Left', 'Right'];
const EVENT = /^(listen|ignore|key|menuevent) /;

export const settingsFrom = (text: string) => settingsOf(parseDocument('test.conf', Buffer.from(text)));

export class RigClient {
  /** Everything that the server sent, as bytes. */
  received = '';
  closed = false;
  readonly session: Session;
  private eventsSeen = 0;

  constructor(service: Service, log: string[]) {
    this.session = service.open({
      label: 'client',
      write: (message) => void (this.received += message),
      close: () => void (this.closed = true),
      report: (level, message) => void log.push(`${level}: ${message}`),
    });
  }

  get lines() {
    return this.received.split('\n').slice(0, -1);
  }

  get replies() {
    return this.lines.filter((line) => !EVENT.test(line));
  }

  /** Sends the commands in one chunk, and gives their replies. */
  send(...commands: string[]) {
    const start = this.received.length;
    this.session.receive(toBytes(`${commands.join('\n')}\n`));
    const lines = this.received.slice(start).split('\n').slice(0, -1);
    return lines.filter((line) => !EVENT.test(line));
  }

  /** Like `send`, but throws if any reply is an error. */
  run(...commands: string[]) {
    const error = this.send(...commands).find((reply) => reply.startsWith('huh?'));
    if (error) throw new Error(error);
    return this;
  }

  /** The events since the last call. */
  events() {
    const events = this.lines.filter((line) => EVENT.test(line));
    return events.slice(this.eventsSeen, (this.eventsSeen = events.length));
  }
}

export interface RigOptions {
  /** Goes in front of the base config, starting in [server]. */
  config?: string;
  size?: string;
  /** Besides Escape. */
  menuKeys?: string[];
  adjustables?: Adjustable[];
  ownCursor?: boolean;
}

/** The server with no sockets and no devices, on a fake clock and a display that has only `string` and `chr`. */
export class Rig {
  readonly clock = new FakeClock();
  readonly core: Core;
  readonly log: string[] = [];
  readonly traced: string[] = [];
  /** What the calendar says when the clock is at 0. */
  startDate = Date.UTC(2026, 0, 15, 12);
  zone = UTC;
  /** Every picture that was flushed. */
  readonly pictures: Picture[] = [];
  private readonly buffer: FrameBuffer;
  private readonly service: Service;

  constructor(private readonly options: RigOptions = {}) {
    const size = parseSize(options.size ?? '20x4')!;
    const buffer = (this.buffer = new FrameBuffer(size, ' '));
    const draw = (x: number, y: number, text: string) => {
      if (x < 1 || y < 1 || y > size.height || x + [...text].length - 1 > size.width) {
        throw new Error(`"${text}" at ${x},${y} is outside the display`);
      }
      buffer.write(x, y, text);
    };
    const driver = { clear: () => buffer.clear(), string: draw, chr: draw } as OutputDriver;
    const display = {
      geometry: { size, cell: DEFAULT_CELL },
      blinksCursor: () => !options.ownCursor,
      info: () => 'rig',
      adjustables: () => options.adjustables ?? [],
      show: (picture: Picture) => {
        this.pictures.push(picture);
        playPicture(driver, picture, size);
      },
    };
    const config = this.configOf(options.config);
    const trace = new Trace((_, line) => this.traced.push(line));
    trace.setReportLevel(config.server.ReportLevel);
    const calendar = { now: () => this.startDate + this.clock.now(), zone: () => this.zone };
    this.core = new Core(config, display, { clock: this.clock, calendar, trace });
    this.service = lcdprocService(this.core);
  }

  configOf(config = '') {
    const menuKeys = (this.options.menuKeys ?? SIX_KEYS).map((key) => `${key}Key=${key}`);
    const base = ['[server]', 'ServerScreen=no', 'Heartbeat=off', '[menu]', 'MenuKey=Escape', ...menuKeys];
    return configurationOf(settingsFrom(['[server]', config, ...base].join('\n'))).config;
  }

  connect(service = this.service) {
    return new RigClient(service, this.log);
  }

  /** A named client that has said hello and run the commands. */
  client(...commands: string[]) {
    return this.connect().run('hello', 'client_set -name Test', ...commands);
  }

  /** A client with one screen, s, that has one widget, w. */
  widget(type: string, values: string) {
    return this.client('screen_add s', `widget_add s w ${type}`, `widget_set s w ${values}`);
  }

  press(keys: string) {
    for (const key of keys.split(' ')) this.core.press(key);
  }

  /** What the display shows at this instant. */
  get rows() {
    return this.buffer.rows().map((row) => row.join('').trimEnd());
  }

  get picture() {
    return this.pictures.at(-1)!;
  }

  /** Lets a frame pass, and gives the rows. */
  look() {
    this.clock.advance(FRAME_MS);
    return this.rows;
  }

  /** What `sample` gives in the middle of each of the next frames, the present one first. */
  film<T>(frames: number, sample: () => T = () => this.rows[0] as T) {
    return Array.from({ length: frames }, () => {
      this.clock.advance(FRAME_MS / 2);
      const seen = sample();
      this.clock.advance(FRAME_MS / 2);
      return seen;
    });
  }
}

/** Counts runs: a, a, b is "a×2 b". */
export function runs(values: unknown[]) {
  const counted: [string, number][] = [];
  for (const value of values.map(String)) {
    if (counted.at(-1)?.[0] === value) counted.at(-1)![1]++;
    else counted.push([value, 1]);
  }
  return counted.map(([value, count]) => (count > 1 ? `${value}×${count}` : value)).join(' ');
}
