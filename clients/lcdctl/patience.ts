import type { Cancel, Clock } from '../../shared/clock.ts';
import type { ServerAddress } from '../library/redialer.ts';

/** What every subcommand is given. */
export interface Context extends ServerAddress {
  readonly clock: Clock;
  /** How long to go without a server. */
  readonly waitSeconds: number;
  /** Writes a line to standard output, and waits if that is full. */
  readonly print: (line: string) => Promise<void>;
  /** Writes a line to standard error. */
  readonly warn: (message: string) => void;
}

// Long enough for a first attempt, which `--wait 0` must get too.
const SHORTEST_WAIT_MS = 2000;

/** Limits how long a script waits for a server. */
export class Patience {
  /** Rejects when the wait is over. */
  readonly exhausted: Promise<never>;
  private giveUp!: (error: Error) => void;
  private cancel: Cancel | undefined;
  private cause = 'the server does not answer';
  private warned = false;

  constructor(private readonly context: Context) {
    this.exhausted = new Promise((_, reject) => (this.giveUp = reject));
    this.exhausted.catch(() => undefined);
    this.start(`no answer from ${context.host} port ${context.port}`);
  }

  /** Starts the time, unless it runs. The last cause is the one that is reported. */
  start(cause: string): void {
    const { clock, waitSeconds } = this.context;
    this.cause = cause;
    this.cancel ??= clock.after(Math.max(waitSeconds * 1000, SHORTEST_WAIT_MS), () =>
      this.giveUp(new Error(`gave up: ${this.cause}`)),
    );
  }

  lost({ message }: Error): void {
    const { waitSeconds, warn } = this.context;
    const cause = `no connection to ${message}`;
    if (waitSeconds === 0) this.giveUp(new Error(cause));
    else if (!this.warned) warn(`${cause}; waiting up to ${waitSeconds} s`);
    this.warned = true;
    this.start(cause);
  }

  stop(): void {
    this.cancel?.();
    this.cancel = undefined;
    this.warned = false;
  }
}
