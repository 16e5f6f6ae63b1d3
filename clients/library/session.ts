import type { Socket } from 'node:net';
import type { Cancel, Clock } from '../../shared/clock.ts';
import type { Bytes, TextEncoding } from '../../shared/wire/bytes.ts';
import { LineReader, MAX_LINE_BYTES } from '../../shared/wire/line-reader.ts';
import { tokenize } from '../../shared/wire/tokenize.ts';
import { Dialect, PROBE, parseGreeting } from './dialect.ts';

export const REPLY_TIMEOUT_MS = 30_000;

// LCDproc's server loses a line that its read cuts in two, so a write is whole lines that fit one packet,
// and all that is unanswered fits its buffer.
const PACKET_BYTES = 1400;
const WINDOW_BYTES = 8000;
// No command of 64 KiB earns more replies.
const MAX_REPLIES = MAX_LINE_BYTES;
const MAX_REPLY_BYTES = 16 * 2 ** 20;

const EVENT = /^(?:listen|ignore|key|menuevent) /;
const ONE_REPLY = /^(?:hello$|(?:widget_(?:add|set|del)|screen_(?:add|del)) )/;
// How many replies any other command gets depends on its options and on what is wrong with them.
// So a noop follows it, and its replies are all that come before the noop's.
const FENCE = 'noop\n';
const FENCE_REPLY = 'noop complete';

/** Gets undefined if the connection ends first. */
export type ReplyHandler = (replies: Bytes[] | undefined) => void;

interface Request {
  readonly bytes: Bytes;
  readonly fenced: boolean;
  readonly replies: Bytes[];
  readonly answered: ReplyHandler;
  readonly heard: ((reply: Bytes) => void) | undefined;
}

export interface SessionHandler {
  greeted(dialect: Dialect): void;
  event(line: Bytes): void;
  /** All has been answered. */
  idle(): void;
}

/** One connection: the handshake, the pace of writing, and which reply belongs to which command. */
export class ServerSession {
  private readonly unsent: Request[] = [];
  private readonly unanswered: Request[] = [];
  /** Of the replies to the oldest unanswered request. */
  private replyBytes = 0;
  private cancelTimeout: Cancel | undefined;

  constructor(
    private readonly socket: Socket,
    private readonly clock: Clock,
    encoding: TextEncoding | undefined,
    private readonly handler: SessionHandler,
  ) {
    const reader = new LineReader(
      { line: (line) => this.receive(line), tooLong: () => this.fail('the server sent an endless line') },
      2 * MAX_LINE_BYTES,
    );
    socket.setEncoding('latin1').on('data', (chunk: Bytes) => reader.push(chunk));
    this.shakeHands(encoding);
  }

  /** Whether more commands would only pile up. */
  get busy(): boolean {
    return this.unanswered.length > 0;
  }

  /** Queues a command for the next `write`. `heard` gets each reply as it comes, in order with the events. */
  request(line: Bytes, answered: ReplyHandler, heard?: (reply: Bytes) => void): void {
    const fenced = !ONE_REPLY.test(line) && tokenize(line)?.[0] !== 'noop';
    this.unsent.push({ bytes: `${line}\n${fenced ? FENCE : ''}`, fenced, replies: [], answered, heard });
  }

  write(): void {
    if (this.busy || this.unsent.length === 0) return;
    let total = 0;
    let packet = '';
    for (const request of this.unsent) {
      total += request.bytes.length;
      if (total > WINDOW_BYTES && this.unanswered.length > 0) break;
      if (packet !== '' && packet.length + request.bytes.length > PACKET_BYTES) {
        this.socket.write(packet, 'latin1');
        packet = '';
      }
      packet += request.bytes;
      this.unanswered.push(request);
    }
    this.socket.write(packet, 'latin1');
    this.unsent.splice(0, this.unanswered.length);
    this.cancelTimeout = this.clock.after(REPLY_TIMEOUT_MS, () =>
      this.fail(`the server has not answered for ${REPLY_TIMEOUT_MS / 1000} s`),
    );
  }

  /** The connection is over. */
  abandon(): void {
    this.cancelTimeout?.();
    for (const request of [...this.unanswered.splice(0), ...this.unsent.splice(0)])
      request.answered(undefined);
  }

  private shakeHands(encoding: TextEncoding | undefined): void {
    this.request('hello', ([greeting] = []) => {
      if (greeting === undefined) return;
      const display = parseGreeting(greeting);
      if (!display) {
        this.fail(`expected LCDd's greeting, but got "${greeting.slice(0, 80)}"`);
        return;
      }
      this.request(PROBE, ([reply] = []) => {
        if (reply !== undefined) this.handler.greeted(new Dialect(display, reply !== FENCE_REPLY, encoding));
      });
    });
    this.write();
  }

  private fail(cause: string): void {
    this.socket.destroy(new Error(cause));
  }

  private receive(line: Bytes): void {
    if (this.socket.destroyed) return;
    if (EVENT.test(line)) {
      this.handler.event(line);
      return;
    }
    const [request] = this.unanswered;
    if (!request) return;
    if (!request.fenced || line !== FENCE_REPLY) {
      this.replyBytes = line.length + (request.replies.length > 0 ? this.replyBytes : 0);
      const isEndless = request.replies.push(line) > MAX_REPLIES || this.replyBytes > MAX_REPLY_BYTES;
      if (isEndless) this.fail('the server sent endless replies');
      request.heard?.(line);
      if (request.fenced) return;
    }
    this.unanswered.shift();
    if (!this.busy) this.cancelTimeout?.();
    request.answered(request.replies);
    this.write();
    if (!this.busy) this.handler.idle();
  }
}
