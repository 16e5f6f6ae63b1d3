import type { Socket } from 'node:net';
import type { Cancel, Clock } from '../../shared/clock.ts';
import type { Report } from '../../shared/log/logger.ts';
import { rateLimited } from '../../shared/log/rate-limit.ts';
import type { Core } from '../core.ts';
import { tooMany } from '../limits.ts';
import { Connection, type ConnectionEnvironment } from './connection.ts';
import type { Service } from './service.ts';
import { READ_BYTES, withSmallReads } from './small-reads.ts';
import { Turns } from './turns.ts';

const LOG_LINES_PER_PEER = 10;
const LOG_LINES_OF_ALL = 100;
// Closing a socket that has unread input resets it, and the peer may lose our last replies. So we wait
// for the peer to close first, within these bounds.
const LINGER_MS = 10_000;
const MAX_LINGERING = 100;

/** Every connection of both protocols. */
export class Connections {
  private readonly active = new Set<Socket>();
  private readonly lingering = new Map<Socket, Cancel>();
  private readonly environment: ConnectionEnvironment;
  private readonly report: Report;

  constructor(
    private readonly clock: Clock,
    report: Report,
    private readonly core: Pick<Core, 'config' | 'pool' | 'trace'>,
  ) {
    this.report = rateLimited(report, clock, LOG_LINES_OF_ALL);
    this.environment = {
      turns: new Turns(clock),
      clock,
      pool: core.pool,
      trace: core.trace,
      pacesBusyClients: () => core.config.server.PaceBusyClients,
      readBuffer: Buffer.allocUnsafeSlow(READ_BYTES),
      ended: (socket) => this.linger(socket),
    };
  }

  accept(socket: Socket, service: Service): void {
    if (socket.destroyed) return;
    const name = `client ${socket.remoteAddress ?? '?'} port ${socket.remotePort ?? '?'}`;
    const { MaxClients } = this.core.config.server;
    if (this.active.size >= MaxClients) {
      const reason = tooMany('clients', MaxClients);
      this.report('warning', `${name}: ${reason}; raise MaxClients to allow more`);
      const unheard = withSmallReads(socket, this.environment.readBuffer, () => undefined);
      return this.linger(unheard.end(service.refusal(reason), 'latin1'));
    }
    const named: Report = (level, message) => this.report(level, `${name}: ${message}`);
    const report = rateLimited(named, this.clock, LOG_LINES_PER_PEER);
    this.active.add(new Connection(socket, service, name, report, this.environment).socket);
  }

  destroyAll(): void {
    for (const socket of [...this.active, ...this.lingering.keys()]) socket.destroy();
  }

  private linger(socket: Socket): void {
    this.active.delete(socket);
    if (socket.destroyed) return;
    const drop = (lingerer: Socket): void => {
      this.lingering.get(lingerer)?.();
      this.lingering.delete(lingerer);
      lingerer.destroy();
    };
    const [oldest] = this.lingering.keys();
    if (oldest && this.lingering.size >= MAX_LINGERING) drop(oldest);
    this.lingering.set(
      socket,
      this.clock.after(LINGER_MS, () => drop(socket)),
    );
    socket.on('close', () => drop(socket));
  }
}
