import type { Clock } from 'lcdproc-ts/driver';

const START = 0x53;
const BUTTON_REPORT = 0x05;
/** How many bytes follow each kind of message. */
const LENGTHS = new Map([
  [0x01, 2],
  [BUTTON_REPORT, 2],
  [0x08, 2],
  [0xaa, 0],
  [0xfa, 0],
  [0xfb, 1],
]);
const BUTTONS = new Map<number, QnapButton>([
  [1, 'Enter'],
  [2, 'Select'],
]);
/** The answer to our question about the buttons comes within this time. */
const ANSWER_MS = 300;

export type QnapButton = 'Enter' | 'Select';

/** Reads the panel's messages, and tells of each button when it is let go. */
export class ButtonReader {
  private unread: number[] = [];
  private held: { readonly button: QnapButton | undefined; readonly since: number } | undefined;
  private answerDueBy: number;

  constructor(
    private readonly clock: Clock,
    private readonly onRelease: (button: QnapButton, heldMs: number) => void,
  ) {
    this.answerDueBy = clock.now() + ANSWER_MS;
  }

  read(bytes: Iterable<number>): void {
    for (const byte of bytes) {
      this.unread.push(byte);
      while (!this.mayBeMessage()) this.unread.shift();
      const [, kind = 0, , state = 0] = this.unread;
      if (this.unread.length - 2 !== LENGTHS.get(kind)) continue;
      this.unread = [];
      if (kind === BUTTON_REPORT) this.onReport(state);
    }
  }

  /** There is no checksum, so after a lost byte only the start of the next message shows where it is. */
  private mayBeMessage(): boolean {
    const [start = START, kind = BUTTON_REPORT, ...rest] = this.unread;
    return start === START && LENGTHS.has(kind) && !rest.includes(START);
  }

  private onReport(state: number): void {
    const { held } = this;
    const now = this.clock.now();
    // Both buttons at once are no key, and nor is one that was down before we began.
    const counts = !held && now >= this.answerDueBy;
    this.answerDueBy = -Infinity;
    if (state === 0) {
      this.held = undefined;
      if (held?.button) this.onRelease(held.button, now - held.since);
    } else if (BUTTONS.get(state) !== held?.button || !held) {
      this.held = { button: counts ? BUTTONS.get(state) : undefined, since: now };
    }
  }
}
