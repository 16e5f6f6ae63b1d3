import { once } from 'node:events';
import { type Socket, connect } from 'node:net';
import type { Sandbox } from './sandbox.ts';
import { until } from './wait.ts';

const EVENT = /^(listen|ignore|key|menuevent) /;

/** A client that is no more than a socket. */
export class RawClient {
  readonly replies: string[] = [];
  /** The `listen`, `ignore`, `key` and `menuevent` lines. */
  readonly events: string[] = [];
  closed = false;

  static async connect(sandbox: Sandbox, port: number, host = '127.0.0.1') {
    const socket = connect({ port, host, noDelay: true });
    sandbox.defer(() => socket.destroy());
    await once(socket, 'connect');
    return new RawClient(socket);
  }

  constructor(readonly socket: Socket) {
    let rest = '';
    socket.on('error', () => {}).on('close', () => (this.closed = true));
    socket.setEncoding('utf8').on('data', (text) => {
      const lines = (rest + text).split('\n');
      rest = lines.pop()!;
      for (const line of lines) (EVENT.test(line) ? this.events : this.replies).push(line);
    });
  }

  /** Sends commands and gives all their replies. */
  async send(...commands: string[]) {
    this.socket.write([...commands, 'end_of_batch', ''].join('\n'));
    const answered = () => this.replies.at(-1)?.includes('end_of_batch');
    await until(() => answered() || this.closed);
    if (!answered()) throw new Error('the server closed the connection');
    return this.replies.splice(0).slice(0, -1);
  }
}
