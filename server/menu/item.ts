import type { Bytes } from '../../shared/wire/bytes.ts';

/** What `prev` and `next` may name besides an item. */
export const STAY = '_none_';
export const CLOSE = '_close_';
export const QUIT = '_quit_';

export const CHECKBOX_STATES = ['off', 'on', 'gray'] as const;
export type CheckboxState = (typeof CHECKBOX_STATES)[number];

export type MenuEvent = 'enter' | 'leave' | 'select' | 'update' | 'plus' | 'minus';

/** Whoever made an item: a client or the server. */
export interface MenuOwner {
  /** The item that a `prev` or `next` of one of its items names. */
  find(id: Bytes): MenuItem | undefined;
  notify(event: MenuEvent, item: MenuItem, value?: string): void;
}

interface Common {
  readonly id: Bytes;
  readonly owner: MenuOwner;
  parent: Item<'menu'> | undefined;
  text: string;
  hidden: boolean;
  prev: Bytes | undefined;
  next: Bytes | undefined;
}

interface Fields {
  menu: {
    readonly children: Set<MenuItem>;
    /** The selection follows its item when others come and go. It is `deleted` until the list is next drawn. */
    selected: MenuItem | 'deleted' | undefined;
    position: number;
    scroll: number;
  };
  action: object;
  checkbox: { value: CheckboxState; allowGray: boolean };
  /** `strings` stays as it came, with tabs between the choices. */
  ring: { value: number; strings: string };
  slider: { value: number; min: number; max: number; step: number; minText: string; maxText: string };
  numeric: { value: number; min: number; max: number };
  alpha: {
    value: string;
    minLength: number;
    maxLength: number;
    passwordChar: string;
    allowCaps: boolean;
    allowNoncaps: boolean;
    allowNumbers: boolean;
    allowedExtra: string;
  };
  ip: { value: string; v6: boolean };
}

export type ItemType = keyof Fields;
export type Item<Type extends ItemType> = {
  [Each in Type]: { readonly type: Each } & Common & Fields[Each];
}[Type];
export type MenuItem = Item<ItemType>;
export type Menu = Item<'menu'>;
/** These are worked in their parent's list, and have no screen of their own. */
export type InlineItem = Item<'action' | 'checkbox' | 'ring'>;
export type OpenableItem = Exclude<MenuItem, InlineItem>;

const DEFAULTS: { [Type in ItemType]: () => Fields[Type] } = {
  menu: () => ({ children: new Set(), selected: undefined, position: 0, scroll: 0 }),
  action: () => ({}),
  checkbox: () => ({ value: 'off', allowGray: false }),
  ring: () => ({ value: 0, strings: '' }),
  slider: () => ({ value: 25, min: 0, max: 100, step: 1, minText: '', maxText: '' }),
  numeric: () => ({ value: 0, min: 0, max: 100 }),
  alpha: () => ({
    value: '',
    minLength: 0,
    maxLength: 10,
    passwordChar: '',
    allowCaps: true,
    allowNoncaps: false,
    allowNumbers: true,
    allowedExtra: '-./',
  }),
  ip: () => ({ value: '192.168.1.245', v6: false }),
};

export function isItemType(name: string): name is ItemType {
  return Object.hasOwn(DEFAULTS, name);
}

export function createItem<Type extends ItemType>(
  type: Type,
  id: Bytes,
  text: string,
  owner: MenuOwner,
): Item<Type> {
  const common: Common = {
    id,
    owner,
    parent: undefined,
    text,
    hidden: false,
    prev: undefined,
    next: undefined,
  };
  return Object.assign({ type }, common, DEFAULTS[type]());
}

export function isInline(item: MenuItem): item is InlineItem {
  return item.type === 'action' || item.type === 'checkbox' || item.type === 'ring';
}

export function attach(item: MenuItem, parent: Menu): void {
  item.parent = parent;
  parent.children.add(item);
}

/** The parent keeps nothing of the item, since its memory is no longer counted. */
export function detach(item: MenuItem): void {
  const { parent } = item;
  parent?.children.delete(item);
  if (parent?.selected === item) parent.selected = 'deleted';
}

/** The item and the menus above it, nearest first. */
export function lineage(item: MenuItem | undefined): MenuItem[] {
  const items: MenuItem[] = [];
  for (let each = item; each; each = each.parent) items.push(each);
  return items;
}

/** The item and everything in it. */
export function subtree(item: MenuItem): MenuItem[] {
  return item.type === 'menu' ? [item, ...[...item.children].flatMap(subtree)] : [item];
}

export function ringChoices(ring: Item<'ring'>): string[] {
  return ring.strings.split('\t');
}

/** An alpha's text as the display may show it. */
export function masked(alpha: Item<'alpha'>, text: string): string {
  return alpha.passwordChar === '' ? text : alpha.passwordChar.repeat([...text].length);
}
