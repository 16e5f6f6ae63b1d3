import { type RequestListener, createServer as createHttpServer } from 'node:http';
import type { Socket } from 'node:net';
import type { Cancel, Clock } from '../../shared/clock.ts';
import type { Port } from './port.ts';

export const MAX_WAITING = 64;
export const REQUEST_TIME_MS = 10_000;
// Browsers send the cookies of every other service on the same machine.
const MAX_HEADER_BYTES = 16 * 1024;

/** An HTTP server with limits. */
export class HttpListener {
  private readonly sockets = new Set<Socket>();
  /** The connections that are not viewers, oldest first, each with its time limit. */
  private readonly waiting = new Map<Socket, Cancel>();

  constructor(
    private readonly port: Port,
    clock: Clock,
    answer: RequestListener,
  ) {
    const http = createHttpServer({ maxHeaderSize: MAX_HEADER_BYTES }, (request, response) => {
      // A request in line behind another would never hear that its connection has closed.
      if (response.socket) answer(request, response);
      else request.socket.destroy();
    });
    port.onConnection = (socket) => {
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
    };
  }

  keepOpen(socket: Socket): void {
    this.waiting.get(socket)?.();
    this.waiting.delete(socket);
  }

  async close(): Promise<void> {
    // One turn of the loop lets the last frame out.
    await new Promise((resolve) => setImmediate(resolve));
    this.port.onConnection = undefined;
    for (const socket of this.sockets) this.drop(socket);
  }

  private drop(socket: Socket): void {
    this.keepOpen(socket);
    this.sockets.delete(socket);
    socket.destroy();
  }
}
