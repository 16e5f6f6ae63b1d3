import { EventEmitter } from 'node:events';
import type { Bytes } from '../../shared/wire/bytes.ts';
import type { Argument, Dialect } from './dialect.ts';
import {
  FIRST_VALUES,
  type MenuItemType,
  type MenuItemValues,
  type MenuValue,
  valueInEffect,
  wireOptions,
} from './menu-types.ts';
import { type CommandQueue, type Part, allDelivered } from './command-queue.ts';
import { Replica, merged } from './replica.ts';

/** Where the menu goes: to an item, up a level (`close`), out (`quit`), or nowhere. */
export type MenuTarget = { readonly id: string } | 'close' | 'quit' | 'none';

export type MenuItemOptions<T extends MenuItemType> = MenuItemValues[T] & {
  readonly text: string;
  readonly hidden?: boolean;
  /** After an action is chosen or an edit is confirmed. A menu has none. */
  readonly next?: MenuTarget;
  /** After the menu key. */
  readonly prev?: MenuTarget;
};

export interface MenuEvents<Value = undefined> {
  /** A menu or an editor opened. */
  enter: [];
  leave: [];
  /** An action was chosen. */
  select: [];
  change: [value: Value];
}

export interface MenuItem<T extends MenuItemType = MenuItemType> extends EventEmitter<
  MenuEvents<MenuValue<T>>
> {
  readonly id: string;
  readonly type: T;
  /** As it was last set, by the program or with the keys. */
  readonly value: MenuValue<T>;
  set(changes: Partial<MenuItemOptions<T>>): Promise<boolean>;
  /** Opens the server's menu at this item. */
  open(): Promise<boolean>;
  remove(): Promise<boolean>;
}

export interface MenuHolder {
  add(type: 'menu', options: MenuItemOptions<'menu'>): Menu;
  add<T extends MenuItemType>(type: T, options: MenuItemOptions<T>): MenuItem<T>;
  /** Makes this what the menu key opens, or with `false` gives that back to the server's menu. */
  setMain(main?: boolean): Promise<boolean>;
}

export interface Menu extends MenuItem<'menu'>, MenuHolder {}

/** The client's own menu. It has the client's name, and is in the server's menu while it has items. */
export interface ClientMenu extends EventEmitter<MenuEvents>, MenuHolder {
  open(): Promise<boolean>;
}

const ROOT_ID = '_client_menu_';
const LINKS = ['prev', 'next'] as const;

/** All the menu items of one client. */
export class MenuTree {
  /** In the order of their making, so a menu comes before its items. */
  readonly items = new Map<string, LiveMenuItem>();
  readonly root: LiveMenuItem<'menu'>;
  private main: LiveMenuItem | undefined;
  private destination: LiveMenuItem | undefined;
  private readonly mainPart: Part = {
    commands: (dialect) => [dialect.line('menu_set_main', this.main?.exists ? this.main.wireId : '_main_')],
  };
  private readonly gotoPart: Part = {
    commands: (dialect) =>
      this.destination?.exists ? [dialect.line('menu_goto', this.destination.wireId)] : [],
  };

  constructor(readonly outbox: CommandQueue) {
    this.root = new LiveMenuItem(this, undefined, 'menu', { text: '' });
  }

  open(item: LiveMenuItem): Promise<boolean> {
    this.destination = item;
    return this.outbox.updateLast(this.gotoPart);
  }

  setMain(item: LiveMenuItem, main: boolean): Promise<boolean> {
    if (!main && this.main !== item) return this.outbox.flush();
    this.main = main ? item : undefined;
    return this.outbox.updateLast(this.mainPart);
  }

  register(item: LiveMenuItem): void {
    this.items.set(item.id, item);
    void item.set({});
    // The server makes the client's own menu anew with its first item.
    if (this.main === this.root && this.items.size === 1) void this.outbox.updateLast(this.mainPart);
  }

  forget(item: LiveMenuItem): void {
    this.items.delete(item.id);
    if (this.main === item) void this.setMain(item, false);
  }

  restore(): void {
    for (const item of this.items.values()) item.restore();
    for (const item of this.items.values()) item.restoreLinks();
    if (this.main) void this.outbox.updateLast(this.mainPart);
  }

  /** Takes what follows `menuevent` in the server's line. */
  dispatch(text: string): void {
    const [, event = '', id = '', value = ''] = /^(\S+) (\S+)(?: (.*))?$/s.exec(text) ?? [];
    (id === ROOT_ID ? this.root : this.items.get(id))?.receive(event, value);
  }
}

export class LiveMenuItem<T extends MenuItemType = MenuItemType> extends EventEmitter<MenuEvents<unknown>> {
  readonly id: string;
  private readonly children = new Set<LiveMenuItem>();
  private readonly replica: Replica;
  // Apart from the other options, because they may name an item that is made later.
  private readonly links: Replica;

  constructor(
    private readonly tree: MenuTree,
    private readonly parent: LiveMenuItem | undefined,
    readonly type: T,
    private options: MenuItemOptions<T>,
  ) {
    super();
    if (!Object.hasOwn(FIRST_VALUES, type)) throw new TypeError(`there is no menu item type "${type}"`);
    const id = (this.id = parent ? tree.outbox.newId('m') : ROOT_ID);
    this.replica = new Replica(tree.outbox, {
      // The text goes as an option: in its own place, one that starts with a dash would be taken for one.
      create: (dialect) => [dialect.line('menu_add_item', parent?.wireId ?? '', id, type)],
      settings: (dialect) =>
        wireOptions({ ...this.options, value: this.value }).map(([option, value]) => [
          option,
          this.setting(dialect, option, value),
        ]),
      // The parent is optional by the protocol, but LCDproc 0.5.9 crashes later if it is not the true one.
      destroy: (dialect) => [dialect.line('menu_del_item', parent?.wireId ?? '', id)],
    });
    this.links = new Replica(tree.outbox, {
      create: () => [],
      settings: (dialect) => this.linkSettings(dialect),
      destroy: () => [],
    });
    if (!parent) return;
    if (parent.replica.removed) {
      this.removeWithParent();
      return;
    }
    parent.children.add(this);
    tree.register(this);
  }

  /** The client's own menu has no id in a command. */
  get wireId(): string {
    return this.parent ? this.id : '';
  }

  /** The server has the client's own menu only while it has items. */
  get exists(): boolean {
    return this.parent ? !this.replica.removed : this.children.size > 0;
  }

  get value(): MenuValue<T> {
    return valueInEffect(this.type, this.options) as MenuValue<T>;
  }

  add<C extends MenuItemType>(type: C, options: MenuItemOptions<C>): LiveMenuItem<C> {
    if (this.type !== 'menu') throw new TypeError(`a ${this.type} cannot hold items; a menu can`);
    return new LiveMenuItem(this.tree, this, type, options);
  }

  set(changes: Partial<MenuItemOptions<T>>): Promise<boolean> {
    this.options = merged(this.options, changes);
    const delivery = this.replica.update();
    if (this.replica.removed || !this.hasLinks) return delivery;
    return allDelivered([delivery, this.tree.outbox.updateLast(this.links)]);
  }

  open(): Promise<boolean> {
    return this.exists ? this.tree.open(this) : Promise.resolve(false);
  }

  setMain(main = true): Promise<boolean> {
    return this.replica.removed ? Promise.resolve(false) : this.tree.setMain(this, main);
  }

  remove(): Promise<boolean> {
    this.parent?.children.delete(this);
    this.tree.forget(this);
    for (const child of this.children) child.removeWithParent();
    this.links.removeWithParent();
    return this.replica.remove();
  }

  restore(): void {
    this.replica.restore();
  }

  restoreLinks(): void {
    if (this.hasLinks) this.links.restore();
  }

  receive(event: string, text: string): void {
    if (event === 'enter' || event === 'leave' || event === 'select') this.emit(event);
    if (event !== 'update' && event !== 'plus' && event !== 'minus') return;
    const value = typeof FIRST_VALUES[this.type] === 'number' ? Number(text) : text;
    this.options = Object.assign({}, this.options, { value });
    const { dialect } = this.tree.outbox;
    if (dialect) this.replica.assume('-value', this.setting(dialect, '-value', value));
    this.emit('change', value);
  }

  private get hasLinks(): boolean {
    return LINKS.some((link) => this.options[link] !== undefined);
  }

  private removeWithParent(): void {
    this.replica.removeWithParent();
    void this.remove();
  }

  private setting(dialect: Dialect, option: string, value: Argument): Bytes {
    return dialect.line('menu_set_item', '', this.id, option, value);
  }

  private linkSettings(dialect: Dialect): [string, Bytes][] {
    return LINKS.flatMap((link): [string, Bytes][] => {
      const target: MenuTarget | undefined = this.options[link];
      if (target === undefined) return [];
      const id =
        typeof target === 'string' ? `_${target}_` : (this.tree.items.get(target.id)?.id ?? '_close_');
      return [[link, this.setting(dialect, `-${link}`, id)]];
    });
  }
}
