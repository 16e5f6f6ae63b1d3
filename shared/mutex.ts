/** Runs jobs one at a time, in the order in which they were given. */
export class Mutex {
  private last: Promise<unknown> = Promise.resolve();

  /** Settles as `job` does. A failure holds up no later job, and is no error if nobody waits for it. */
  run<T>(job: () => T | Promise<T>): Promise<T> {
    const result = this.last.then(job);
    this.last = result.catch(() => undefined);
    return result;
  }

  /** Settles when the jobs given so far have ended. */
  async idle(): Promise<void> {
    await this.last;
  }
}
