import type { Cancel, Clock } from '../../../../shared/clock.ts';
import { Poller, TrackedValue } from './poller.ts';
import type { ValueDefinition, ValueFeed } from './value.ts';

/** The present values. Each is read only while something watches it. */
export class ValueStore {
  private readonly values = new Map<string, TrackedValue>();
  private readonly pollers = new Map<ValueFeed, Poller>();

  constructor(definitions: readonly ValueDefinition[], clock: Clock, warn: (message: string) => void) {
    for (const definition of definitions) {
      const { name, source } = definition;
      this.values.set(name, new TrackedValue(definition));
      if (!this.pollers.has(source)) this.pollers.set(source, new Poller(source, clock, warn));
    }
  }

  get(name: string): TrackedValue {
    const tracked = this.values.get(name);
    if (!tracked) throw new Error(`no value is defined as ${name}`);
    return tracked;
  }

  watch(names: readonly string[], onReading: () => void): Cancel {
    const cancels = [...new Set(names)].map((name) => {
      const tracked = this.get(name);
      return this.pollers.get(tracked.definition.source)?.watch(tracked, onReading);
    });
    return () => cancels.forEach((cancel) => cancel?.());
  }

  stop(): void {
    for (const poller of this.pollers.values()) poller.stop();
  }
}
