import { once } from 'node:events';
import { type Server, type Socket, createServer } from 'node:net';
import { errorCode, errorMessage } from '../../shared/errors.ts';

export const FIRST_UNPRIVILEGED_PORT = 1024;
// The kernel finds the viewers that vanished, so that no timer has to.
const SOCKET_OPTIONS = { allowHalfOpen: true, noDelay: true, keepAlive: true, keepAliveInitialDelay: 30_000 };
const LISTEN_PROBLEMS: Readonly<Record<string, string>> = {
  EADDRINUSE: 'it is in use; choose another Port',
  EACCES: 'permission denied; restart LCDd as root, or choose a Port above 1023',
  EADDRNOTAVAIL: 'this machine has no such address; correct Bind',
};

/** A listening socket, which can pass from one instance to the next. Node's HTTP server would keep a timer running. */
export class Port {
  /** While there is none, each connection is closed at once. */
  onConnection?: (socket: Socket) => void;
  private readonly server: Server = createServer(SOCKET_OPTIONS, (socket) => {
    if (this.onConnection) this.onConnection(socket);
    else socket.destroy();
  });

  static async open(host: string | undefined, number: number): Promise<Port> {
    const port = new Port();
    try {
      await once(port.server.listen({ host, port: number }), 'listening');
    } catch (error) {
      const problem = LISTEN_PROBLEMS[errorCode(error) ?? ''] ?? errorMessage(error);
      throw new Error(`cannot listen on ${host ?? '*'} port ${number}: ${problem}`, { cause: error });
    }
    // From here on an error is a connection that could not be accepted.
    port.server.on('error', () => undefined);
    return port;
  }

  async release(): Promise<void> {
    await new Promise((resolve) => this.server.close(resolve));
  }
}
