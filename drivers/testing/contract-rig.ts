import { sleep, systemClock } from '../../shared/clock.ts';
import type { Driver } from '../../shared/driver-api.ts';
import type { TestHost } from './test-host.ts';

/** How the check sees and works the device. Each probe that is given turns on the rules that need it. */
export interface DeviceProbes {
  /** The text on the device, a string for each row. */
  rows?(): readonly string[] | Promise<readonly string[]>;
  /** How many bytes the device has got so far. */
  bytesReceived?(): number;
  /** Presses a key on the device, and gives the name that the driver should report. */
  press?(): string | Promise<string>;
  unplug?(): unknown;
  plugIn?(): unknown;
}

/** One instance under check. */
export interface Rig<D extends Driver = Driver> {
  readonly driver: D;
  readonly host: TestHost<unknown>;
  readonly device: DeviceProbes;
  readonly patienceMs: number;
  /** The driver's, with a time limit. */
  readonly flush: () => Promise<void>;
}

export interface Rule {
  readonly name: string;
  applies(rig: Rig): boolean;
  check(rig: Rig): unknown;
}

export function need(condition: unknown, problem: string): void {
  if (!condition) throw new Error(problem);
}

/** Repeats `check` until it stops throwing. */
export async function waitFor(ms: number, check: () => unknown): Promise<void> {
  const deadline = systemClock.now() + ms;
  for (;;) {
    try {
      await check();
      return;
    } catch (error) {
      if (systemClock.now() > deadline) throw error;
    }
    await sleep(systemClock, 5);
  }
}
