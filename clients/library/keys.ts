import type { Bytes } from '../../shared/wire/bytes.ts';
import type { Dialect } from './dialect.ts';
import type { CommandQueue, Part } from './command-queue.ts';

type Reservation = '-shared' | '-exclusively';

/** One key, which the client itself and any of its screens may want. */
class Key implements Part {
  reservation: Reservation | undefined;
  readonly screens = new Set<string>();
  private sentReservation: Reservation | undefined;
  private sentScreens = new Set<string>();

  constructor(
    private readonly name: string,
    private readonly onUnused: () => void,
  ) {}

  /** A screen's keys go with it. */
  forgetScreen(id: string): boolean {
    this.sentScreens.delete(id);
    return this.screens.delete(id);
  }

  forgetServer(): void {
    this.sentReservation = undefined;
    this.sentScreens.clear();
  }

  failed(command: Bytes): void {
    const [name, screenId = ''] = command.split(' ');
    if (name === 'client_add_key') this.sentReservation = undefined;
    if (name === 'key_add') this.sentScreens.delete(screenId);
  }

  commands(dialect: Dialect): Bytes[] {
    // LCDproc 0.5.9 has no keys for one screen. A shared key comes close: it goes to the client on show.
    const screens = new Set(dialect.legacy ? [] : this.screens);
    const reservation = this.reservation ?? (dialect.legacy && this.screens.size > 0 ? '-shared' : undefined);
    const commands: string[][] = [];
    if (reservation !== this.sentReservation) {
      if (this.sentReservation) commands.push(['client_del_key']);
      if (reservation) commands.push(['client_add_key', reservation]);
    }
    for (const id of this.sentScreens) if (!screens.has(id)) commands.push(['key_del', id]);
    for (const id of screens) if (!this.sentScreens.has(id)) commands.push(['key_add', id]);
    this.sentReservation = reservation;
    this.sentScreens = screens;
    if (!this.reservation && this.screens.size === 0) this.onUnused();
    return commands.map((command) => dialect.line(...command, this.name));
  }
}

/** The keys that a client has asked for. */
export class Keys {
  private readonly keys = new Map<string, Key>();

  constructor(private readonly outbox: CommandQueue) {}

  reserve(name: string, reservation: Reservation | undefined): Promise<boolean> {
    return this.change(name, (key) => (key.reservation = reservation));
  }

  addTo(screenId: string, name: string): Promise<boolean> {
    return this.change(name, (key) => key.screens.add(screenId));
  }

  removeFrom(screenId: string, name: string): Promise<boolean> {
    return this.change(name, (key) => key.screens.delete(screenId));
  }

  forgetScreen(screenId: string): void {
    for (const key of this.keys.values()) if (key.forgetScreen(screenId)) void this.outbox.updateLast(key);
  }

  /** Who gets what follows `key` in the server's line. A name may have blanks in it. */
  route(text: string, screenOnShow: string | undefined): { name: string; screenId?: string } {
    const [, name = '', screenId = ''] = /^(.*) (\S+)$/s.exec(text) ?? [];
    if (this.keys.get(name)?.screens.has(screenId)) return { name, screenId };
    const wanted = screenOnShow !== undefined && this.keys.get(text)?.screens.has(screenOnShow);
    return { name: text, screenId: wanted ? screenOnShow : undefined };
  }

  isReserved(name: string): boolean {
    return this.keys.get(name)?.reservation !== undefined;
  }

  restore(): void {
    for (const key of this.keys.values()) {
      key.forgetServer();
      void this.outbox.updateLast(key);
    }
  }

  private change(name: string, edit: (key: Key) => void): Promise<boolean> {
    const key = this.keys.get(name) ?? new Key(name, () => this.keys.delete(name));
    this.keys.set(name, key);
    edit(key);
    return this.outbox.updateLast(key);
  }
}
