const PIECE = String.raw`[^\s'"]|'[^']*'|"[^"]*"`;
const EMPTY_WORD = String.raw`\s*(?:''|"")+(?:\s|$)`;

/** Something to run, with every quote closed. */
export const COMMAND_LINE = new RegExp(String.raw`^(?!${EMPTY_WORD})\s*(?:${PIECE})(?:${PIECE}|\s)*$`);

/** Splits at blanks outside quotes. Nothing else is special, since no shell is involved. */
export function splitWords(line: string): string[] {
  const words = line.match(new RegExp(`(?:${PIECE})+`, 'g')) ?? [];
  return words.map((word) => word.replace(/'([^']*)'|"([^"]*)"/g, '$1$2'));
}
