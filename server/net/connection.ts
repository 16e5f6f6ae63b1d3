import type { Socket } from 'node:net';
import type { Clock } from '../../shared/clock.ts';
import type { Report } from '../../shared/log/logger.ts';
import type { Bytes } from '../../shared/wire/bytes.ts';
import type { Pool } from '../limits.ts';
import type { Trace } from '../trace.ts';
import { Outbox } from './outbox.ts';
import { Pacer } from './pacer.ts';
import type { Peer, Service, Session } from './service.ts';
import { READ_BYTES, withSmallReads } from './small-reads.ts';
import type { Turns } from './turns.ts';

// Up to this much runs as it arrives. More may have to wait its turn, and meanwhile the socket is not read.
const PROMPT_BYTES = 512;

export interface ConnectionEnvironment {
  readonly clock: Clock;
  readonly trace: Trace;
  readonly turns: Turns;
  readonly pool: Pool;
  /** All connections read into this one. */
  readonly readBuffer: Buffer;
  pacesBusyClients(): boolean;
  /** The session is over, though the socket may still have replies to deliver. */
  ended(socket: Socket): void;
}

/** Joins a socket to a protocol's session. */
export class Connection implements Peer {
  readonly socket: Socket;
  private readonly outbox: Outbox;
  private readonly pacer: Pacer;
  private wasPaced = false;
  private session: Session | undefined;
  private closing = false;

  constructor(
    accepted: Socket,
    service: Service,
    readonly label: string,
    readonly report: Report,
    private readonly environment: ConnectionEnvironment,
  ) {
    this.socket = withSmallReads(accepted, environment.readBuffer, (chunk) => this.onData(chunk));
    this.outbox = new Outbox(this.socket, environment.pool, report);
    this.pacer = new Pacer(environment.clock, this.outbox);
    environment.trace.line?.(`${label} connected`);
    this.session = service.open(this);
    // A last line and the clearing up can be much work, and a thousand peers can leave at once.
    this.socket.on('end', () =>
      this.inTurn(() => {
        this.session?.finish();
        this.endSession();
      }),
    );
    this.socket.on('close', () => {
      this.outbox.discard();
      if (this.session) this.inTurn(() => this.endSession());
    });
  }

  write(message: Bytes): void {
    if (!this.closing) this.outbox.write(message);
  }

  close(): void {
    this.closing = true;
  }

  private onData(chunk: Bytes): void {
    const { turns } = this.environment;
    const bytes = chunk.length + (this.session?.heldBytes ?? 0);
    if (bytes <= PROMPT_BYTES || turns.isFree()) return this.run(chunk);
    this.socket.pause();
    turns.wait(bytes < READ_BYTES ? 'light' : 'heavy', () => {
      this.socket.resume();
      this.run(chunk);
    });
  }

  private inTurn(work: () => void): void {
    const { turns } = this.environment;
    if (turns.isFree()) work();
    else turns.wait('heavy', work);
  }

  private run(chunk: Bytes): void {
    const arrivedAt = this.environment.clock.now();
    const commands = this.session?.receive(chunk) ?? 0;
    if (this.closing) this.endSession();
    else if (commands > 0 && this.environment.pacesBusyClients()) this.pace(commands, arrivedAt);
  }

  private pace(commands: number, arrivedAt: number): void {
    if (!this.pacer.ran(commands, arrivedAt) || this.wasPaced) return;
    this.wasPaced = true;
    this.report('notice', 'never pauses, so its replies are slowed; PaceBusyClients=no turns this off');
  }

  private endSession(): void {
    const { session } = this;
    if (!session) return;
    this.session = undefined;
    this.pacer.release();
    this.outbox.end();
    this.environment.trace.line?.(`${this.label} disconnected`);
    session.release();
    this.environment.ended(this.socket);
  }
}
