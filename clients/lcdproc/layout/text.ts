/** One code point is one cell. */
export function cells(text: string): number {
  return /[^\0-\u02ff]/.test(text) ? [...text.normalize()].length : text.length;
}

/** Anybody can give a process or a mount point a name with control characters in it. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, '?');
}

export function blanks(count: number): string {
  return ' '.repeat(Math.max(0, count));
}

export function cut(text: string, width: number): string {
  return cells(text) <= width ? text : [...text.normalize()].slice(0, Math.max(0, width)).join('');
}

/** Exactly `width` cells. */
export function padded(text: string, width: number): string {
  return cut(text, width) + blanks(width - cells(text));
}

export function widest(texts: readonly string[]): number {
  return Math.max(0, ...texts.map(cells));
}

/** The first wording that fits, or else the last. */
export function fitting(width: number, wordings: readonly string[]): string {
  return wordings.find((text) => cells(text) <= width) ?? wordings.at(-1) ?? '';
}

/** Breaks after a blank, a slash, a dot or a colon where it can. */
export function wrap(text: string, width: number): string[] {
  const most = Math.max(1, width);
  const piece = new RegExp(`.{1,${most}}(?= |$)|.{0,${most - 1}}[/.:]|.{${most}}`, 'gu');
  return (text.match(piece) ?? []).map((row) => row.trim()).filter((row) => row !== '');
}
