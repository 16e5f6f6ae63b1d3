/** Why a command failed. */
export class CommandError extends Error {
  override readonly name = 'CommandError';

  constructor(
    /** `refused`: the server said `huh?`. `limit`: never sent, as it passes a limit. `away`: there is no server. */
    readonly kind: 'refused' | 'limit' | 'away',
    readonly reason: string,
    /** The start of the command. */
    readonly command: string,
    /** All that the server replied. */
    readonly replies: readonly string[] = [],
  ) {
    super(`${command}: ${reason}`);
  }
}

/** Marks a promise as handled, so that a caller may leave it alone. One who awaits it still gets its error. */
export function ignorable<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => undefined);
  return promise;
}
