// For the benchmark and the soak: waiting on events, where the tests' helpers would poll.
import { once } from 'node:events';
import { type Socket, connect } from 'node:net';
import type { Readable } from 'node:stream';

/** A client that counts its replies. */
export class CountingClient {
  errors: string[] = [];
  /** The screen that the last `listen` named, until its `ignore`. */
  onShow: string | undefined;
  switches = 0;
  private owed = 0;
  private answered = () => {};

  static async connect(port: number) {
    const socket = connect({ port, host: '127.0.0.1', noDelay: true });
    await once(socket, 'connect');
    const client = new CountingClient(socket);
    await client.ask('hello\n');
    return client;
  }

  constructor(readonly socket: Socket) {
    let rest = '';
    socket.on('error', () => {}).on('close', () => (this.errors.push('closed'), this.answered()));
    socket.setEncoding('latin1').on('data', (text) => {
      const lines = (rest + text).split('\n');
      rest = lines.pop()!;
      for (const line of lines) this.take(line);
    });
  }

  /** Sends whole lines, and gives the milliseconds until the last of their replies. */
  async ask(lines: string, replies = lines.split('\n').length - 1) {
    if (this.socket.destroyed) throw new Error('the server closed the connection');
    const start = performance.now();
    await new Promise<void>((resolve) => {
      [this.owed, this.answered] = [replies, resolve];
      this.socket.write(lines);
    });
    return performance.now() - start;
  }

  private take(line: string) {
    if (line.startsWith('listen ') || line.startsWith('ignore ')) {
      this.onShow = line.startsWith('listen') ? line.slice('listen '.length) : undefined;
      this.switches++;
      return;
    }
    if (line.startsWith('huh?')) this.errors.push(line);
    if (--this.owed === 0) this.answered();
  }
}

/** The milliseconds from `act` until `text` comes out of a stream, or Infinity after `limitMs`. */
export function timeUntilOutput(stream: Readable, text: string, act: () => unknown, limitMs = 5000) {
  return new Promise<number>((resolve) => {
    const finish = (ms: number) => (clearTimeout(timer), stream.off('data', look), resolve(ms));
    const look = (chunk: string) => chunk.includes(text) && finish(performance.now() - start);
    const timer = setTimeout(finish, limitMs, Infinity);
    stream.on('data', look);
    const start = performance.now();
    act();
  });
}
