import type { Size } from '../../shared/config/schema.ts';
import { clamp } from '../../shared/numbers.ts';
import { stringWidget } from '../screens/widget.ts';
import type { Item } from './item.ts';
import type { KeyPress, MenuKeys } from './keys.ts';
import type { Move, MenuPage, PageView } from './page.ts';

export type EditorError = 'Out of range' | 'Too long' | 'Too short' | 'Invalid Address';

/** What the numeric, alpha and IP editors share: a line of characters, a cursor on it, and their keys. */
export abstract class LineEditor<Edited extends Item<'numeric' | 'alpha' | 'ip'>> implements MenuPage {
  protected cells: string[];
  protected cursor = 0;
  private scroll = 0;
  private error: EditorError | undefined;

  constructor(
    protected readonly item: Edited,
    private readonly size: Size,
  ) {
    this.cells = this.savedCells();
  }

  /** The item's value, as it is edited. */
  protected abstract savedCells(): string[];
  protected abstract shownText(): string;
  protected abstract cycle(by: 1 | -1): void;
  /** Puts a character under the cursor, if it may stand there. */
  protected abstract type(character: string): boolean;
  /** Whether Enter confirms here when there is no key for moving right. */
  protected abstract atEnd(): boolean;
  /** The key for moving right stops at the last character that the item can hold; typing and Enter go past it. */
  protected abstract moveRight(pastLast: boolean): void;
  /** Stores the edit in the item, unless something is wrong with it. */
  protected abstract save(): EditorError | undefined;

  /** Whether the cursor is where no character may go. */
  protected isFull(): boolean {
    return false;
  }

  protected moveLeft(): void {
    this.cursor = Math.max(0, this.cursor - 1);
  }

  press({ role, name }: KeyPress, keys: MenuKeys): Move | undefined {
    const { item } = this;
    this.error = undefined;
    if (role === 'menu') {
      if (this.cursor === 0) return { to: 'prev', item };
      this.cells = this.savedCells();
      this.cursor = 0;
    } else if (role === 'enter' && (keys.has('right') || this.atEnd())) {
      this.error = this.save();
      if (!this.error) {
        item.owner.notify('update', item, String(item.value));
        return { to: 'next', item };
      }
    } else if (role === 'left') {
      this.moveLeft();
    } else if (role === 'right' || role === 'enter') {
      this.moveRight(role === 'enter');
    } else if (this.isFull()) {
      this.error = 'Too long';
    } else if (role !== undefined) {
      this.cycle(role === 'up' ? 1 : -1);
    } else if (this.type(name)) {
      this.moveRight(true);
    }
    if (this.error === 'Out of range' || this.error === 'Too long') this.cursor = 0;
    // The last column is the furthest that the cursor may go.
    this.scroll = clamp(this.scroll, this.cursor - (this.size.width - 2), this.cursor);
    return undefined;
  }

  view(): PageView {
    const { height } = this.size;
    const y = Math.floor(height / 2) + 1;
    const widgets = [stringWidget(2, y, [...this.shownText()].slice(this.scroll).join(''))];
    if (height > 1) widgets.push(stringWidget(1, 1, this.item.text));
    if (height > 2 && this.error) widgets.push(stringWidget(1, height, this.error));
    return { widgets, cursor: { x: 2 + this.cursor - this.scroll, y } };
  }
}
