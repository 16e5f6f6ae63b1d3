const PREFIXES = ['', 'K', 'M', 'G', 'T', 'P', 'E'];

/** At most three characters of digits, and the number of times that `base` was taken out. */
function scaled(value: number, base: number, round: (value: number) => number): [string, number] {
  let power = 0;
  while (round(value / base ** power) >= 1000 && power < PREFIXES.length - 1) power++;
  const tenths = round((value / base ** power) * 10);
  return [power > 0 && tenths < 100 ? (tenths / 10).toFixed(1) : String(round(value / base ** power)), power];
}

/** In powers of 1024 and at most four cells: `512M`, `1.8T`. */
export function formatSize(bytes: number, round = Math.round): string {
  const [digits, power] = scaled(bytes, 1024, round);
  return digits + (PREFIXES[power] ?? '');
}

/** In powers of 1000, as network speeds are, and at most four cells: `940M`, `1.2k`. */
export function formatCount(count: number): string {
  const [digits, power] = scaled(count, 1000, Math.round);
  return digits + (power === 1 ? 'k' : (PREFIXES[power] ?? ''));
}

export function formatPercent(share: number): string {
  return `${Math.round(share * 100)}%`;
}

/** With a decimal, in at most five cells. */
export function formatFinePercent(share: number): string {
  return share >= 0.9995 ? '100%' : `${(share * 100).toFixed(1)}%`;
}

export function twoDigits(value: number): string {
  return String(Math.floor(value)).padStart(2, '0');
}

/** A time to wait, in at most four cells up to 999 days: `45m`, `2h07`, `14h`, `5d`. */
export function formatWait(seconds: number): string {
  const minutes = Math.ceil(seconds / 60);
  if (minutes < 60) return `${minutes}m`;
  if (minutes < 600) return `${Math.floor(minutes / 60)}h${twoDigits(minutes % 60)}`;
  return minutes < 6000 ? `${Math.round(minutes / 60)}h` : `${Math.round(minutes / 1440)}d`;
}

/** The longest wording first. */
export function uptimeWordings(seconds: number): string[] {
  const days = Math.floor(seconds / 86_400);
  const time = [(seconds / 3600) % 24, (seconds / 60) % 60, seconds % 60].map(twoDigits).join(':');
  return [
    `${days} ${days === 1 ? 'day' : 'days'} ${time}`,
    `${days}d ${time}`,
    `${days}d ${time.slice(0, 5)}`,
  ];
}
