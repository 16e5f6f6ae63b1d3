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

export const ESCAPES: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

// Text pasted from a web page brings no-break spaces, and files joined by cat bring byte-order marks.
// Ctrl-Z ends a DOS file.
const BLANKS: Readonly<Record<'bytes' | 'utf16', RegExp>> = {
  bytes: /(?:[ \t\f\v\x1a]|\xc2\xa0|\xef\xbb\xbf|\xe2\x80\x8b|(?<![\x80-\xff])\xa0)*/y,
  utf16: /[ \t\f\v\x1a\xa0\ufeff\u200b]*/y,
};

const startsComment = (character: string | undefined): boolean => character === '#' || character === ';';
const invalid = (cause: string): LineSyntax => ({ kind: 'invalid', cause });

function skipBlanks(raw: string, from: number, encoding: FileEncoding): number {
  const blanks = BLANKS[encoding === 'bytes' ? 'bytes' : 'utf16'];
  blanks.lastIndex = from;
  return from + (blanks.exec(raw)?.[0].length ?? 0);
}

function parseSection(raw: string, open: number, encoding: FileEncoding): LineSyntax {
  const close = raw.indexOf(']', open);
  if (close < 0) return invalid('the section name has no closing ]');
  const after = skipBlanks(raw, close + 1, encoding);
  if (after < raw.length && !startsComment(raw[after])) {
    return invalid('text follows the section name; give it a line of its own');
  }
  return { kind: 'section', name: decodePiece(raw.slice(open + 1, close), encoding).text.trim() };
}

function parseValue(key: string, raw: string, valueStart: number, encoding: FileEncoding): LineSyntax {
  let value = '';
  let valueEnd = valueStart;
  let quoted = false;
  for (let at = valueStart; at < raw.length; at++) {
    if (!quoted) {
      // Blanks count only between words.
      const word = skipBlanks(raw, at, encoding);
      if (word === raw.length || startsComment(raw[word])) break;
      value += raw.slice(at, word);
      at = word;
    }
    const character = raw.charAt(at);
    if (character === '"') quoted = !quoted;
    else if (quoted && character === '\\') value += ESCAPES[raw.charAt(++at)] ?? raw.charAt(at);
    else value += character;
    valueEnd = at + 1;
  }
  if (quoted) {
    const hint = raw.includes('\\"') ? 'write " and not \\" around it' : 'add the closing "';
    return invalid(`a quote in the value of ${key} is left open; ${hint}`);
  }
  const { text, guessed } = decodePiece(value, encoding);
  return { kind: 'entry', key, value: text, valueStart, valueEnd, guessedEncoding: guessed };
}

export function parseLine(raw: string, encoding: FileEncoding): LineSyntax {
  const start = skipBlanks(raw, 0, encoding);
  if (start === raw.length) return { kind: 'blank' };
  if (startsComment(raw[start])) return { kind: 'comment' };
  if (raw.includes('\0')) return invalid('the line holds a NUL byte; save the file as UTF-8 text');
  if (raw[start] === '[') return parseSection(raw, start, encoding);

  const equals = raw.indexOf('=', start);
  const key = decodePiece(raw.slice(start, equals < 0 ? undefined : equals), encoding).text.trim();
  const excerpt = key.slice(0, 40);
  if (equals < 0 || /[#;]/.test(key)) {
    return invalid(`"${excerpt}" has no =; write Key=value, or start a comment with #`);
  }
  if (key === '') return invalid('there is no key before the =');
  if (/\s/.test(key)) return invalid(`the key "${excerpt}" must be one word`);
  return parseValue(key, raw, skipBlanks(raw, equals + 1, encoding), encoding);
}
