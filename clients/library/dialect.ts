import { toLatin1 } from '../../shared/look-alike.ts';
import { INT_MAX, INT_MIN, clamp } from '../../shared/numbers.ts';
import { type Bytes, type TextEncoding, decodeText, toBytes } from '../../shared/wire/bytes.ts';
import { MAX_LINE_BYTES } from '../../shared/wire/line-reader.ts';
import { quote } from '../../shared/wire/quote.ts';

/** The size of the display, in cells, and of a cell, in pixels. */
export interface Display {
  readonly width: number;
  readonly height: number;
  readonly cellWidth: number;
  readonly cellHeight: number;
}

export type Argument = string | number | boolean;

/**
 * Both servers greet alike, so this tells them apart: LCDproc's takes no more than 39 arguments.
 * Unlike an unknown command, it leaves no warning in that server's log.
 */
export const PROBE = `noop${' x'.repeat(40)}`;

// LCDproc's server drops a client that has sent it 8 KiB between two of its reads.
const LCDPROC_MAX_BYTES = 8000;

/** What ISO-8859-1 has stays as it is, control characters too. The rest becomes a look-alike of one cell. */
function narrowed(text: string, escape: (standIn: string) => string = (standIn) => standIn): Bytes {
  return text.normalize().replace(/[^\0-\xff]/gu, (character) => escape(toLatin1(character)));
}

function wholeNumber(value: number): number {
  return clamp(Math.round(value) || 0, INT_MIN, INT_MAX);
}

/** No LCDd has a larger display. Clients lay out every cell, so a wrong figure must not exhaust their memory. */
const LARGEST_FIELD = 256;

export function parseGreeting(line: string): Display | undefined {
  const field = (name: string): number =>
    Math.min(LARGEST_FIELD, Number(new RegExp(` ${name} (\\d+)`).exec(line)?.[1]));
  const [width, height] = [field('wid'), field('hgt')];
  if (!line.startsWith('connect ') || Number.isNaN(width + height)) return undefined;
  return { width, height, cellWidth: field('cellwid') || 5, cellHeight: field('cellhgt') || 8 };
}

/** How to talk to the server at the other end of one connection. */
export class Dialect {
  readonly maxLineBytes: number;
  private readonly utf8: boolean;

  constructor(
    readonly display: Display,
    /** The server is LCDproc's: ISO-8859-1, short lines, no `pbar` and no `key_add`. */
    readonly legacy: boolean,
    encoding: TextEncoding = 'auto',
  ) {
    this.maxLineBytes = legacy ? LCDPROC_MAX_BYTES : MAX_LINE_BYTES;
    this.utf8 = encoding === 'auto' ? !legacy : encoding === 'utf8';
  }

  encode(text: string): Bytes {
    return this.utf8 ? toBytes(text) : narrowed(text);
  }

  /** For a line that is quoted already, in which a look-alike must not act as a quotation mark. */
  encodeCommand(line: string): Bytes {
    return this.utf8 ? toBytes(line) : narrowed(line, (standIn) => standIn.replace(/["\\{} ]/, '\\$&'));
  }

  decode(bytes: Bytes): string {
    return decodeText(bytes, this.utf8 ? 'auto' : 'latin1');
  }

  /** Text is encoded before it is quoted, because a look-alike may be a quotation mark. */
  line(...args: readonly Argument[]): Bytes {
    return args
      .map((arg) => quote(this.encode(String(typeof arg === 'number' ? wholeNumber(arg) : arg))))
      .join(' ');
  }
}
