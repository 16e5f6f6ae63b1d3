/** The `digit` of a `num` widget that stands for a colon. */
export const COLON = 10;

// prettier-ignore
const SEGMENT_ROWS = [
  [' _ ', '   ', ' _ ', ' _ ', '   ', ' _ ', ' _ ', ' _ ', ' _ ', ' _ ', ' '],
  ['| |', '  |', ' _|', ' _|', '|_|', '|_ ', '|_ ', '  |', '|_|', '|_|', '.'],
  ['|_|', '  |', '|_ ', ' _|', '  |', ' _|', '|_|', '  |', '|_|', ' _|', '.'],
];

/** A big digit in ASCII for a display of `height` rows, and the row on which it starts. */
export function asciiBigDigit(digit: number, height: number): { top: number; rows: string[] } {
  if (height < SEGMENT_ROWS.length) return { top: 1, rows: [digit === COLON ? ':' : String(digit)] };
  return {
    top: Math.floor((height - SEGMENT_ROWS.length) / 2) + 1,
    rows: SEGMENT_ROWS.map((row) => row[digit] ?? ''),
  };
}
