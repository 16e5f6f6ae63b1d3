const UNIT_MS: Readonly<Record<string, number>> = {
  ns: 1e-6,
  us: 1e-3,
  µs: 1e-3,
  μs: 1e-3,
  ms: 1,
  s: 1000,
  m: 60_000,
  h: 3_600_000,
};
const TERM = /(\d{1,19}(?:\.\d{0,19})?|\.\d{1,19})(ns|[uµμm]?s|m|h)/gy;

/** A duration as Go writes it, such as `400ms` or `1m2s`, in milliseconds. Negative ones are refused. */
export function parseDuration(text: string): number | undefined {
  const unsigned = text.replace(/^\+/, '');
  if (unsigned === '0') return 0;
  let [ms, length] = [0, 0];
  for (const [term, amount, unit = ''] of unsigned.matchAll(TERM)) {
    ms += Number(amount) * (UNIT_MS[unit] ?? 0);
    length += term.length;
  }
  return length > 0 && length === unsigned.length ? ms : undefined;
}
