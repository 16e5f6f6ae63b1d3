import { isUtf8 } from 'node:buffer';

/**
 * Bytes held in a string, one character each (Node's `latin1`). Ids and key names stay in this form,
 * so that they go back to the client byte for byte.
 */
export type Bytes = string;

export type TextEncoding = 'auto' | 'latin1' | 'utf8';

const BEYOND_ASCII = /[^\0-\x7f]/;

export function toBytes(text: string): Bytes {
  return BEYOND_ASCII.test(text) ? Buffer.from(text).toString('latin1') : text;
}

// Sorting a run of combining marks takes quadratic time, and no language stacks this many.
const ENDLESS_MARKS = /\p{M}{31}/u;

function composed(text: string): string {
  return ENDLESS_MARKS.test(text) ? text : text.normalize('NFC');
}

/** Turns an argument into the text that it stands for. */
export function decodeText(bytes: Bytes, encoding: TextEncoding): string {
  if (encoding === 'latin1' || !BEYOND_ASCII.test(bytes)) return bytes;
  const buffer = Buffer.from(bytes, 'latin1');
  if (isUtf8(buffer)) return composed(buffer.toString());
  return encoding === 'auto' ? bytes : composed(buffer.toString().replaceAll('\ufffd', '?'));
}

// V8 copies shorter slices.
const SHORTEST_SHARED_SLICE = 13;

/** A slice keeps the whole string that it was cut from alive. This copy does not. */
export function detached(slice: string): string {
  return slice.length < SHORTEST_SHARED_SLICE ? slice : ` ${slice}`.slice(1);
}
