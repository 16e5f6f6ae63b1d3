import type { Socket } from 'node:net';
import type { Report } from '../../shared/log/logger.ts';
import type { Bytes } from '../../shared/wire/bytes.ts';
import { Outbox, type UnreadPool } from './outbox.ts';
import type { Peer, Service, Session } from './service.ts';
import type { Turns } from './turns.ts';

/** How much of one peer's input runs at a time. It is also the socket's high-water mark. */
export const SLICE_BYTES = 4096;
// Up to this much runs as it arrives. More waits its turn, and meanwhile the socket is not read.
const PROMPT_BYTES = 512;

export interface ConnectionEnvironment {
  readonly turns: Turns;
  readonly unread: UnreadPool;
  /** The session is over, though the socket may still have replies to deliver. */
  ended(socket: Socket): void;
}

/** Joins a socket to a protocol's session. */
export class Connection implements Peer {
  private readonly outbox: Outbox;
  private session: Session | undefined;
  private closing = false;

  constructor(
    private readonly socket: Socket,
    service: Service,
    readonly report: Report,
    private readonly environment: ConnectionEnvironment,
  ) {
    this.outbox = new Outbox(socket, environment.unread, report);
    this.session = service.open(this);
    socket.on('readable', () => this.onReadable());
    socket.on('end', () => {
      this.session?.finish();
      this.endSession();
    });
    socket.on('close', () => {
      this.outbox.discard();
      this.endSession();
    });
  }

  write(message: Bytes): void {
    if (!this.closing) this.outbox.write(message);
  }

  close(): void {
    this.closing = true;
  }

  private onReadable(): void {
    const { turns } = this.environment;
    if (turns.has(this.work)) return;
    if (this.socket.readableLength > PROMPT_BYTES || this.work()) turns.add(this.work);
  }

  private readonly work = (): boolean => {
    const { socket } = this;
    if (socket.destroyed) return false;
    const chunk = socket.read(socket.readableLength > SLICE_BYTES ? SLICE_BYTES : undefined) as Buffer | null;
    if (chunk) this.session?.receive(chunk.toString('latin1'));
    if (this.closing) this.endSession();
    return socket.readableLength > 0;
  };

  private endSession(): void {
    const { session } = this;
    if (!session) return;
    this.session = undefined;
    this.outbox.end();
    session.release();
    this.environment.ended(this.socket);
  }
}
