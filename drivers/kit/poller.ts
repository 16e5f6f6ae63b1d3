import type { EventEmitter } from 'node:events';

/**
 * serialport's poller calls JavaScript without telling Node. Node 26 then leaves the promises and ticks
 * that follow from an event waiting until something else happens, so make something happen.
 */
export function wakeNodeAfterEvents(poller: Pick<EventEmitter, 'on'>): void {
  for (const event of ['readable', 'writable', 'disconnect'])
    poller.on(event, () => setImmediate(() => undefined));
}
