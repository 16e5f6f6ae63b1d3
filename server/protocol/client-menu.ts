import { type Bytes, toBytes } from '../../shared/wire/bytes.ts';
import { MAX_MENU_ITEMS, MAX_NESTING, OVERHEAD, stringBytes, tooMany } from '../limits.ts';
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
import type { ProtocolClient } from './client.ts';

const CLIENT_MENU_ID = '_client_menu_';
// The main menu and the client's own are above every item.
const OUTER_MENUS = 2;

/** A client's part of the menu tree. It exists while it has items. */
export class ClientMenuTree implements MenuOwner {
  readonly root: Menu;
  private readonly items = new Map<Bytes, MenuItem>();
  /** What each field of each item takes of the client's budget. */
  private readonly charges = new Map<MenuItem, Record<string, number>>();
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
    const inLatin1 = this.writesLatin1 || this.client.core.config.server.Encoding === 'latin1';
    const bytes = inLatin1 ? value?.replace(/[^\0-\xff]/gu, '?') : toBytes(value ?? '');
    this.client.send(`menuevent ${event} ${item.id}${value === undefined ? '' : ` ${bytes ?? ''}`}`);
  }

  /** Gives the new item, or the reason to refuse it. */
  add(parent: Menu, id: Bytes, type: ItemType, text: string): MenuItem | string {
    const { client, root } = this;
    const { menus } = client.core;
    if (this.items.size > MAX_MENU_ITEMS) return tooMany('menu items', MAX_MENU_ITEMS);
    if (type === 'menu' && lineage(parent).length - OUTER_MENUS >= MAX_NESTING) {
      return tooMany('nested menus', MAX_NESTING);
    }
    const charge = { id: OVERHEAD.menuItem + id.length, text: stringBytes(text) };
    const refusal = client.budget.charge(charge.id + charge.text);
    if (refusal !== undefined) return refusal;

    if (!client.menu) {
      client.menu = this;
      client.menuOwners.add(this);
      menus.add(root, menus.serverMain);
    }
    const item = createItem(type, id, text, this);
    this.items.set(id, item);
    this.charges.set(item, charge);
    menus.add(item, parent);
    return item;
  }

  /** Charges for the new text of an item's field, or gives the reason to refuse it. */
  hold(item: MenuItem, field: string, text: string): string | undefined {
    const charge = this.charges.get(item) ?? {};
    const refusal = this.client.budget.charge(stringBytes(text) - (charge[field] ?? 0));
    if (refusal === undefined) this.charges.set(item, Object.assign(charge, { [field]: stringBytes(text) }));
    return refusal;
  }

  remove(item: MenuItem): void {
    const { client, root } = this;
    client.core.menus.remove(item);
    for (const each of subtree(item)) {
      this.items.delete(each.id);
      for (const bytes of Object.values(this.charges.get(each) ?? {})) client.budget.refund(bytes);
      this.charges.delete(each);
    }
    if (item === root) {
      client.menu = undefined;
      client.menuOwners.delete(this);
    } else if (root.children.size === 0) {
      this.remove(root);
    }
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
