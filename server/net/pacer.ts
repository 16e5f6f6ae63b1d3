// Some scripts have no sleep in their loop. LCDd's slow replies hold them to 32 commands a second, while
// quick replies would let them use up a core. Such a client is recognised here, and its replies are delayed.
import type { Cancel, Clock } from '../../shared/clock.ts';

const BUSY_FOR_MS = 5000;
// About 100 commands a second. Waking up is most of the cost, so one longer delay is cheaper than several short ones.
// The delay is less than a frame, so each frame still shows a new value.
const REPLY_DELAY_MS = 120;
const COMMANDS_PER_DELAY = 12;
/** A command that follows its reply sooner than this came at once. The shortest sleep is longer. */
const AT_ONCE_MS = 1;
// A busy machine delays any process now and then, so a few short gaps are not taken as pauses. They add up
// until they reach PAUSE_MS, and each millisecond without one takes FORGIVEN_SHARE off the sum.
const PAUSE_MS = 20;
const FORGIVEN_SHARE = 0.25;

export interface PacedReplies {
  hold(): void;
  release(): void;
}

/** Delays the replies to a client that has sent each command straight after the last reply, for five seconds. */
export class Pacer {
  private busySince = Infinity;
  private lastCommandAt = -Infinity;
  private lastReplyAt = -Infinity;
  private gapsMs = 0;
  private pacedCommands = 0;
  private cancelHold: Cancel | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly replies: PacedReplies,
  ) {}

  /** Call it after running the commands that arrived together at the time `at`. Gives whether it holds the reply. */
  ran(commands: number, at: number): boolean {
    const pipelines = commands > 1 || this.cancelHold !== undefined;
    const gap = at - this.lastReplyAt;
    const forgiven = (at - this.lastCommandAt) * FORGIVEN_SHARE;
    this.gapsMs = Math.max(0, this.gapsMs + (gap < AT_ONCE_MS ? -forgiven : gap));
    this.lastCommandAt = at;
    if (pipelines || this.gapsMs >= PAUSE_MS) [this.busySince, this.gapsMs] = [at, 0];

    const holds = at - this.busySince >= BUSY_FOR_MS && this.pacedCommands++ % COMMANDS_PER_DELAY === 0;
    if (holds) {
      this.replies.hold();
      this.cancelHold = this.clock.after(REPLY_DELAY_MS, this.release);
    } else {
      this.release();
    }
    return holds;
  }

  /** Lets a held reply go now. */
  readonly release = (): void => {
    if (this.cancelHold) {
      this.cancelHold();
      this.cancelHold = undefined;
      this.replies.release();
    }
    this.lastReplyAt = this.clock.now();
  };
}
