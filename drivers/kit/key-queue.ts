import type { DriverHost, InputCalls } from '../../shared/driver-api.ts';

const LONGEST_QUEUE = 1024;

/** Keys on their way to the server. Spread `calls` into the driver. */
export class KeyQueue {
  private readonly keys: string[] = [];
  readonly calls: Required<InputCalls> = { signals_keys: true, get_key: () => this.keys.shift() };

  constructor(private readonly host: Pick<DriverHost, 'key_ready'>) {}

  press(key: string): void {
    if (this.keys.length < LONGEST_QUEUE) this.keys.push(key);
    this.host.key_ready();
  }
}
