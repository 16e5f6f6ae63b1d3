import { ConfigError } from '../../shared/errors.ts';
import { LOG_LEVELS } from '../../shared/log/logger.ts';
import { KeyQueue } from '../kit/key-queue.ts';
import type { Keeper, WorkerListener } from './keeper.ts';
import { ModuleLog } from './module-log.ts';
import type { ModuleHost } from './schema.ts';

// The kinds of batch are those of host/worker.c. `begin` is the one byte that a client's text cannot have.
export const BATCH = { begin: '\0', frame: 'F', once: 'O', close: 'C' } as const;
// The server waits 2 s for all devices.
const CLOSE_MS = 1500;

/** What the module said about itself after `init`. */
export interface Description {
  readonly calls: Set<string>;
  readonly values: Map<string, number>;
  info?: string;
}

interface Waiter {
  resolve(): void;
  reject(error: Error): void;
}

const hex = (value: number): string => value.toString(16).padStart(8, '0');

/** The server's end of one run of a module, from `init` to its close or crash. */
export class Worker implements WorkerListener {
  readonly description: Description = { calls: new Set(), values: new Map() };
  readonly keys: KeyQueue;
  private readonly log: ModuleLog;
  /** For `ready`, and then for each batch's `done`. */
  private readonly waiters: Waiter[] = [];
  private state: 'starting' | 'running' | 'closing' = 'starting';
  private failure: string | undefined;
  private end: Error | undefined;
  private onEnd: (() => void) | undefined;

  private readonly handlers: Readonly<Record<string, (rest: string) => void>> = {
    report: (rest) => this.log.add(parseInt(rest), rest.slice(rest.indexOf(' ') + 1)),
    stderr: (rest) => this.log.add(LOG_LEVELS.indexOf('warning'), rest),
    has: (call) => this.description.calls.add(call),
    value: (rest) => {
      const [name = '', value] = rest.split(' ');
      this.description.values.set(name, Number(value));
    },
    info: (text) => (this.description.info = text),
    ready: (id) => {
      this.keeper.send(BATCH.begin + hex(Number(id)));
      this.state = 'running';
      this.log.started();
      this.waiters.shift()?.resolve();
    },
    done: () => this.waiters.shift()?.resolve(),
    key: (name) => {
      if (name !== '') this.keys.press(name);
    },
    failed: (reason) => (this.failure = reason),
  };

  private constructor(
    private readonly keeper: Keeper,
    private readonly host: ModuleHost,
  ) {
    this.keys = new KeyQueue(host);
    this.log = new ModuleLog(host);
  }

  /** Settles when the module's `init` has. */
  static async start(keeper: Keeper, host: ModuleHost): Promise<Worker> {
    const worker = new Worker(keeper, host);
    await Promise.all([worker.answer(), keeper.start(worker)]);
    return worker;
  }

  /** A `frame` is played again at every frame interval until the next one comes. */
  play(kind: 'frame' | 'once', calls: string): Promise<void> {
    if (this.end) return Promise.reject(this.end);
    this.keeper.send(BATCH[kind] + hex(calls.length) + calls);
    return this.answer();
  }

  /** Throws if the worker is gone, and makes sure that its keeper is watching. */
  check(): void {
    if (this.end) throw this.end;
    this.keeper.wake();
  }

  async close(): Promise<void> {
    if (this.end || this.state === 'closing') return;
    this.state = 'closing';
    this.keeper.send(BATCH.close);
    await new Promise<void>((resolve) => {
      const cancel = this.host.clock.after(CLOSE_MS, () => {
        this.keeper.kill(this);
        resolve();
      });
      this.onEnd = () => {
        cancel();
        resolve();
      };
    });
  }

  line(word: string, rest: string): void {
    if (Object.hasOwn(this.handlers, word)) this.handlers[word]?.(rest);
  }

  ended(how: string): void {
    const causes = this.state === 'starting' ? this.log.failed() : '';
    const message = `${this.host.filename} ${this.failure ?? how}${causes && `: ${causes}`}`;
    // No retry can give the module a feature that it was built without.
    const end = causes.includes('unknown ConnectionType')
      ? new ConfigError(
          `${message}. It was built without that type; check the spelling, or build LCDproc with it`,
        )
      : new Error(message);
    this.end = end;
    if (this.state === 'running') this.host.device_lost(end);
    for (const waiter of this.waiters.splice(0)) waiter.reject(end);
    this.onEnd?.();
  }

  private answer(): Promise<void> {
    return new Promise((resolve, reject) => this.waiters.push({ resolve, reject }));
  }
}
