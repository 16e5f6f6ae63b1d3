import { type FileEncoding, decodePiece } from './encoding.ts';

/** What one line of a config file says. */
export type LineSyntax =
  | { readonly kind: 'blank' | 'comment' }
  | { readonly kind: 'section'; readonly name: string }
  | {
      readonly kind: 'entry';
      readonly key: string;
      readonly value: string;
      /** The value's span in the raw line, quotes included. */
      readonly valueStart: number;
      readonly valueEnd: number;
      readonly guessedEncoding: boolean;
    }
  | { readonly kind: 'invalid'; readonly cause: string };

/** A raw line, and where the value starts in it. */
export interface ValueSource {
  readonly raw: string;
  readonly valueStart: number;
  readonly encoding: FileEncoding;
}

const ESCAPES: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

const ESCAPE_LETTERS = new Map(Object.entries(ESCAPES).map(([letter, character]) => [character, letter]));

// Text pasted from a web page brings no-break spaces, and files joined by cat bring byte-order marks.
// Ctrl-Z ends a DOS file.
const BLANKS: Readonly<Record<'bytes' | 'utf16', RegExp>> = {
  bytes: /(?:[ \t\f\v\x1a]|\xc2\xa0|\xef\xbb\xbf|\xe2\x80\x8b|(?<![\x80-\xff])\xa0)*/y,
  utf16: /[ \t\f\v\x1a\xa0\ufeff\u200b]*/y,
};

const startsComment = (character: string | undefined): boolean => character === '#' || character === ';';
const invalid = (cause: string): LineSyntax => ({ kind: 'invalid', cause });

export function skipBlanks(raw: string, from: number, encoding: FileEncoding): number {
  const blanks = BLANKS[encoding === 'bytes' ? 'bytes' : 'utf16'];
  blanks.lastIndex = from;
  return from + (blanks.exec(raw)?.[0].length ?? 0);
}

/** A value as it must be written for us and for LCDproc's stricter parser. */
export function quoteValue(value: string, always = false): string {
  if (!always && /^[\w./:,*%@+-]+$/.test(value)) return value;
  const escaped = value.replace(/["\\\x07-\r]/g, (found) => `\\${ESCAPE_LETTERS.get(found) ?? found}`);
  return `"${escaped}"`;
}

const decodeName = (raw: string, encoding: FileEncoding): string =>
  decodePiece(raw, encoding).text.normalize().trim();

function parseSection(raw: string, open: number, encoding: FileEncoding): LineSyntax {
  const close = raw.indexOf(']', open);
  if (close < 0) return invalid('the section name has no closing ]');
  const after = skipBlanks(raw, close + 1, encoding);
  if (after < raw.length && !startsComment(raw[after])) {
    return invalid('text follows the section name; give it a line of its own');
  }
  return { kind: 'section', name: decodeName(raw.slice(open + 1, close), encoding) };
}

interface ScannedValue {
  /** Without its quotes, and not decoded. */
  readonly value: string;
  readonly valueEnd: number;
  readonly outsideQuotes: string;
  readonly quoteIsOpen: boolean;
}

/** Reads a value up to the first `#` or `;` outside quotes. */
export function scanValue({ raw, valueStart, encoding }: ValueSource): ScannedValue {
  let value = '';
  let outsideQuotes = '';
  let valueEnd = valueStart;
  let quoted = false;
  for (let at = valueStart; at < raw.length; at++) {
    if (!quoted) {
      // Blanks count only between words.
      const word = skipBlanks(raw, at, encoding);
      if (word === raw.length || startsComment(raw[word])) break;
      value += raw.slice(at, word);
      outsideQuotes += raw.slice(at, raw[word] === '"' ? word : word + 1);
      at = word;
    }
    const character = raw.charAt(at);
    if (character === '"') quoted = !quoted;
    else if (quoted && character === '\\') value += ESCAPES[raw.charAt(++at)] ?? raw.charAt(at);
    else value += character;
    valueEnd = at + 1;
  }
  return { value, valueEnd, outsideQuotes, quoteIsOpen: quoted };
}

const SECRET_WORDS = 'token|header|url|password|secret';
const SECRET_KEY = new RegExp(SECRET_WORDS, 'i');
const SECRET_KEY_WITH_COLON = new RegExp(`^\\w*(?:${SECRET_WORDS})s?:`, 'i');
/** Captures the first word. A header that was wrapped goes on with Bearer or Basic. */
const LINE_WITH_SECRET = new RegExp(`^(\\w*(?:${SECRET_WORDS}|bearer|basic)s?)\\b.+`, 'is');

function openQuoteAdvice(key: string, { raw, valueStart, encoding }: ValueSource): string {
  const typed = decodePiece(raw.slice(valueStart), encoding).text.trimEnd();
  if (/^\\"|^".*\\"$/.test(typed)) return 'write " and not \\" around it';
  if (typed.startsWith('"')) return 'add the closing "';
  // A single word may be a secret, which no message repeats.
  const mayShow = /^[^"\s]+\s/.test(typed) && !SECRET_KEY.test(key);
  const spelling = mayShow ? quoteValue(typed) : '"..." with \\" for each quote inside';
  return `add the closing ", or to keep the quote write ${key}=${spelling}`;
}

function parseEntry(key: string, source: ValueSource): LineSyntax {
  const { valueStart, encoding } = source;
  const { value, valueEnd, quoteIsOpen } = scanValue(source);
  if (quoteIsOpen)
    return invalid(`a quote in the value of ${key} is left open; ${openQuoteAdvice(key, source)}`);
  const { text, guessed } = decodePiece(value, encoding);
  return { kind: 'entry', key, value: text.normalize(), valueStart, valueEnd, guessedEncoding: guessed };
}

export function parseLine(raw: string, encoding: FileEncoding): LineSyntax {
  const start = skipBlanks(raw, 0, encoding);
  if (start === raw.length) return { kind: 'blank' };
  if (startsComment(raw[start])) return { kind: 'comment' };
  if (raw.includes('\0')) return invalid('the line holds a NUL byte; save the file as UTF-8 text');
  if (raw[start] === '[') return parseSection(raw, start, encoding);

  const equals = raw.indexOf('=', start);
  const key = decodeName(raw.slice(start, equals < 0 ? undefined : equals), encoding);
  // The rest of such a line may be a secret, and the message goes to the log.
  const excerpt = key.replace(LINE_WITH_SECRET, '$1 ...').slice(0, 40);
  if (equals < 0 || /[#;]/.test(key)) {
    return invalid(`"${excerpt}" has no =; write Key=value, or start a comment with #`);
  }
  if (key === '') return invalid('there is no key before the =');
  // With a colon in place of its =, a secret would become part of an unknown key, and its guard would be off.
  if (SECRET_KEY_WITH_COLON.test(key)) return invalid(`"${excerpt}" needs = after the key`);
  if (/\s/.test(key)) return invalid(`the key "${excerpt}" must be one word`);
  return parseEntry(key, { raw, valueStart: skipBlanks(raw, equals + 1, encoding), encoding });
}
