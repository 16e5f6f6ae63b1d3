import { type Bytes, toBytes } from '../../shared/wire/bytes.ts';
import { MAX_MENU_ITEMS, MAX_NESTING, tooMany } from '../limits.ts';
import {
  type ItemType,
  type Menu,
  type MenuEvent,
  type MenuItem,
  type MenuOwner,
  createItem,
  lineage,
  subtree,
} from '../menu/item.ts';
import { textBytes } from '../screens/text.ts';
import type { ProtocolClient } from './client.ts';
import { type TextField, itemCost } from './memory-cost.ts';
import { withoutEventValue } from './shown-lines.ts';

const CLIENT_MENU_ID = '_client_menu_';
// The main menu and the client's own are above every item.
const OUTER_MENUS = 2;

/** A client's part of the menu tree. It exists while it has items. */
export class ClientMenuTree implements MenuOwner {
  readonly root: Menu;
  private readonly items = new Map<Bytes, MenuItem>();
  /** What each item takes of the client's budget. */
  private readonly charges = new Map<MenuItem, number>();
  private writesLatin1 = false;

  constructor(
    private readonly client: ProtocolClient,
    title: string,
  ) {
    this.root = createItem('menu', CLIENT_MENU_ID, title, this);
    this.items.set(CLIENT_MENU_ID, this.root);
  }

  /** The text that an argument stands for. Values go back in the encoding that the client last used. */
  decode(argument: Bytes): string {
    const text = this.client.text(argument);
    if (/[\x80-\xff]/.test(argument)) this.writesLatin1 = text === argument;
    return text;
  }

  own(id: Bytes): MenuItem | undefined {
    return this.items.get(id);
  }

  /** With `PermissiveGoto`, other clients' items too. */
  find(id: Bytes): MenuItem | undefined {
    return this.own(id) ?? findForeign(this.client, id);
  }

  notify(event: MenuEvent, item: MenuItem, value?: string): void {
    if (event === 'update') this.recount(item);
    const inLatin1 = this.writesLatin1 || this.client.core.config.server.Encoding === 'latin1';
    const bytes = inLatin1 ? value?.replace(/[^\0-\xff]/gu, '?') : toBytes(value ?? '');
    const line = `menuevent ${event} ${item.id}${value === undefined ? '' : ` ${bytes ?? ''}`}`;
    const isPassword = value !== undefined && item.type === 'alpha' && item.passwordChar !== '';
    this.client.send(line, isPassword ? withoutEventValue(event, item.id) : line);
  }

  /** Gives the new item, or the reason to refuse it. */
  add(parent: Menu, id: Bytes, type: ItemType, text: string): MenuItem | string {
    const { client, root } = this;
    const { menus } = client.core;
    if (this.items.size > MAX_MENU_ITEMS) return tooMany('menu items', MAX_MENU_ITEMS);
    if (type === 'menu' && lineage(parent).length - OUTER_MENUS >= MAX_NESTING) {
      return tooMany('nested menus', MAX_NESTING);
    }
    const item = createItem(type, id, text, this);
    // The client's own menu comes with its first item, and keeps its title when the client is renamed.
    const [bytes, rootBytes] = [itemCost(item), client.menu ? 0 : itemCost(root)];
    const refusal = client.budget.charge(bytes + rootBytes);
    if (refusal !== undefined) return refusal;

    if (!client.menu) {
      client.menu = this;
      client.menuOwners.add(this);
      this.charges.set(root, rootBytes);
      menus.add(root, menus.serverMain);
    }
    this.items.set(id, item);
    this.charges.set(item, bytes);
    menus.add(item, parent);
    return item;
  }

  /** Sets one of an item's texts, or gives the reason to refuse it. */
  setText<Target extends MenuItem>(item: Target, field: TextField<Target>, text: string): string | undefined {
    const more = textBytes(text) - textBytes(item[field] as string | undefined);
    const refusal = this.client.budget.charge(more);
    if (refusal !== undefined) return refusal;
    Object.assign(item, { [field]: text });
    this.charges.set(item, this.chargeOf(item) + more);
    return undefined;
  }

  remove(item: MenuItem): void {
    const { client, root } = this;
    client.core.menus.remove(item);
    for (const each of subtree(item)) {
      this.items.delete(each.id);
      client.budget.refund(this.chargeOf(each));
      this.charges.delete(each);
    }
    if (item === root) {
      client.menu = undefined;
      client.menuOwners.delete(this);
    } else if (root.children.size === 0) {
      this.remove(root);
    }
  }

  private chargeOf(item: MenuItem): number {
    return this.charges.get(item) ?? 0;
  }

  /** An editor has changed the item. */
  private recount(item: MenuItem): void {
    const bytes = itemCost(item);
    this.client.budget.chargeAnyway(bytes - this.chargeOf(item));
    this.charges.set(item, bytes);
  }
}

/** Any client's item, or the main menu, if the admin allows clients to open those. */
export function findForeign({ core, menuOwners }: ProtocolClient, id: Bytes): MenuItem | undefined {
  if (!core.config.menu.PermissiveGoto) return undefined;
  if (id === core.menus.serverMain.id) return core.menus.serverMain;
  for (const menu of menuOwners) {
    const item = menu.own(id);
    if (item) return item;
  }
  return undefined;
}
