export const INT_MAX = 2 ** 31 - 1;
export const INT_MIN = -(2 ** 31);

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}

/** The remainder that is never negative. */
export function modulo(value: number, divisor: number): number {
  return ((value % divisor) + divisor) % divisor;
}

/** Reads like C's atoi: the leading digits, else 0. Clamped to 32 bits. */
export function leadingInteger(text: string): number {
  return clamp(parseInt(text, 10) || 0, INT_MIN, INT_MAX);
}

/** A whole decimal, `0x` hex or `0` octal integer, as C's strtol reads it. */
export function parseInteger(text: string): number | undefined {
  const match = /^\s*([+-]?)(?:0x([\da-f]+)|(0[0-7]*)|([1-9]\d*))$/i.exec(text);
  if (!match) return undefined;
  const [, sign, hex, octal, decimal] = match;
  const size = hex ? parseInt(hex, 16) : octal ? parseInt(octal, 8) : Number(decimal);
  return sign === '-' ? 0 - size : size;
}
