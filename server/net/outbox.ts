import type { Socket } from 'node:net';
import type { Report } from '../../shared/log/logger.ts';
import { ByteQueue } from '../../shared/wire/byte-queue.ts';
import type { Bytes } from '../../shared/wire/bytes.ts';
import type { Pool } from '../limits.ts';

/** What waits to be sent to one peer. Everything queued in one turn goes in one write. */
export class Outbox {
  private queued: Bytes = '';
  /** Gathers replies while a write is stuck. The socket's own queue would cost an object for each. */
  private readonly backlog = new ByteQueue();
  private counted = 0;
  private ending = false;
  private hasDropped = false;
  private isHeld = false;

  constructor(
    private readonly socket: Socket,
    private readonly pool: Pool,
    private readonly report: Report,
  ) {}

  write(message: Bytes): void {
    if (this.ending) return;
    if (!this.hasRoomFor(message.length)) {
      this.release();
      if (!this.hasRoomFor(message.length)) return this.noteDrop();
    }
    if (this.queued === '') process.nextTick(this.flush);
    this.queued += message;
  }

  /** Keeps back what is queued, and what follows, until `release`. */
  hold(): void {
    this.isHeld = true;
  }

  release(): void {
    this.isHeld = false;
    this.flush();
  }

  /** Shuts down our side after the last byte. */
  end(): void {
    this.ending = true;
    this.release();
  }

  /** Call it when the socket has closed. */
  discard(): void {
    this.ending = true;
    this.queued = '';
    this.backlog.clear();
    this.count(0);
  }

  private readonly flush = (): void => {
    if (this.isHeld) return;
    const { socket, backlog, queued } = this;
    this.queued = '';
    if (!socket.writable) return;
    if (queued !== '' && (socket.writableLength > 0 || backlog.length > 0)) backlog.append(queued);
    else if (queued !== '') socket.write(queued, 'latin1', this.flush);
    while (backlog.length > 0 && socket.writableLength === 0)
      socket.write(backlog.takeSome(), 'latin1', this.flush);
    if (this.ending && backlog.length === 0) socket.end();
    this.count(socket.writableLength + backlog.length);
  };

  private count(bytes: number): void {
    this.pool.unread += bytes - this.counted;
    this.counted = bytes;
  }

  private hasRoomFor(bytes: number): boolean {
    const waiting = this.counted + this.queued.length;
    // A client that has read everything gets its next reply, however long.
    return waiting === 0 || waiting + bytes <= this.pool.unreadLimit;
  }

  private noteDrop(): void {
    if (this.hasDropped) return;
    this.hasDropped = true;
    this.report(
      'notice',
      'does not read; replies past the limit (1 MiB, or 8 MiB for all clients) are dropped',
    );
  }
}
