import type { Size } from '../../shared/config/schema.ts';
import { clamp, modulo } from '../../shared/numbers.ts';
import { toText } from '../screens/text.ts';
import { type Widget, iconWidget, reshape } from '../screens/widget.ts';
import { CHECKBOX_STATES, type Menu, type MenuItem, isInline, ringChoices } from './item.ts';
import type { KeyPress, MenuKeys } from './keys.ts';
import { rowWidgets } from './list-row.ts';
import type { Move, MenuPage, PageView } from './page.ts';

const shownItems = (menu: Menu): MenuItem[] => [...menu.children].filter((item) => !item.hidden);

/** Selects `item`, on the second row; without one, the top of the list. */
export function placeSelection(menu: Menu, item?: MenuItem): void {
  menu.selected = item;
  menu.position = menu.scroll = item ? Math.max(0, shownItems(menu).indexOf(item)) : 0;
}

function stepValue(item: MenuItem | undefined, by: 1 | -1): void {
  if (item?.type === 'checkbox') {
    const states = item.allowGray ? CHECKBOX_STATES.length : 2;
    item.value = CHECKBOX_STATES[modulo(CHECKBOX_STATES.indexOf(item.value) + by, states)] ?? 'off';
  } else if (item?.type === 'ring') {
    item.value = modulo(item.value + by, ringChoices(item).length);
  } else {
    return;
  }
  item.owner.notify('update', item, String(item.value));
}

function enter(item: MenuItem, keys: MenuKeys): Move | undefined {
  if (!isInline(item)) return { to: 'item', item };
  if (item.type === 'action') item.owner.notify('select', item);
  // With three keys, nothing else could change an item that has a `next`.
  else if (item.next === undefined || !(keys.has('left') || keys.has('right'))) stepValue(item, 1);
  return item.next === undefined ? undefined : { to: 'next', item };
}

/** An open menu: its title, and below it a row for each item. */
export class ListPage implements MenuPage {
  private readonly title: Widget = { shape: undefined };

  constructor(
    private readonly menu: Menu,
    private readonly size: Size,
  ) {}

  press({ role }: KeyPress, keys: MenuKeys): Move | undefined {
    const { menu } = this;
    const seen = menu.selected;
    const items = this.findSelection();
    const item = items[menu.position];
    // An item that went away before the display could show it must not hand the key to its neighbour.
    const chosen = seen === undefined || seen === item ? item : undefined;
    switch (role) {
      case 'menu':
        return { to: 'prev', item: item && isInline(item) && item.prev !== undefined ? item : menu };
      case 'enter':
        return chosen && enter(chosen, keys);
      case 'up':
      case 'down':
        this.moveSelection(items, role === 'up' ? -1 : 1);
        break;
      case 'left':
        stepValue(chosen, -1);
        break;
      case 'right':
        if (chosen?.type === 'menu') return { to: 'item', item: chosen };
        stepValue(chosen, 1);
    }
    return undefined;
  }

  view(): PageView {
    const { menu } = this;
    const { width, height } = this.size;
    const items = this.findSelection();
    const { scroll } = menu;
    const rowOf = (position: number): number => position + 2 - scroll;
    reshape(this.title, { type: 'title', text: toText(menu.text) });

    const widgets = scroll === 0 ? [this.title] : [];
    const first = Math.max(0, scroll - 1);
    items.slice(first, scroll + height - 1).forEach((item, index) => {
      widgets.push(...rowWidgets(item, rowOf(first + index), width));
    });
    if (items.length > 0) widgets.push(iconWidget(1, rowOf(menu.position), 'SELECTOR_AT_LEFT'));
    if (scroll > 0) widgets.push(iconWidget(width, 1, 'ARROW_UP'));
    if (rowOf(items.length - 1) > height) widgets.push(iconWidget(width, height, 'ARROW_DOWN'));
    return { widgets };
  }

  /** The owner may have added, hidden or deleted items since the last look. */
  private findSelection(): MenuItem[] {
    const { menu } = this;
    const items = shownItems(menu);
    const index = typeof menu.selected === 'object' ? items.indexOf(menu.selected) : -1;
    this.select(items, index >= 0 ? index : clamp(menu.position, 0, items.length - 1));
    return items;
  }

  private moveSelection(items: MenuItem[], by: 1 | -1): void {
    const { menu } = this;
    if (items.length === 0) return;
    const position = modulo(menu.position + by, items.length);
    if (position !== menu.position + by) menu.scroll = 0;
    this.select(items, position);
  }

  private select(items: MenuItem[], position: number): void {
    const { menu } = this;
    menu.position = position;
    menu.selected = items[position];
    menu.scroll = items.length === 0 ? 0 : clamp(menu.scroll, position + 2 - this.size.height, position + 1);
  }
}
