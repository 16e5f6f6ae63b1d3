import { once } from 'node:events';
import { type AddressInfo, type Socket, createServer } from 'node:net';
import type { Sandbox } from '../../support/sandbox.ts';

const GREETING = 'connect LCDproc 0.5.9 protocol 0.3 lcd wid 16 hgt 2 cellwid 5 cellhgt 8';

/** A server that records what it is sent, agrees to everything, and misbehaves when told to. */
export class MockServer {
  /** Without the handshake and the noops. */
  readonly commands: string[] = [];
  readonly chunks: string[] = [];
  connections = 0;
  port = 0;
  socket?: Socket;
  /** Refuses 40 arguments, as LCDproc's server does. */
  legacy = false;
  /** Gives the replies to a line, or undefined for the usual one. */
  answer: (line: string) => string[] | undefined = () => undefined;
  private held?: string[];

  static async start(sandbox: Sandbox, port = 0) {
    const mock = new MockServer();
    const server = createServer({ noDelay: true }, (socket) => mock.accept(socket)).listen(port, '127.0.0.1');
    sandbox.defer(() => (mock.socket?.destroy(), server.close()));
    await once(server, 'listening');
    mock.port = (server.address() as AddressInfo).port;
    return mock;
  }

  /** The commands since the last call. */
  take() {
    return this.commands.splice(0);
  }

  say(...lines: string[]) {
    if (this.held) this.held.push(...lines);
    else this.socket!.write(lines.map((line) => `${line}\n`).join(''), 'latin1');
  }

  stall() {
    this.held = [];
  }

  resume() {
    const held = this.held!;
    this.held = undefined;
    this.say(...held);
  }

  private accept(socket: Socket) {
    this.socket = socket;
    this.connections++;
    let rest = '';
    socket.on('error', () => {});
    socket.setEncoding('latin1').on('data', (chunk: string) => {
      this.chunks.push(chunk);
      const lines = (rest + chunk).split('\n');
      rest = lines.pop()!;
      this.say(...lines.flatMap((line) => this.reply(line)));
    });
  }

  private reply(line: string) {
    if (!/^(hello|noop)/.test(line)) this.commands.push(line);
    const special = this.answer(line);
    if (special) return special;
    if (line === 'hello') return [GREETING];
    if (this.legacy && line.startsWith('noop x')) return ['huh? Could not parse command'];
    return [line.startsWith('noop') ? 'noop complete' : 'success'];
  }
}
