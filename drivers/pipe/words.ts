// Other blanks, such as a no-break space, are part of a file's name.
const BLANK = String.raw`[ \t\r\n]`;
const PIECE = String.raw`[^ \t\r\n'"]|'[^']*'|"[^"]*"`;
const EMPTY_WORD = String.raw`${BLANK}*(?:''|"")+(?:${BLANK}|$)`;

/** Something to run, with every quote closed. */
export const COMMAND_LINE = new RegExp(
  String.raw`^(?!${EMPTY_WORD})${BLANK}*(?:${PIECE})(?:${PIECE}|${BLANK})*$`,
);

/** Splits at blanks outside quotes. Nothing else is special, since no shell is involved. */
export function splitWords(line: string): string[] {
  const words = line.match(new RegExp(`(?:${PIECE})+`, 'g')) ?? [];
  return words.map((word) => word.replace(/'([^']*)'|"([^"]*)"/g, '$1$2'));
}
