import { once } from 'node:events';
import { type RequestListener, createServer as createHttpServer } from 'node:http';
import { type Server, type Socket, createServer } from 'node:net';
import type { Cancel, Clock } from '../../shared/clock.ts';
import { errorCode, errorMessage } from '../../shared/errors.ts';

export const MAX_WAITING = 64;
export const REQUEST_TIME_MS = 10_000;
// Browsers send the cookies of every other service on the same machine.
const MAX_HEADER_BYTES = 16 * 1024;
// The kernel finds the viewers that vanished, so that no timer has to.
const KEEP_ALIVE_MS = 30_000;
const LISTEN_PROBLEMS: Readonly<Record<string, string>> = {
  EADDRINUSE: 'it is in use; choose another Port',
  EACCES: 'permission denied; choose a Port above 1023',
  EADDRNOTAVAIL: 'this machine has no such address; correct Bind',
};

/** An HTTP server with limits. It does its own listening, because Node's would keep a timer running. */
export class Listener {
  private readonly server: Server;
  private readonly sockets = new Set<Socket>();
  /** The connections that are not viewers, oldest first, each with its time limit. */
  private readonly waiting = new Map<Socket, Cancel>();

  constructor(clock: Clock, answer: RequestListener) {
    const http = createHttpServer({ maxHeaderSize: MAX_HEADER_BYTES }, (request, response) => {
      // A request in line behind another would never hear that its connection has closed.
      if (response.socket) answer(request, response);
      else request.socket.destroy();
    });
    const options = {
      allowHalfOpen: true,
      noDelay: true,
      keepAlive: true,
      keepAliveInitialDelay: KEEP_ALIVE_MS,
    };
    this.server = createServer(options, (socket) => {
      // The oldest goes, so that idle connections cannot keep a viewer out.
      const [oldest] = this.waiting.keys();
      if (oldest && this.waiting.size >= MAX_WAITING) this.drop(oldest);
      this.sockets.add(socket);
      this.waiting.set(
        socket,
        clock.after(REQUEST_TIME_MS, () => this.drop(socket)),
      );
      socket.on('close', () => this.drop(socket));
      http.emit('connection', socket);
    });
  }

  async listen(host: string | undefined, port: number): Promise<void> {
    try {
      await once(this.server.listen({ host, port }), 'listening');
    } catch (error) {
      const problem = LISTEN_PROBLEMS[errorCode(error) ?? ''] ?? errorMessage(error);
      throw new Error(`cannot listen on ${host ?? '*'} port ${port}: ${problem}`, { cause: error });
    }
    // From here on an error is a connection that could not be accepted.
    this.server.on('error', () => undefined);
  }

  keepOpen(socket: Socket): void {
    this.waiting.get(socket)?.();
    this.waiting.delete(socket);
  }

  async close(): Promise<void> {
    // One turn of the loop lets the last frame out.
    await new Promise((resolve) => setImmediate(resolve));
    const closed = new Promise((resolve) => this.server.close(resolve));
    for (const socket of this.sockets) this.drop(socket);
    await closed;
  }

  private drop(socket: Socket): void {
    this.keepOpen(socket);
    this.sockets.delete(socket);
    socket.destroy();
  }
}
