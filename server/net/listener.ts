import { once } from 'node:events';
import { type Server, type Socket, createServer } from 'node:net';
import { bindAddresses, unknownBindMessage } from '../../shared/addresses.ts';
import { ConfigError, errorCode, errorMessage } from '../../shared/errors.ts';
import type { Report } from '../../shared/log/logger.ts';

// A client on another machine that loses power must not keep its screens for ever.
const KEEP_ALIVE_MS = 60_000;
const BACKLOG = 1024;

const ADVICE: Readonly<Record<string, string>> = {
  EADDRINUSE: 'the port is in use; stop the other server, or change Port',
  EACCES: 'permission denied; start as root, or use a Port above 1023',
  EADDRNOTAVAIL: 'this machine does not have that address; change Bind',
  EAFNOSUPPORT: 'this machine does not have that kind of address; change Bind',
};
const NO_SUCH_ADDRESS = ['EADDRNOTAVAIL', 'EAFNOSUPPORT'];

/** One port, on all the addresses of its `Bind`. Connections wait until `serve` is called. */
export class PortListener {
  private readonly servers: Server[] = [];
  private readonly early: Socket[] = [];
  private accept = (socket: Socket): void => void this.early.push(socket);

  constructor(private readonly report: Report) {}

  async open(section: string, { Bind, Port }: { Bind: string; Port: number }): Promise<void> {
    const addresses = await bindAddresses(Bind);
    if (addresses.length === 0) throw new ConfigError(`${unknownBindMessage(Bind)} in [${section}]`);
    for (const [index, host] of addresses.entries()) {
      try {
        this.servers.push(await this.listen(host, Port));
        this.report('notice', `listening on ${host ?? '*'} port ${Port}`);
      } catch (error) {
        const code = errorCode(error) ?? '';
        // localhost names ::1 even where IPv6 is off.
        const othersServe = this.servers.length > 0 || index < addresses.length - 1;
        if (othersServe && NO_SUCH_ADDRESS.includes(code)) continue;
        const advice = ADVICE[code] ?? `${errorMessage(error)}; check Bind and Port`;
        throw new ConfigError(`cannot listen on ${host ?? '*'} port ${Port}: ${advice} in [${section}]`);
      }
    }
  }

  serve(accept: (socket: Socket) => void): void {
    this.accept = accept;
    for (const socket of this.early.splice(0)) accept(socket);
  }

  close(): void {
    for (const server of this.servers) server.close();
  }

  private async listen(host: string | undefined, port: number): Promise<Server> {
    const options = {
      allowHalfOpen: true,
      noDelay: true,
      keepAlive: true,
      keepAliveInitialDelay: KEEP_ALIVE_MS,
      pauseOnConnect: true,
    };
    // A reset is an ordinary way to leave, and `close` follows it.
    const server = createServer(options, (socket) => this.accept(socket.on('error', () => undefined)));
    await once(server.listen({ host, port, backlog: BACKLOG }), 'listening');
    return server.on('error', (error) => this.report('error', `cannot accept a client: ${error.message}`));
  }
}
