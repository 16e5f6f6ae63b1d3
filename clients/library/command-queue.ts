import type { Bytes } from '../../shared/wire/bytes.ts';
import type { Dialect } from './dialect.ts';
import { CommandError, ignorable } from './errors.ts';
import type { ReplyHandler, ServerSession } from './session.ts';

/** Something that the server should have a copy of. */
export interface Part {
  /** The commands that bring the server's copy up to date. They then count as sent. */
  commands(dialect: Dialect): Bytes[];
  /** One of them failed. */
  failed?(command: Bytes): void;
  /** Each reply, as it comes. */
  heard?(reply: string): void;
}

/** One round of a part's commands, from the change that called for it to the last reply. */
class Delivery {
  resolve!: (delivered: boolean) => void;
  reject!: (error: CommandError) => void;
  readonly promise = ignorable(
    new Promise<boolean>((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    }),
  );
}

const EXCERPT_LENGTH = 60;

export function excerpt(command: string): string {
  return command.length > EXCERPT_LENGTH ? `${command.slice(0, EXCERPT_LENGTH)}...` : command;
}

/**
 * Holds the parts that have changed, not their commands. Those are made when the server is ready for more,
 * so a slow server gets the newest state, and memory does not grow with the number of changes.
 */
export class CommandQueue {
  private readonly changed = new Map<Part, Delivery>();
  private readonly underWay = new Map<Part, Delivery>();
  private link: { session: ServerSession; dialect: Dialect } | undefined;
  private scheduled = false;
  private lastId = 0;

  constructor(private readonly onFailure: (error: CommandError) => void) {}

  get dialect(): Dialect | undefined {
    return this.link?.dialect;
  }

  get length(): number {
    return this.changed.size;
  }

  /** Ids are never used twice, so a late event cannot reach the wrong item. */
  newId(prefix: string): string {
    return `${prefix}${++this.lastId}`;
  }

  attach(session: ServerSession, dialect: Dialect): void {
    this.link = { session, dialect };
  }

  detach(): void {
    this.link = undefined;
    for (const delivery of [...this.underWay.values(), ...this.changed.values()]) delivery.resolve(false);
    this.underWay.clear();
    this.changed.clear();
  }

  /** Resolves to true once the server has the part as it is now, or to false if there is no server. */
  update(part: Part): Promise<boolean> {
    if (!this.link) return Promise.resolve(false);
    const delivery = this.changed.get(part) ?? new Delivery();
    this.changed.set(part, delivery);
    if (!this.scheduled) {
      this.scheduled = true;
      // What is changed in one turn of the event loop goes out, and is drawn, together.
      setImmediate(() => {
        this.scheduled = false;
        this.send();
      });
    }
    return delivery.promise;
  }

  /** Like `update`, for a part that refers to others: it goes after all that is waiting now. */
  updateLast(part: Part): Promise<boolean> {
    const delivery = this.changed.get(part);
    if (delivery && this.changed.delete(part)) this.changed.set(part, delivery);
    return this.update(part);
  }

  /** Forgets a change that no longer matters. */
  withdraw(part: Part): Promise<boolean> {
    this.changed.get(part)?.resolve(true);
    this.changed.delete(part);
    return Promise.resolve(this.link !== undefined);
  }

  /** Waits for all changes so far. */
  flush(): Promise<boolean> {
    if (!this.link) return Promise.resolve(false);
    return allDelivered([...this.underWay.values(), ...this.changed.values()].map(({ promise }) => promise));
  }

  send(): void {
    if (!this.link || this.link.session.busy) return;
    const { session, dialect } = this.link;
    const round = [...this.changed];
    this.changed.clear();
    for (const [part, delivery] of round) this.deliver(part, delivery, session, dialect);
    session.write();
  }

  private deliver(part: Part, delivery: Delivery, session: ServerSession, dialect: Dialect): void {
    let failure: CommandError | undefined;
    const fail = (line: Bytes, error: CommandError): void => {
      failure ??= error;
      part.failed?.(line);
      // Later, so that a listener cannot change what is being sent.
      queueMicrotask(() => this.onFailure(error));
    };
    const finish = (): void => {
      this.underWay.delete(part);
      if (failure) delivery.reject(failure);
      else delivery.resolve(true);
    };

    let open = 0;
    for (const line of part.commands(dialect)) {
      if (line.length > dialect.maxLineBytes) {
        const reason = `it has ${line.length} bytes, and this server takes ${dialect.maxLineBytes}`;
        fail(line, new CommandError('limit', reason, excerpt(dialect.decode(line))));
        continue;
      }
      open++;
      const answered: ReplyHandler = (bytes) => {
        if (!bytes) return;
        const replies = bytes.map((reply) => dialect.decode(reply));
        const reasons = replies.filter((reply) => reply.startsWith('huh?')).map((reply) => reply.slice(5));
        if (reasons.length > 0) {
          fail(line, new CommandError('refused', reasons.join('; '), excerpt(dialect.decode(line)), replies));
        }
        if (--open === 0) finish();
      };
      session.request(line, answered, part.heard && ((reply) => part.heard?.(dialect.decode(reply))));
    }
    if (open === 0) finish();
    else this.underWay.set(part, delivery);
  }
}

/** Waits for all, also past one that fails, and then gives the first failure. */
export function allDelivered(deliveries: readonly Promise<boolean>[]): Promise<boolean> {
  return ignorable(
    Promise.allSettled(deliveries)
      .then(() => Promise.all(deliveries))
      .then((results) => results.every(Boolean)),
  );
}
