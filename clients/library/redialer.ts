import { type Socket, type TcpNetConnectOpts, connect } from 'node:net';
import { Backoff } from '../../shared/backoff.ts';
import type { Cancel, Clock } from '../../shared/clock.ts';
import { errorCode } from '../../shared/errors.ts';

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 5000;
const CONNECT_TIMEOUT_MS = 10_000;
const KEEP_ALIVE_MS = 30_000;

const CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'nothing listens there',
  ECONNRESET: 'the server closed the connection',
  EPIPE: 'the server closed the connection',
  ENOTFOUND: 'the host is unknown',
  EAI_AGAIN: 'the host name cannot be looked up',
  EHOSTUNREACH: 'the host cannot be reached',
  ENETUNREACH: 'the network cannot be reached',
  ETIMEDOUT: 'the host does not answer',
};

// The server listens on 127.0.0.1. Many systems name ::1 first, where any local user could listen in its place.
const LOCALHOST: Partial<TcpNetConnectOpts> = {
  autoSelectFamily: true,
  autoSelectFamilyAttemptTimeout: CONNECT_TIMEOUT_MS,
  lookup: (_name, _options, found) =>
    process.nextTick(found, null, [
      { address: '127.0.0.1', family: 4 },
      { address: '::1', family: 6 },
    ]),
};

export interface ServerAddress {
  readonly host: string;
  readonly port: number;
}

export interface RedialHandler {
  opened(socket: Socket): void;
  /** A connection ended, or an attempt failed. The message names the address and the cause. */
  lost(error: Error): void;
}

export function formatAddress({ host, port }: ServerAddress): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}

/** Keeps a TCP connection up, with growing pauses between attempts. */
export class Redialer {
  private readonly backoff = new Backoff(FIRST_RETRY_MS, LONGEST_RETRY_MS);
  private socket: Socket | undefined;
  private cancelTimer: Cancel | undefined;
  private stopped = false;

  constructor(
    private readonly address: ServerAddress,
    private readonly clock: Clock,
    private readonly handler: RedialHandler,
  ) {
    this.dial();
  }

  stop(): void {
    this.stopped = true;
    this.cancelTimer?.();
    this.socket?.destroy();
  }

  private dial(): void {
    // Keep-alive finds a server that lost power while we had nothing to say.
    const options = { noDelay: true, keepAlive: true, keepAliveInitialDelay: KEEP_ALIVE_MS };
    const { host, port } = this.address;
    const addresses = /^localhost\.?$/i.test(host) ? LOCALHOST : {};
    const socket = (this.socket = connect({ ...options, ...addresses, host, port }));
    let failure: Error | undefined;
    let openedAt = Infinity;
    this.cancelTimer = this.clock.after(CONNECT_TIMEOUT_MS, () =>
      socket.destroy(new Error(CAUSES['ETIMEDOUT'])),
    );
    socket.on('error', (error) => (failure ??= error));
    socket.on('connect', () => {
      this.cancelTimer?.();
      openedAt = this.clock.now();
      this.handler.opened(socket);
    });
    socket.on('close', () => {
      this.cancelTimer?.();
      if (this.stopped) return;
      // A server that accepts us and then drops us must not be called at the fastest pace for ever.
      if (this.clock.now() - openedAt >= LONGEST_RETRY_MS) this.backoff.reset();
      this.cancelTimer = this.clock.after(this.backoff.next(), () => this.dial());
      const cause = CAUSES[failure ? (errorCode(failure) ?? '') : 'EPIPE'] ?? failure?.message ?? '';
      this.handler.lost(new Error(`${formatAddress(this.address)}: ${cause}`, { cause: failure }));
    });
  }
}
