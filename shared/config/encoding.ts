import { isUtf8 } from 'node:buffer';

/**
 * How a file's bytes become the string that is parsed. `bytes` is one character a byte, so that a file
 * that mixes UTF-8 with a code page survives being written back. Its values are decoded one by one.
 */
export type FileEncoding = 'bytes' | 'utf16le' | 'utf16be';

export interface RawText {
  readonly encoding: FileEncoding;
  /** The byte-order mark, as it stands in `text`'s encoding, or nothing. */
  readonly mark: string;
  readonly text: string;
}

function detectEncoding(bytes: Buffer): FileEncoding {
  if (bytes.length < 2 || bytes.length % 2 !== 0) return 'bytes';
  const first = bytes.readUInt16LE(0);
  // Without a mark: a file starts with an ASCII character, whose other byte is 0.
  if (first === 0xfeff || (bytes[0] !== 0 && bytes[1] === 0)) return 'utf16le';
  if (first === 0xfffe || (bytes[0] === 0 && bytes[1] !== 0)) return 'utf16be';
  return 'bytes';
}

export function readRawText(bytes: Buffer): RawText {
  const encoding = detectEncoding(bytes);
  const ordered = encoding === 'utf16be' ? Buffer.from(bytes).swap16() : bytes;
  const whole = ordered.toString(encoding === 'bytes' ? 'latin1' : 'utf16le');
  const mark = /^(?:\ufeff|\xef\xbb\xbf)*/.exec(whole)?.[0] ?? '';
  return { encoding, mark, text: whole.slice(mark.length) };
}

export function writeRawText({ encoding, mark, text }: RawText): Buffer {
  const bytes = Buffer.from(mark + text, encoding === 'bytes' ? 'latin1' : 'utf16le');
  return encoding === 'utf16be' ? bytes.swap16() : bytes;
}

/** Decodes a piece of raw text. `guessed` says that it was not UTF-8 and was taken as ISO-8859-1. */
export function decodePiece(raw: string, encoding: FileEncoding): { text: string; guessed: boolean } {
  if (encoding !== 'bytes' || !/[\x80-\xff]/.test(raw)) return { text: raw, guessed: false };
  const bytes = Buffer.from(raw, 'latin1');
  return isUtf8(bytes) ? { text: bytes.toString(), guessed: false } : { text: raw, guessed: true };
}
