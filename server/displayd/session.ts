import { INT_MAX } from '../../shared/numbers.ts';
import { type Bytes, decodeText, detached, toBytes } from '../../shared/wire/bytes.ts';
import type { Core } from '../core.ts';
import { LineSession } from '../net/line-session.ts';
import type { Peer } from '../net/service.ts';
import { textToKeep, toText } from '../screens/text.ts';
import { parseDuration } from './duration.ts';
import type { Window } from './window.ts';
import type { Windows } from './windows.ts';

const LAST_POSITION = 1024;
const LOGGED_LENGTH = 80;
const BAD_POSITION = `POS must be a whole number from 0 to ${LAST_POSITION}`;

function wholeNumber(word: Bytes, min: number, max: number): number | undefined {
  const number = /^[+-]?\d+$/.test(word) ? Number(word) : NaN;
  return number >= min && number <= max ? number : undefined;
}

/** A change to a window, or what is wrong with the arguments. A bad line creates no window. */
type Edit = ((window: Window) => string | undefined) | string;

interface WindowCommand {
  readonly usage: string;
  /** Matches all that follows the command's name. The first group is the window. */
  readonly form: RegExp;
  readonly read: (session: DisplaydSession, first: Bytes, second: Bytes) => Edit;
}

const WINDOW_COMMANDS = new Map<string, WindowCommand>(
  Object.entries({
    switch: {
      usage: 'WIN',
      form: /^ ([^ ]+) *$/,
      read: (session) => (window) => {
        session.windows.activate(window);
        return undefined;
      },
    },
    line: {
      usage: 'WIN POS [TEXT]',
      form: /^ ([^ ]+) ([^ ]+)(?: (.*))?$/s,
      read(_, word, bytes) {
        const position = wholeNumber(word, 0, LAST_POSITION);
        if (position === undefined) return BAD_POSITION;
        return (window) => window.setText(position, toText(textToKeep(detached(bytes), 'utf8')));
      },
    },
    scroll: {
      usage: 'WIN POS DELAY',
      form: /^ ([^ ]+) ([^ ]+) ([^ ]+) *$/,
      read(_, word, delay) {
        const [position, ms] = [
          wholeNumber(word, 0, LAST_POSITION),
          parseDuration(decodeText(delay, 'utf8')),
        ];
        if (position === undefined) return BAD_POSITION;
        if (ms === undefined) return 'DELAY must be a duration such as 400ms or 1.5s, or 0';
        return (window) => window.setDelay(position, ms);
      },
    },
    move: {
      usage: 'WIN N',
      form: /^ ([^ ]+) ([^ ]+) *$/,
      read(_, word) {
        const lines = wholeNumber(word, -Infinity, Infinity);
        if (lines === undefined) return 'N must be a whole number';
        return (window) => {
          window.move(lines);
          return undefined;
        };
      },
    },
    truncate: {
      usage: 'WIN N',
      form: /^ ([^ ]+) ([^ ]+) *$/,
      read(_, word) {
        const kept = wholeNumber(word, 0, INT_MAX);
        if (kept === undefined) return 'N must be a whole number from 0 up';
        return (window) => {
          window.truncate(kept);
          return undefined;
        };
      },
    },
  } satisfies Record<string, WindowCommand>),
);

/** One connection of the displayd protocol. Only `render` is answered; a bad line is logged. */
export class DisplaydSession extends LineSession {
  constructor(
    core: Core,
    peer: Peer,
    readonly windows: Windows,
    private readonly quitServer: () => void,
  ) {
    super(core, peer);
  }

  protected run(line: Bytes): void {
    const problem = this.dispatch(line);
    if (problem !== undefined)
      this.refuse(`${problem} (${decodeText(line.slice(0, LOGGED_LENGTH), 'auto')})`);
  }

  protected refuse(reason: string): void {
    this.peer.report('warning', `displayd: ${reason}`);
  }

  protected leave(): void {
    // Windows outlive their connections.
  }

  private dispatch(line: Bytes): string | undefined {
    const [name = ''] = line.split(' ', 1);
    const command = WINDOW_COMMANDS.get(name);
    if (!command) return this.runPlain(name);
    const [, window, first = '', second = ''] = command.form.exec(line.slice(name.length)) ?? [];
    if (window === undefined) return `usage: ${name} ${command.usage}`;
    const edit = command.read(this, first, second);
    return typeof edit === 'string' ? edit : this.windows.edit(detached(window), edit);
  }

  private runPlain(name: Bytes): string | undefined {
    if (name === 'render') this.render();
    else if (name === 'close' || name === 'quit') this.close();
    else return 'unknown command';
    if (name !== 'quit') return undefined;
    if (!this.core.config.displayd.AllowQuit) return 'the server goes on, since AllowQuit is off';
    this.quitServer();
    return undefined;
  }

  private render(): void {
    const rows = this.windows.rows();
    // A control character is a blank here too, so that the reply is safe to print.
    const body = toBytes(rows.map((row) => `${row.replace(/\p{Cc}/gu, ' ')}\n`).join(''));
    const count = Buffer.alloc(8);
    count.writeUInt32LE(body.length);
    this.core.trace.line?.(`${this.label} < ${rows.join('\n')}`);
    this.peer.write(count.toString('latin1') + body);
  }
}
