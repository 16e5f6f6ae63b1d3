import { Mutex, type SerialLink } from 'lcdproc-ts/driver';
import { COMMAND, FUNCTIONS, type Message, REPLY, SUCCESS, encode } from './messages.ts';
import type { Timers } from './timers.ts';

const WRITE_GAP_MS = 0.25;
const STUCK_WRITE_MS = 10_000;
const FLUSH = encode(COMMAND, FUNCTIONS.flush, [0]);

export interface RetryPolicy {
  readonly ReplyTimeout: number;
  readonly RetryLimit: number;
  readonly PauseAfterReply: number;
}

interface InFlight {
  readonly fn: number;
  /** Copies sent, less replies heard. */
  unanswered: number;
  accepted: boolean;
  onAccepted?: () => void;
}

/** Gets commands through to the controller, one at a time. */
export class Channel {
  /** How often a command has been sent again. */
  retries = 0;
  private repliedAt = -Infinity;
  private latest?: InFlight;
  private readonly writes = new Mutex();
  private acknowledging = false;

  constructor(
    private readonly link: Pick<SerialLink, 'write'>,
    private readonly timers: Timers,
    private readonly policy: RetryPolicy,
  ) {}

  /** Whether the controller accepted the command before the retries ran out. */
  async send(fn: number, data: readonly number[], retries = this.policy.RetryLimit): Promise<boolean> {
    // A reply names only its function, so a late one for the last row would pass for this row's.
    // Replies come in order: once a command of another function is answered, none can be left.
    const repliesMayCome = this.latest?.fn === fn && this.latest.unanswered > 0;
    if (repliesMayCome && !(await this.transact(FUNCTIONS.status, [0], retries))) return false;
    return this.transact(fn, data, retries);
  }

  onReply({ fn, data }: Message): void {
    this.repliedAt = this.timers.clock.now();
    if (this.latest?.fn !== fn) return;
    this.latest.unanswered--;
    if (data[0] !== SUCCESS) return;
    this.latest.accepted = true;
    this.latest.onAccepted?.();
  }

  acknowledgeButton(): void {
    if (this.acknowledging) return;
    this.acknowledging = true;
    // The link itself reports a failed write.
    void this.write(encode(REPLY, FUNCTIONS.button, [SUCCESS]))
      .catch(() => undefined)
      .then(() => (this.acknowledging = false));
  }

  private async transact(fn: number, data: readonly number[], retries: number): Promise<boolean> {
    const command: InFlight = { fn, unanswered: 0, accepted: false };
    const accepted = new Promise<void>((resolve) => (command.onAccepted = resolve));
    this.latest = command;
    for (let attempt = 0; attempt <= retries && !command.accepted; attempt++) {
      const pause = this.repliedAt + this.policy.PauseAfterReply - this.timers.clock.now();
      if (pause > 0) await this.timers.wait(pause);
      if (attempt > 0) {
        this.retries++;
        await this.write(FLUSH);
        await this.write(FLUSH);
      }
      command.unanswered++;
      await this.write(encode(COMMAND, fn, data));
      await this.timers.wait(this.policy.ReplyTimeout, accepted);
    }
    return command.accepted;
  }

  private write(bytes: readonly number[]): Promise<void> {
    const { clock } = this.timers;
    return this.writes.run(async () => {
      const earliest = clock.now() + WRITE_GAP_MS;
      // Node's timers count whole milliseconds, and may fire all but one too soon.
      while (clock.now() < earliest) await this.timers.wait(1);
      await new Promise<void>((resolve, reject) => {
        const cancel = clock.after(STUCK_WRITE_MS, () =>
          reject(new Error('the serial port takes no more bytes')),
        );
        this.link.write(bytes).finally(cancel).then(resolve, reject);
      });
    });
  }
}
