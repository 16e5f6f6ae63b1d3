import type { Item } from './item.ts';
import { type EditorError, LineEditor } from './line-editor.ts';

const V4 = { groups: 4, digits: 3, base: 10, max: 255, separator: '.', group: /^\d{1,3}$/ };
const V6 = { groups: 8, digits: 4, base: 16, max: 0xffff, separator: ':', group: /^[\da-f]{1,4}$/i };
type Family = typeof V4;

/** The groups of an address. One that cannot be read is all zeros. */
function readGroups(address: string, family: Family): number[] {
  const split = (part: string): string[] => (part === '' ? [] : part.split(family.separator));
  const [head = [], tail, extra] = address.split('::').map(split);
  const omitted = tail && family === V6 ? Math.max(0, family.groups - head.length - tail.length) : 0;
  const groups = [...head, ...new Array<string>(omitted).fill('0'), ...(tail ?? [])];
  const values = groups.map((group) => (family.group.test(group) ? parseInt(group, family.base) : Infinity));
  const valid = !extra && values.length === family.groups && values.every((value) => value <= family.max);
  return valid ? values : new Array<number>(family.groups).fill(0);
}

const padded = (value: number, { base, digits }: Family): string =>
  value.toString(base).padStart(digits, '0');

export class IpEditor extends LineEditor<Item<'ip'>> {
  private get family(): Family {
    return this.item.v6 ? V6 : V4;
  }

  protected savedCells(): string[] {
    const { family } = this;
    const groups = readGroups(this.item.value, family).map((value) => padded(value, family));
    return [...groups.join(family.separator)];
  }

  protected shownText(): string {
    return this.cells.join('');
  }

  protected cycle(by: 1 | -1): void {
    const { family } = this;
    const place = this.cursor % (family.digits + 1);
    const start = this.cursor - place;
    const group = parseInt(this.cells.slice(start, start + family.digits).join(''), family.base);
    const value = group + by * family.base ** (family.digits - 1 - place);
    const wrapped = value < 0 ? family.max : by > 0 && value > family.max ? 0 : value;
    this.cells.splice(start, family.digits, ...padded(wrapped, family));
  }

  protected type(character: string): boolean {
    const allowed = character.length === 1 && this.family.group.test(character);
    if (allowed) this.cells[this.cursor] = character.toLowerCase();
    return allowed;
  }

  protected atEnd(): boolean {
    return this.cursor === this.cells.length - 1;
  }

  protected moveRight(): void {
    if (!this.atEnd()) this.cursor += this.cells[this.cursor + 1] === this.family.separator ? 2 : 1;
  }

  protected override moveLeft(): void {
    if (this.cursor > 0) this.cursor -= this.cells[this.cursor - 1] === this.family.separator ? 2 : 1;
  }

  protected save(): EditorError | undefined {
    const { separator, base, max } = this.family;
    const groups = this.shownText()
      .split(separator)
      .map((group) => parseInt(group, base));
    if (groups.some((value) => value > max)) return 'Invalid Address';
    this.item.value = groups.map((value) => value.toString(base)).join(separator);
    return undefined;
  }
}
