import { AsyncLocalStorage } from 'node:async_hooks';

/** The two ways across the border between the server's code and one driver's. */
export interface DriverBorder {
  /** Runs the driver's code. The timers, streams and promises that it starts count as the driver's too. */
  readonly asDriver: <T>(action: () => T) => T;
  /** Runs the server's code when the driver calls back, so that a fault in it is not blamed on the driver. */
  readonly asServer: <T>(action: () => T) => T;
}

/** Knows which driver started the code that is running, so that an uncaught error can be blamed on it. */
export class CodeOwner<Owner> {
  private readonly storage = new AsyncLocalStorage<Owner | undefined>();

  get current(): Owner | undefined {
    return this.storage.getStore();
  }

  borderOf(owner: () => Owner): DriverBorder {
    return {
      asDriver: (action) => this.storage.run(owner(), action),
      asServer: (action) => this.storage.run(undefined, action),
    };
  }
}
