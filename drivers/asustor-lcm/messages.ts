// The panel's messages: TYPE LEN FUNCTION DATA… SUM.
import type { Size } from 'lcdproc-ts/driver';

export const PANEL_SIZE: Size = { width: 16, height: 2 };

export const COMMAND = 0xf0;
export const REPLY = 0xf1;
export const SUCCESS = 0;

export const FUNCTIONS = {
  /** It does nothing, but frees a controller that would refuse the same command for ever. */
  flush: 0x00,
  display: 0x11,
  clear: 0x12,
  version: 0x13,
  status: 0x22,
  cell: 0x25,
  row: 0x27,
  button: 0x80,
} as const;

/** In the order of their numbers, from 1. */
export const BUTTONS = ['Up', 'Down', 'Back', 'Enter'] as const;
export type Button = (typeof BUTTONS)[number];

export interface Message {
  readonly type: number;
  readonly fn: number;
  readonly data: readonly number[];
}

const OVERHEAD = 4;
/** The version. Waiting for no more than this, the reader never sits on a whole message behind a false start. */
const LONGEST_DATA_FROM_PANEL = 3;

function checksum(bytes: readonly number[]): number {
  return bytes.reduce((sum, byte) => sum + byte, 0) & 0xff;
}

export function encode(type: number, fn: number, data: readonly number[]): number[] {
  const bytes = [type, data.length, fn, ...data];
  return [...bytes, checksum(bytes)];
}

/** Finds the good messages in a stream, even one that starts inside a bad one. */
export class MessageReader {
  private rest: number[] = [];

  constructor(private readonly longestData = LONGEST_DATA_FROM_PANEL) {}

  read(chunk: Iterable<number>): Message[] {
    const bytes = [...this.rest, ...chunk];
    const messages: Message[] = [];
    let start = 0;
    for (; start < bytes.length; start++) {
      const type = bytes[start];
      const length = bytes[start + 1] ?? 1;
      if ((type !== COMMAND && type !== REPLY) || length < 1 || length > this.longestData) continue;
      const last = start + length + OVERHEAD - 1;
      if (last >= bytes.length) break;
      const body = bytes.slice(start, last);
      if (checksum(body) !== bytes[last]) continue;
      messages.push({ type, fn: body[2] ?? 0, data: body.slice(3) });
      start = last;
    }
    this.rest = bytes.slice(start);
    return messages;
  }
}
