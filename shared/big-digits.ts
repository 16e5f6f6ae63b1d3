/** The `digit` of a `num` widget that stands for a colon. */
export const COLON = 10;

// prettier-ignore
const SEGMENT_ROWS = [
  [' _ ', '   ', ' _ ', ' _ ', '   ', ' _ ', ' _ ', ' _ ', ' _ ', ' _ ', ' '],
  ['| |', '  |', ' _|', ' _|', '|_|', '|_ ', '|_ ', '  |', '|_|', '|_|', '.'],
  ['|_|', '  |', '|_ ', ' _|', '  |', ' _|', '|_|', '  |', '|_|', ' _|', '.'],
];

/** A big digit in ASCII for a display of `height` rows, and the row on which it starts. Its fourth row is blank. */
export function asciiBigDigit(digit: number, height: number): { top: number; rows: string[] } {
  if (height < SEGMENT_ROWS.length) return { top: 1, rows: [digit === COLON ? ':' : String(digit)] };
  const rows = SEGMENT_ROWS.map((row) => row[digit] ?? '');
  return { top: 1, rows: [...rows, (rows[0] ?? '').replace(/./g, ' ')].slice(0, height) };
}
