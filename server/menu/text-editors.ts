import { leadingInteger, modulo } from '../../shared/numbers.ts';
import { type Item, masked } from './item.ts';
import { type EditorError, LineEditor } from './line-editor.ts';

/** The cell that ends the text. What follows it is hidden, but kept. */
const END = '';
const DIGITS = '0123456789';
const CAPITALS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';

/** Edits text of any length, one character of an alphabet at a time. */
abstract class TextEditor<Edited extends Item<'numeric' | 'alpha'>> extends LineEditor<Edited> {
  protected abstract alphabet(): string[];
  protected abstract longest(): number;

  protected text(): string {
    const end = this.cells.indexOf(END);
    return (end < 0 ? this.cells : this.cells.slice(0, end)).join('');
  }

  protected shownText(): string {
    return this.text();
  }

  protected cycle(by: 1 | -1): void {
    const wheel = [END, ...this.alphabet()];
    const index = wheel.indexOf(this.cells[this.cursor] ?? END);
    // A character that the owner set but does not allow turns into the end.
    this.cells[this.cursor] = index < 0 ? END : (wheel[modulo(index + by, wheel.length)] ?? END);
  }

  protected type(character: string): boolean {
    const allowed = this.alphabet().includes(character);
    if (allowed) this.cells[this.cursor] = character;
    return allowed;
  }

  protected atEnd(): boolean {
    return (this.cells[this.cursor] ?? END) === END;
  }

  protected override isFull(): boolean {
    return this.cursor >= this.longest();
  }

  protected moveRight(pastLast: boolean): void {
    if (!this.atEnd() && (pastLast || this.cursor + 1 < this.longest())) this.cursor++;
  }
}

export class NumericEditor extends TextEditor<Item<'numeric'>> {
  protected savedCells(): string[] {
    const { value, min } = this.item;
    return [...(min < 0 && value >= 0 ? `+${value}` : String(value))];
  }

  protected alphabet(): string[] {
    return Array.from(this.onSign() ? '+-' : DIGITS);
  }

  protected longest(): number {
    const { min, max } = this.item;
    const digits = String(Math.max(Math.abs(min), Math.abs(max))).length;
    return min < 0 ? digits + 1 : digits;
  }

  /** As in LCDproc, Right can go past the last digit. */
  protected override moveRight(): void {
    super.moveRight(true);
  }

  protected override cycle(by: 1 | -1): void {
    if (this.onSign()) this.cells[0] = this.cells[0] === '-' ? '+' : '-';
    else super.cycle(by);
  }

  protected save(): EditorError | undefined {
    const text = this.text();
    const value = leadingInteger(text);
    const overflows = Math.abs(Number(text)) > Math.abs(value);
    if (!/\d/.test(text) || overflows || value < this.item.min || value > this.item.max)
      return 'Out of range';
    this.item.value = value;
    return undefined;
  }

  private onSign(): boolean {
    return this.cursor === 0 && this.item.min < 0;
  }
}

export class AlphaEditor extends TextEditor<Item<'alpha'>> {
  protected savedCells(): string[] {
    return [...this.item.value];
  }

  protected alphabet(): string[] {
    const { allowCaps, allowNoncaps, allowNumbers, allowedExtra } = this.item;
    const groups = [allowCaps && CAPITALS, allowNoncaps && CAPITALS.toLowerCase(), allowNumbers && DIGITS];
    // A character that came twice would cut the wheel short.
    return [...new Set(groups.filter(Boolean).join('') + allowedExtra)];
  }

  protected longest(): number {
    return this.item.maxLength;
  }

  protected override shownText(): string {
    return masked(this.item, this.text());
  }

  protected save(): EditorError | undefined {
    const text = this.text();
    const { length } = [...text];
    if (length < this.item.minLength) return 'Too short';
    if (length > this.item.maxLength) return 'Too long';
    this.item.value = text;
    return undefined;
  }
}
