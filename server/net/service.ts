import type { Report } from '../../shared/log/logger.ts';
import type { Bytes } from '../../shared/wire/bytes.ts';

/** The other end of a connection, as a protocol sees it. */
export interface Peer {
  /** Its address and port, for the log. */
  readonly label: string;
  /** Queues one whole message. It is dropped if too much is unread. */
  write(message: Bytes): void;
  /** Ends the connection once what is queued has been sent. */
  close(): void;
  /** The log, with the peer's name in front and a limit on the rate. */
  readonly report: Report;
}

/** A protocol's end of a connection. */
export interface Session {
  /** The length of an unfinished line, which the next chunk may set running. */
  readonly heldBytes: number;
  /** Runs the lines that a chunk completes, and gives their number. */
  receive(chunk: Bytes): number;
  /** The peer has no more to send. */
  finish(): void;
  /** The connection is over. Called once. */
  release(): void;
}

export interface Service {
  open(peer: Peer): Session;
  /** What to tell a peer that cannot be served. */
  refusal(reason: string): Bytes;
}
