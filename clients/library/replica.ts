import type { Bytes } from '../../shared/wire/bytes.ts';
import type { Dialect } from './dialect.ts';
import type { CommandQueue, Part } from './command-queue.ts';

/** What the server's copy of a thing is made with. */
export interface Blueprint {
  create(dialect: Dialect): Bytes[];
  /** A command for each setting. One is sent only if it differs from the last of that name. */
  settings(dialect: Dialect): Iterable<readonly [name: string, command: Bytes]>;
  destroy(dialect: Dialect): Bytes[];
}

/** Keeps the server's copy of a screen, a widget, a key or a menu item in step with ours. */
export class Replica implements Part {
  private readonly sent = new Map<string, Bytes>();
  private created = false;
  private removal: Promise<boolean> | undefined;

  constructor(
    private readonly outbox: CommandQueue,
    private readonly blueprint: Blueprint,
  ) {}

  get removed(): boolean {
    return this.removal !== undefined;
  }

  update(): Promise<boolean> {
    return this.removed ? Promise.resolve(false) : this.outbox.update(this);
  }

  /** For a new connection, whose server has nothing. */
  restore(): void {
    this.created = false;
    this.sent.clear();
    void this.update();
  }

  remove(): Promise<boolean> {
    return (this.removal ??= this.created ? this.outbox.updateLast(this) : this.outbox.withdraw(this));
  }

  /** The server removes it along with what holds it. */
  removeWithParent(): void {
    this.created = false;
    void this.remove();
  }

  /** The server has changed a setting by itself, to what this command would set. */
  assume(name: string, command: Bytes): void {
    this.sent.set(name, command);
  }

  /** What was refused is tried again with the next change, and not skipped as unchanged. */
  failed(command: Bytes): void {
    if (/^(?:screen_add|widget_add|menu_add_item) /.test(command)) this.created = false;
    for (const [name, sent] of this.sent) if (sent === command || !this.created) this.sent.delete(name);
  }

  commands(dialect: Dialect): Bytes[] {
    const existed = this.created;
    this.created = !this.removed;
    if (this.removed) return existed ? this.blueprint.destroy(dialect) : [];
    const commands = existed ? [] : this.blueprint.create(dialect);
    for (const [name, command] of this.blueprint.settings(dialect)) {
      if (this.sent.get(name) !== command) commands.push(command);
      this.sent.set(name, command);
    }
    return commands;
  }
}

/** `changes` over `current`, but for those that are undefined. */
export function merged<T extends object>(current: T, changes: Partial<T>): T {
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  return { ...current, ...Object.fromEntries(given) };
}
