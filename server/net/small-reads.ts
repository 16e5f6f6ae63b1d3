import { Socket } from 'node:net';
import type { Bytes } from '../../shared/wire/bytes.ts';

/** How much of one peer's input is read, and run, at a time. */
export const READ_BYTES = 8192;

/**
 * Gives a socket for the same connection that reads into `buffer`. While it is paused, its input stays
 * with the kernel. An ordinary socket would allocate 64 KiB for each read, and read on after `pause`.
 * Node offers this only to sockets that it constructs anew, so the accepted one, which must not have
 * begun to read, gives up its handle.
 */
export function withSmallReads(accepted: Socket, buffer: Buffer, receive: (chunk: Bytes) => void): Socket {
  const holder = accepted as Socket & { _handle: unknown };
  const handle = holder._handle;
  holder._handle = null;
  accepted.destroy();
  const callback = (length: number): boolean => {
    receive(buffer.toString('latin1', 0, length));
    return true;
  };
  const options = { handle, allowHalfOpen: true, onread: { buffer, callback } };
  // A reset is an ordinary way to leave, and `close` follows it.
  return new Socket(options).on('error', () => undefined);
}
