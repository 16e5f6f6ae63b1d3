/** Stops a timer. Calling it after the timer fired does nothing. */
export type Cancel = () => void;

/** Time as a dependency, so that tests can pass in their own. */
export interface Clock {
  /** Milliseconds from an arbitrary start. Setting the wall clock does not move it. */
  now(): number;
  after(ms: number, action: () => void): Cancel;
}

// setTimeout takes anything larger as 1 ms. Newer Nodes also print a warning for a negative time.
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export const systemClock: Clock = {
  now: () => performance.now(),
  after(ms, action) {
    const timer = setTimeout(action, Math.max(0, Math.min(Math.ceil(ms), LONGEST_TIMER_MS)));
    return () => clearTimeout(timer);
  },
};

export function sleep(clock: Clock, ms: number): Promise<void> {
  return new Promise((resolve) => clock.after(ms, resolve));
}

/** Settles as `work` does, or rejects with `message` once `ms` have passed. */
export function withTimeout<T>(clock: Clock, ms: number, message: string, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const cancel = clock.after(ms, () => reject(new Error(message)));
    work.finally(cancel).then(resolve, reject);
  });
}
