import type { Cancel, Clock } from '../../../../shared/clock.ts';
import { formatPlace } from '../../../../shared/config/problem.ts';
import { errorMessage } from '../../../../shared/errors.ts';
import type { Reading, ScreenValue, ValueDefinition, ValueFeed } from './value.ts';

/** More than any display is wide. */
const HISTORY_LENGTH = 256;
/** A source that keeps failing and recovering is logged no more often than this. */
const LOG_AGAIN_AFTER_MS = 3_600_000;
/** A value is due this much early, so that those of one source stay in step. */
const EARLY_SHARE = 0.05;

/** One value and its past. It is undefined while it is not known. */
export class TrackedValue {
  value: ScreenValue | undefined;
  /** The oldest first. */
  readonly history: (ScreenValue | undefined)[] = [];
  readAt = -Infinity;
  readonly watchers = new Set<() => void>();

  constructor(readonly definition: ValueDefinition) {}
}

/** Reads one source for as long as one of its values is watched, and never twice at once. */
export class Poller {
  private readonly values = new Set<TrackedValue>();
  private reading: AbortController | undefined;
  private cancelTimer: Cancel | undefined;
  private readonly failing = new Set<object>();
  private readonly loggedAt = new Map<object, number>();

  constructor(
    private readonly source: ValueFeed,
    private readonly clock: Clock,
    private readonly warn: (message: string) => void,
  ) {}

  watch(tracked: TrackedValue, onReading: () => void): Cancel {
    const watcher = (): void => onReading();
    tracked.watchers.add(watcher);
    this.values.add(tracked);
    this.schedule();
    return () => {
      tracked.watchers.delete(watcher);
      this.schedule();
    };
  }

  /** Ends a reading that is under way. */
  stop(): void {
    this.values.clear();
    this.cancelTimer?.();
    this.reading?.abort();
  }

  private get watched(): TrackedValue[] {
    return [...this.values].filter(({ watchers }) => watchers.size > 0);
  }

  private schedule(): void {
    this.cancelTimer?.();
    const dueTimes = this.watched.map(({ readAt, definition }) => readAt + definition.everyMs);
    if (this.reading || dueTimes.length === 0) return;
    const wait = Math.max(0, Math.min(...dueTimes) - this.clock.now());
    this.cancelTimer = this.clock.after(wait, () => void this.read());
  }

  private async read(): Promise<void> {
    const reading = (this.reading = new AbortController());
    const startedAt = this.clock.now();
    const { watched } = this;
    const timeoutMs = Math.max(...watched.map(({ definition }) => definition.timeoutMs));
    const cancelTimeout = this.clock.after(timeoutMs, () => {
      reading.abort();
      this.deliver(watched, startedAt, new Error(`no answer after ${timeoutMs / 1000} s`));
    });
    const names = watched.map(({ definition }) => definition.name);
    const outcome = await this.source
      .read(names, reading.signal)
      .catch((error: unknown) => new Error(errorMessage(error)));
    cancelTimeout();
    if (!reading.signal.aborted) this.deliver(watched, startedAt, outcome);
    this.reading = undefined;
    this.schedule();
  }

  private deliver(values: readonly TrackedValue[], startedAt: number, outcome: Reading | Error): void {
    const [first] = values;
    if (!first || this.values.size === 0) return;
    if (outcome instanceof Error) this.noteFault(this.source, first, this.source.label, outcome);
    else this.failing.delete(this.source);
    for (const tracked of values) {
      tracked.value = outcome instanceof Error ? undefined : this.pick(tracked, outcome);
      // A value that shares a faster source keeps its own pace in a graph.
      if (startedAt - tracked.readAt < tracked.definition.everyMs * (1 - EARLY_SHARE)) continue;
      tracked.readAt = startedAt;
      if (tracked.history.push(tracked.value) > HISTORY_LENGTH) tracked.history.shift();
    }
    for (const watcher of values.flatMap(({ watchers }) => [...watchers])) watcher();
  }

  private pick(tracked: TrackedValue, reading: Reading): ScreenValue | undefined {
    try {
      const value = reading(tracked.definition.name);
      this.failing.delete(tracked);
      return value;
    } catch (error) {
      this.noteFault(tracked, tracked, `{${tracked.definition.name}}`, error);
      return undefined;
    }
  }

  private noteFault(subject: object, { definition }: TrackedValue, label: string, error: unknown): void {
    if (this.failing.has(subject)) return;
    const now = this.clock.now();
    if (now - (this.loggedAt.get(subject) ?? -Infinity) < LOG_AGAIN_AFTER_MS) return;
    this.failing.add(subject);
    this.loggedAt.set(subject, now);
    this.warn(`${formatPlace(definition.place)}: cannot read ${label}: ${errorMessage(error)}`);
  }
}
