import { errorMessage } from '../../shared/errors.ts';
import { type Bytes, decodeText } from '../../shared/wire/bytes.ts';
import { LineReader } from '../../shared/wire/line-reader.ts';
import type { Core } from '../core.ts';
import { TextBudget } from '../limits.ts';
import type { Peer, Session } from './service.ts';

// A client that is at its limit must still be able to delete something, however its lines are cut.
const FREE_LINE_BYTES = 1024;

const lineCost = (bytes: number): number => Math.max(0, bytes - FREE_LINE_BYTES);

/** What both protocols do with a connection: cut it into lines, within the limits, and run them. */
export abstract class LineSession implements Session {
  /** A long unfinished line counts as text that is held for the peer. */
  readonly budget: TextBudget;
  private closing = false;
  private linesInChunk = 0;
  private readonly reader = new LineReader({
    line: (line) => this.runGuarded(line),
    tooLong: () => this.refuse('Line too long (the limit is 64 KiB)'),
    holds: (change) => {
      const refusal = this.budget.charge(lineCost(this.heldBytes + change) - lineCost(this.heldBytes));
      if (refusal !== undefined) this.refuse(refusal);
      return refusal === undefined;
    },
  });

  constructor(
    readonly core: Core,
    protected readonly peer: Peer,
  ) {
    this.budget = new TextBudget(core.pool);
  }

  protected abstract run(line: Bytes): void;
  /** Answers a line that is not run. */
  protected abstract refuse(reason: string): void;
  /** Takes away whatever goes with the peer. */
  protected abstract leave(): void;

  /** A line as the log may show it. */
  protected shown(line: Bytes): Bytes {
    return line;
  }

  get label(): string {
    return this.peer.label;
  }

  get heldBytes(): number {
    return this.reader.heldBytes;
  }

  receive(chunk: Bytes): number {
    this.linesInChunk = 0;
    this.reader.push(chunk);
    this.core.settle();
    return this.linesInChunk;
  }

  finish(): void {
    this.reader.end();
    this.core.settle();
  }

  /** Nothing that follows is run. */
  close(): void {
    this.closing = true;
    this.peer.close();
  }

  release(): void {
    this.leave();
    this.budget.refundAll();
    this.core.settle();
  }

  private runGuarded(line: Bytes): void {
    if (this.closing) return;
    this.linesInChunk++;
    try {
      this.core.trace.line?.(`${this.label} > ${decodeText(this.shown(line), 'auto')}`);
      this.run(line);
    } catch (error) {
      this.peer.report(
        'error',
        `internal error in "${this.shown(line).slice(0, 80)}": ${errorMessage(error)}`,
      );
      this.refuse('Internal error');
    }
  }
}
