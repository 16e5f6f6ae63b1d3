import { type Bytes, type TextEncoding, decodeText, detached } from '../../shared/wire/bytes.ts';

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

/** The cells from `start` up to `end`, counted from 0. The piece does not keep the whole alive. */
export function sliceText(text: Text, start: number, end: number): string {
  return typeof text === 'string'
    ? detached(text.slice(start, end))
    : String.fromCodePoint(...text.subarray(start, end));
}

/** Whether there is nothing but blanks from the cell `start` on. */
export function isBlankFrom(text: Text, start: number): boolean {
  return typeof text === 'string'
    ? !/[^ ]/.test(text.slice(start))
    : text.subarray(start).every((cell) => cell === 0x20);
}

const BEYOND_LATIN1 = /[^\0-\xff]/;
// What each takes in memory before it holds anything.
const STRING_OVERHEAD_BYTES = 56;
const ARRAY_OVERHEAD_BYTES = 320;
const HEAP_PAGE = { bytes: 256 * 1024, usable: 250 * 1024 };

/**
 * A copy that takes no more memory than `textBytes` says. V8 may keep two bytes a character for a
 * string that was made from a wider one, and may keep that one alive too.
 */
export function compacted(text: string): string {
  const encoding = BEYOND_LATIN1.test(text) ? 'utf16le' : 'latin1';
  return Buffer.from(text, encoding).toString(encoding);
}

/** The text that a client's bytes stand for, in a form to keep. The bytes must be `detached`. */
export function textToKeep(bytes: Bytes, encoding: TextEncoding): string {
  const text = decodeText(bytes, encoding);
  return text === bytes ? bytes : compacted(text);
}

/** The memory that a text takes. */
export function textBytes(text: Text | undefined): number {
  if (text === undefined || text === '') return 0;
  if (typeof text !== 'string') return ARRAY_OVERHEAD_BYTES + text.byteLength;
  const bytes = STRING_OVERHEAD_BYTES + text.length * (BEYOND_LATIN1.test(text) ? 2 : 1);
  // So few such strings fit on one of V8's pages that the rest of the page is lost.
  const perPage = Math.floor(HEAP_PAGE.usable / bytes);
  return perPage === 1 || perPage === 2 ? HEAP_PAGE.bytes / perPage : bytes;
}
