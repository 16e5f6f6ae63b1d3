// The protocol has no way to write NUL, so it becomes the blank that a display would show.
const SPELLINGS: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '\0': ' ' };

/** Writes any text as one argument of a command. */
export function quote(text: string): string {
  if (/^[\w.:/+-]+$/.test(text)) return text;
  return `"${text.replace(/["\\\n\r\t\0]/g, (character) => SPELLINGS[character] ?? `\\${character}`)}"`;
}

/** Keeps text that goes back to a client from starting a new line. */
export function oneLine(text: string): string {
  return text.replace(/[\n\r\0]/g, (character) => SPELLINGS[character] ?? ' ');
}
