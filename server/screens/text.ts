import { stringBytes } from '../limits.ts';

/**
 * Text in which one index is one cell, so that a piece of it costs the same however long the whole is.
 * It is a string unless that would hold surrogate pairs.
 */
export type Text = string | Uint32Array;

const SURROGATE = /[\ud800-\udfff]/;

export function toText(text: string): Text {
  if (!SURROGATE.test(text)) return text;
  const cells = new Uint32Array(text.length);
  let count = 0;
  for (const character of text) cells[count++] = character.codePointAt(0) ?? 0;
  return cells.slice(0, count);
}

/** The cells from `start` up to `end`, counted from 0. */
export function sliceText(text: Text, start: number, end: number): string {
  return typeof text === 'string'
    ? text.slice(start, end)
    : String.fromCodePoint(...text.subarray(start, end));
}

export function sameText(a: Text, b: Text): boolean {
  if (typeof a === 'string' || typeof b === 'string') return a === b;
  return a.length === b.length && a.every((cell, index) => cell === b[index]);
}

// What a typed array takes before it holds anything.
const ARRAY_OVERHEAD_BYTES = 200;

export function textBytes(text: Text): number {
  return typeof text === 'string' ? stringBytes(text) : text.byteLength + ARRAY_OVERHEAD_BYTES;
}
