// An ordinary socket allocates 64 KiB for each read, and reads on after `pause`. With a thousand clients that
// flood, this adds up to more than all our limits together. Node's `onread` option avoids it, but only a socket
// that is constructed anew takes it. So the accepted socket hands over its `_handle`, which is private to Node.
import { Socket } from 'node:net';
import type { Bytes } from '../../shared/wire/bytes.ts';

/** How much of one peer's input is read, and run, at a time. */
export const READ_BYTES = 8192;

type Receive = (chunk: Bytes) => void;
type WithHandle = Socket & { _handle?: { useUserBuffer?: unknown } | null };

/** Gives nothing, and leaves `accepted` as it was, if this Node's insides are not what we expect. */
function takeOverHandle(accepted: WithHandle, buffer: Buffer, receive: Receive): Socket | undefined {
  const handle = accepted._handle;
  if (typeof handle?.useUserBuffer !== 'function') return undefined;
  const callback = (length: number): boolean => {
    receive(buffer.toString('latin1', 0, length));
    return true;
  };
  const options = { handle, allowHalfOpen: true, onread: { buffer, callback } };
  const socket: WithHandle = new Socket(options);
  if (socket._handle !== handle) return undefined;
  accepted._handle = null;
  accepted.destroy();
  // A reset is an ordinary way to leave, and `close` follows it.
  return socket.on('error', () => undefined);
}

/** The same small chunks through Node's public interface. It takes more memory. */
export function withPlainReads(socket: Socket, receive: Receive): Socket {
  socket.on('data', (data: Buffer) => {
    let start = 0;
    for (; start < data.length && !socket.isPaused(); start += READ_BYTES)
      receive(data.toString('latin1', start, start + READ_BYTES));
    if (start < data.length) socket.unshift(data.subarray(start));
  });
  return socket.resume();
}

/**
 * Gives a socket for the same connection that reads into `buffer`. While it is paused, its input stays with
 * the kernel. `accepted` must not have begun to read.
 */
export function withSmallReads(accepted: Socket, buffer: Buffer, receive: Receive): Socket {
  return takeOverHandle(accepted, buffer, receive) ?? withPlainReads(accepted, receive);
}
