/** Breaks a line between words. What follows starts below the line's last column, such as a value after its label. */
export function wrap(text: string, width: number): string {
  if (text.length <= width) return text;
  const [lead = ''] = /^(?:.{0,14} {2}(?=\S))?/.exec(text) ?? [];
  const room = Math.max(width - lead.length, 20);
  const rows = text.slice(lead.length).match(new RegExp(`\\S.{0,${room - 1}}(?= |$)|\\S+`, 'g')) ?? [];
  return lead + rows.join(`\n${' '.repeat(lead.length)}`);
}
