import { detached } from './bytes.ts';

const TAB = 0x09;
const SPACE = 0x20;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;
const UNQUOTED = -1;

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };

/** Splits a command into its arguments. Undefined if a quote stays open or a backslash ends the line. */
export function tokenize(line: string): string[] | undefined {
  const args: string[] = [];
  let closer = UNQUOTED;
  // The argument so far is `head` followed by the line from `start` on.
  let head = '';
  let start = 0;

  for (let at = 0; at < line.length; at++) {
    const code = line.charCodeAt(at);
    if (code === BACKSLASH) {
      const escaped = line[at + 1];
      if (escaped === undefined) return undefined;
      head += line.slice(start, at) + (ESCAPES[escaped] ?? escaped);
      start = ++at + 1;
    } else if (closer === UNQUOTED ? code === SPACE || code === TAB : code === closer) {
      if (closer !== UNQUOTED || at > start || head !== '') args.push(detached(head + line.slice(start, at)));
      closer = UNQUOTED;
      head = '';
      start = at + 1;
    } else if (closer === UNQUOTED && (code === QUOTE || code === OPEN_BRACE)) {
      closer = code === QUOTE ? QUOTE : CLOSE_BRACE;
      head += line.slice(start, at);
      start = at + 1;
    }
  }
  if (closer !== UNQUOTED) return undefined;
  if (line.length > start || head !== '') args.push(detached(head + line.slice(start)));
  return args;
}
