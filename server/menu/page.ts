import type { Widget } from '../screens/widget.ts';
import type { MenuItem } from './item.ts';
import type { KeyPress, MenuKeys } from './keys.ts';

/** Where a key takes the user: into an item, or along its `prev` or `next`. */
export interface Move {
  readonly to: 'item' | 'prev' | 'next';
  readonly item: MenuItem;
}

export interface PageView {
  readonly widgets: Widget[];
  readonly cursor?: { readonly x: number; readonly y: number };
}

/** An open menu or editor. */
export interface MenuPage {
  press(key: KeyPress, keys: MenuKeys): Move | undefined;
  view(): PageView;
}
