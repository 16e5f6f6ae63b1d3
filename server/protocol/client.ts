import { type Bytes, decodeText } from '../../shared/wire/bytes.ts';
import { oneLine } from '../../shared/wire/quote.ts';
import { tokenize } from '../../shared/wire/tokenize.ts';
import type { Core } from '../core.ts';
import { LineSession } from '../net/line-session.ts';
import type { Peer } from '../net/service.ts';
import type { BacklightRequest } from '../screens/backlight.ts';
import type { Owner } from '../screens/screen.ts';
import { textToKeep } from '../screens/text.ts';
import type { ClientMenuTree } from './client-menu.ts';
import type { ClientScreen } from './client-screen.ts';
import { type CommandHandler, huh } from './command.ts';
import { mayHoldPassword, withoutQuotes, withoutValue } from './shown-lines.ts';

const BEFORE_HELLO = ['hello', 'bye', 'test_func'];
const LOGGED_LENGTH = 120;

/** One client of the LCDproc protocol, and all that it owns. */
export class ProtocolClient extends LineSession implements Owner {
  greeted = false;
  name: string | undefined;
  backlight: BacklightRequest = 'open';
  readonly screens = new Map<Bytes, ClientScreen>();
  /** The keys that it has reserved. */
  readonly keys = new Set<Bytes>();
  /** How many keys its screens have asked for. */
  screenKeys = 0;
  menu: ClientMenuTree | undefined;
  private line: Bytes = '';
  private lineHoldsPassword: boolean | undefined;

  constructor(
    core: Core,
    peer: Peer,
    private readonly commands: ReadonlyMap<string, CommandHandler>,
    /** Every client that has a menu. */
    readonly menuOwners: Set<ClientMenuTree>,
  ) {
    super(core, peer);
    core.serverScreen.countClients(1);
  }

  /** Sends a line that may hold a client's own bytes. The trace shows `shown` in its place. */
  send(line: Bytes, shown = line): void {
    this.peer.write(`${oneLine(line)}\n`);
    this.core.trace.line?.(`${this.label} < ${decodeText(this.shownReply(shown), 'auto')}`);
  }

  reply(line: Bytes): void {
    this.peer.write(`${line}\n`);
    this.core.trace.line?.(`${this.label} < ${decodeText(this.shownReply(line), 'auto')}`);
    if (!line.startsWith('huh?')) return;
    const start = this.line.slice(0, LOGGED_LENGTH);
    const command = start === '' ? '' : ` (${this.holdsPassword() ? withoutValue(start) : start})`;
    this.peer.report('warning', decodeText(this.shownReply(line).slice(0, LOGGED_LENGTH) + command, 'auto'));
  }

  /** The text that an argument stands for. */
  text(argument: Bytes): string {
    return textToKeep(argument, this.core.config.server.Encoding);
  }

  protected run(line: Bytes): void {
    this.line = line;
    try {
      const reply = this.dispatch(line);
      if (reply !== undefined) this.reply(reply);
    } finally {
      this.line = '';
      this.lineHoldsPassword = undefined;
    }
  }

  protected override shown(line: Bytes): Bytes {
    return mayHoldPassword(line, this.menu) ? withoutValue(line) : line;
  }

  protected refuse(reason: string): void {
    this.reply(huh(reason));
  }

  protected leave(): void {
    for (const screen of this.screens.values()) screen.remove();
    for (const key of this.keys) this.core.reservations.release(key, this);
    this.menu?.remove(this.menu.root);
    this.core.serverScreen.countClients(-1);
  }

  /** About the line that is being run. The answer is kept, because one long line can get thousands of replies. */
  private holdsPassword(): boolean {
    return this.line !== '' && (this.lineHoldsPassword ??= mayHoldPassword(this.line, this.menu));
  }

  private shownReply(reply: Bytes): Bytes {
    return this.holdsPassword() ? withoutQuotes(reply) : reply;
  }

  private dispatch(line: Bytes): Bytes | undefined {
    const args = tokenize(line);
    if (!args) return huh('Could not parse command');
    const name = args[0] ?? '';
    const command = this.commands.get(name);
    if (!command) return huh(`Invalid command "${name}"`);
    if (!this.greeted && !BEFORE_HELLO.includes(name)) return huh(`Function returned error "${name}"`);
    return command(this, args);
  }
}
