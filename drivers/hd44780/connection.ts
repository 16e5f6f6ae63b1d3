import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Clock, sleep } from '../../shared/clock.ts';
import type { DriverHost } from '../../shared/driver-api.ts';
import type { Hd44780Config } from './schema.ts';

export type Host = DriverHost<Hd44780Config>;

/** How a serial adapter is told that the next byte is an instruction. */
export const INSTRUCTION_FOLLOWS = 0xfe;

/** One byte for the controller. */
export interface Step {
  readonly byte: number;
  /** The level of RS: data for a RAM, or else an instruction. */
  readonly isData: boolean;
  /** Microseconds that must pass before the next step. */
  readonly wait: number;
  /** The controller may still be in 8-bit mode, so a 4-bit bus sends only the high half. */
  readonly resets?: boolean;
}

/** A way to reach the controller's pins. One call runs at a time. */
export interface PinConnection {
  /** It may miss what is sent in its first seconds. */
  readonly mayBootLate?: boolean;
  readonly busWidth: 4 | 8;
  /** Where the display is, for `get_info`. */
  readonly place: string;
  /** Settles when the controller can take the next step. */
  send(steps: readonly Step[]): Promise<void>;
  /** It is on when the connection opens. */
  backlight?(on: boolean): Promise<void>;
  close?(): Promise<void>;
}

/** The schema gives `Device` a default for each connection that has one. */
export function deviceOf(host: Host): string {
  const path = host.config.Device ?? '';
  host.keep_access(path);
  return path;
}

/** What a 4-bit bus carries for a step: the levels of D4 to D7, once or twice. */
export function halvesOf({ byte, resets }: Step): boolean[][] {
  const halves = resets ? [byte >> 4] : [byte >> 4, byte];
  return halves.map((half) => [1, 2, 4, 8].map((bit) => (half & bit) !== 0));
}

/** Cuts after each step whose wait is over `longest`. A batch's `wait` is that step's, or else 0. */
export function batchesOf(steps: readonly Step[], longest: number): { steps: Step[]; wait: number }[] {
  const batches: { steps: Step[]; wait: number }[] = [];
  let start = 0;
  steps.forEach(({ wait }, index) => {
    if (wait <= longest && index < steps.length - 1) return;
    batches.push({ steps: steps.slice(start, index + 1), wait: wait > longest ? wait : 0 });
    start = index + 1;
  });
  return batches;
}

const SHORTEST_TIMER_US = 400;
const LONGEST_SPIN_US = 2;
// Only a clock that stands still, as a test's does, uses these up.
const MOST_TRIES = 100;

/**
 * Lets at least `microseconds` pass. A timer takes a millisecond, which would make a frame twenty times slower,
 * so a short wait goes round the event loop instead. A timer can also fire early, hence the second look.
 */
export async function pause(clock: Clock, microseconds: number): Promise<void> {
  const end = clock.now() + microseconds / 1000;
  for (let tries = 0; clock.now() < end; tries++) {
    if (microseconds >= SHORTEST_TIMER_US || tries >= MOST_TRIES) await sleep(clock, end - clock.now());
    else if (microseconds > LONGEST_SPIN_US) await nextTurn();
  }
}
