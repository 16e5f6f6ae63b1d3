import { EventEmitter } from 'node:events';
import type { Socket } from 'node:net';
import { basename } from 'node:path';
import { type Clock, systemClock } from '../../shared/clock.ts';
import type { Bytes, TextEncoding } from '../../shared/wire/bytes.ts';
import type { Dialect, Display } from './dialect.ts';
import { CommandError, ignorable } from './errors.ts';
import { Keys } from './keys.ts';
import { type ClientMenu, MenuTree } from './menu.ts';
import { CommandQueue, excerpt } from './command-queue.ts';
import { Redialer } from './redialer.ts';
import { Replica } from './replica.ts';
import { LiveScreen, type Screen, type ScreenHome, type ScreenOptions } from './screen.ts';
import { ServerSession } from './session.ts';

export const DEFAULT_PORT = 13666;
const MAX_WAITING_COMMANDS = 10_000;

export interface ClientOptions {
  /** The default is `localhost`. */
  readonly host?: string | undefined;
  /** The default is 13666. */
  readonly port?: number | undefined;
  /** The title of the client's menu. The default is the name of the program's file. */
  readonly name?: string | undefined;
  /** The default, `auto`, is UTF-8 for this project's server and ISO-8859-1 for LCDproc's. */
  readonly encoding?: TextEncoding | undefined;
  /** Closes the client. */
  readonly signal?: AbortSignal | undefined;
  /** For tests: the `FakeClock` of `lcdproc-ts/testing`. */
  readonly clock?: Clock | undefined;
}

export interface ClientEvents {
  /** Each time, and before anything is restored: the display may have another size now. */
  connect: [display: Display];
  /** The connection was lost or could not be made. It comes once, and not for each new attempt. */
  disconnect: [error: Error];
  /** A key that `addKey` asked for. */
  key: [key: string];
  /** A command failed, whether or not anybody waits for its promise. */
  refused: [error: CommandError];
  /** Each reply to `send` and each `listen`, `ignore`, `key` and `menuevent` line, in the server's order. */
  line: [line: string];
}

/**
 * A connection to LCDd that outlives the server. It holds the screens, keys and menus, and gives them
 * to each server that it reaches. A change resolves to true once the server has it, or to false if it is
 * only kept for later, and rejects if it is refused. No promise has to be awaited.
 */
export class Client extends EventEmitter<ClientEvents> {
  readonly menu: ClientMenu;
  private readonly outbox = new CommandQueue((error) => this.emit('refused', error));
  private readonly keys = new Keys(this.outbox);
  private readonly menus = new MenuTree(this.outbox);
  private readonly home: ScreenHome;
  private readonly settings = new Map<string, (string | number)[]>();
  private readonly replica = new Replica(this.outbox, {
    create: () => [],
    settings: (dialect) => [...this.settings].map(([name, args]) => [name, dialect.line(name, ...args)]),
    destroy: () => [],
  });
  private readonly redialer: Redialer;
  private session: ServerSession | undefined;
  private lastDisplay: Display = { width: 20, height: 4, cellWidth: 5, cellHeight: 8 };
  private onShow: LiveScreen | undefined;
  private lossReported = false;
  private closing: Promise<void> | undefined;
  private readonly abort = (): void => void this.close();

  constructor(private readonly options: ClientOptions = {}) {
    super();
    const { host = 'localhost', port = DEFAULT_PORT, clock = systemClock, signal } = options;
    signal?.throwIfAborted();
    this.home = { outbox: this.outbox, keys: this.keys, clock, screens: new Map() };
    this.menu = this.menus.root;
    this.settings.set('client_set', ['-name', options.name ?? basename(process.argv[1] ?? 'client')]);
    this.redialer = new Redialer({ host, port }, clock, {
      opened: (socket) => this.opened(socket),
      lost: (error) => this.lost(error),
    });
    signal?.addEventListener('abort', this.abort);
  }

  get connected(): boolean {
    return this.outbox.dialect !== undefined;
  }

  /** As the server last gave it; 20x4 until one has. */
  get display(): Display {
    return this.lastDisplay;
  }

  addScreen(options: ScreenOptions = {}): Screen {
    return new LiveScreen(this.home, options);
  }

  /** Asks for a key: while one of our screens is on show, or with `exclusive` at all times. */
  addKey(key: string, { exclusive = false }: { exclusive?: boolean } = {}): Promise<boolean> {
    return this.keys.reserve(key, exclusive ? '-exclusively' : '-shared');
  }

  removeKey(key: string): Promise<boolean> {
    return this.keys.reserve(key, undefined);
  }

  /** For all of this client's screens. */
  setBacklight(state: 'on' | 'off' | 'blink' | 'flash'): Promise<boolean> {
    this.settings.set('backlight', [state]);
    return this.replica.update();
  }

  /** Sets the device's general-purpose outputs, a bit each. */
  setOutput(bits: number): Promise<boolean> {
    this.settings.set('output', [bits | 0]);
    return this.replica.update();
  }

  /** What the server's driver says about itself. */
  info(): Promise<string> {
    return ignorable(this.send('info').then((replies) => replies.join('\n')));
  }

  /** Sends one line as it is and gives all its replies. It is not kept for a server that is away. */
  send(command: string): Promise<string[]> {
    return ignorable(this.exchange(command));
  }

  /** Waits for all changes so far, such as those of `addScreen` and `add`. */
  flush(): Promise<boolean> {
    return this.outbox.flush();
  }

  /** Waits for the changes so far, and ends the connection for good. The server removes what was ours. */
  close(): Promise<void> {
    const end = (): void => {
      this.options.signal?.removeEventListener('abort', this.abort);
      this.redialer.stop();
      this.detach();
    };
    return (this.closing ??= this.flush().then(end, end));
  }

  private async exchange(command: string): Promise<string[]> {
    if (/[\n\r\0]/.test(command)) throw new CommandError('limit', 'a command is one line', excerpt(command));
    if (this.outbox.length >= MAX_WAITING_COMMANDS) {
      throw new CommandError('limit', `${MAX_WAITING_COMMANDS} commands are waiting`, excerpt(command));
    }
    const replies: string[] = [];
    const delivered = await this.outbox.update({
      commands: (dialect) => [dialect.encodeCommand(command)],
      heard: (reply) => {
        replies.push(reply);
        this.emit('line', reply);
      },
    });
    if (!delivered) throw new CommandError('away', 'there is no connection to the server', excerpt(command));
    return replies;
  }

  private opened(socket: Socket): void {
    const session: ServerSession = new ServerSession(socket, this.home.clock, this.options.encoding, {
      greeted: (dialect) => this.greeted(session, dialect),
      event: (line) => this.dispatch(line),
      idle: () => this.outbox.send(),
    });
    this.session = session;
  }

  private greeted(session: ServerSession, dialect: Dialect): void {
    this.outbox.attach(session, dialect);
    this.lastDisplay = dialect.display;
    this.lossReported = false;
    this.replica.restore();
    for (const screen of this.home.screens.values()) screen.restore();
    this.keys.restore();
    this.menus.restore();
    this.emit('connect', dialect.display);
  }

  private lost(error: Error): void {
    this.detach();
    if (this.lossReported || this.closing) return;
    this.lossReported = true;
    this.emit('disconnect', error);
  }

  private detach(): void {
    this.session?.abandon();
    this.session = undefined;
    this.outbox.detach();
    this.show(undefined);
  }

  private show(screen: LiveScreen | undefined): void {
    const previous = this.onShow;
    this.onShow = screen;
    if (previous !== screen) previous?.setVisible(false);
    screen?.setVisible(true);
  }

  private dispatch(line: Bytes): void {
    const space = line.indexOf(' ');
    const text = this.outbox.dialect?.decode(line.slice(space + 1)) ?? '';
    this.emit('line', line.slice(0, space + 1) + text);
    switch (line.slice(0, space)) {
      case 'listen':
        this.show(this.home.screens.get(text));
        break;
      case 'ignore':
        if (this.onShow?.id === text) this.show(undefined);
        break;
      case 'key': {
        const { name, screenId } = this.keys.route(text, this.onShow?.id);
        if (screenId !== undefined) this.home.screens.get(screenId)?.emit('key', name);
        else if (this.keys.isReserved(name)) this.emit('key', name);
        break;
      }
      default:
        this.menus.dispatch(text);
    }
  }
}

/** Makes a client and waits until it has reached the server: for ever, or until `signal` aborts. */
export function connect(options: ClientOptions = {}): Promise<Client> {
  return new Promise((resolve, reject) => {
    const { signal } = options;
    const client = new Client(options);
    const abort = (): void => reject(signal?.reason as Error);
    signal?.addEventListener('abort', abort, { once: true });
    client.once('connect', () => {
      signal?.removeEventListener('abort', abort);
      resolve(client);
    });
  });
}
