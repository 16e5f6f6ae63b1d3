import type { Socket } from 'node:net';
import type { Report } from '../../shared/log/logger.ts';
import type { Bytes } from '../../shared/wire/bytes.ts';
import { GrowingBuffer } from '../../shared/wire/growing-buffer.ts';
import { MAX_UNREAD_BYTES, MAX_UNREAD_BYTES_OF_ALL } from '../limits.ts';

// Each peer may have this much unread whatever the others have.
const ALWAYS_ALLOWED_BYTES = 8 * 1024;

/** The bytes that wait for all peers together. */
export interface UnreadPool {
  bytes: number;
}

/** What waits to be sent to one peer. Everything queued in one turn goes in one write. */
export class Outbox {
  private queued: Bytes = '';
  /** Gathers replies while a write is stuck. The socket's own queue would cost an object for each. */
  private readonly backlog = new GrowingBuffer(MAX_UNREAD_BYTES);
  private counted = 0;
  private ending = false;
  private hasDropped = false;

  constructor(
    private readonly socket: Socket,
    private readonly pool: UnreadPool,
    private readonly report: Report,
  ) {}

  write(message: Bytes): void {
    if (this.ending) return;
    if (!this.hasRoomFor(message.length)) {
      this.flush();
      if (!this.hasRoomFor(message.length)) return this.noteDrop();
    }
    if (this.queued === '') process.nextTick(this.flush);
    this.queued += message;
  }

  /** Shuts down our side after the last byte. */
  end(): void {
    this.ending = true;
    this.flush();
  }

  /** Call it when the socket has closed. */
  discard(): void {
    this.ending = true;
    this.queued = '';
    this.backlog.take();
    this.count(0);
  }

  private readonly flush = (): void => {
    const { socket, backlog, queued } = this;
    this.queued = '';
    if (!socket.writable) return;
    if (queued !== '' && (socket.writableLength > 0 || backlog.length > 0)) backlog.append(queued);
    else if (queued !== '') socket.write(queued, 'latin1', this.flush);
    if (backlog.length > 0 && socket.writableLength === 0) socket.write(backlog.take(), this.flush);
    if (this.ending && backlog.length === 0) socket.end();
    this.count(socket.writableLength + backlog.length);
  };

  private count(bytes: number): void {
    this.pool.bytes += bytes - this.counted;
    this.counted = bytes;
  }

  private hasRoomFor(bytes: number): boolean {
    const stuck = this.counted > 0;
    const limit =
      stuck && this.pool.bytes > MAX_UNREAD_BYTES_OF_ALL ? ALWAYS_ALLOWED_BYTES : MAX_UNREAD_BYTES;
    return this.counted + this.queued.length + bytes <= limit;
  }

  private noteDrop(): void {
    if (this.hasDropped) return;
    this.hasDropped = true;
    this.report(
      'notice',
      'does not read; replies past the limit (1 MiB, or 16 MiB for all clients) are dropped',
    );
  }
}
