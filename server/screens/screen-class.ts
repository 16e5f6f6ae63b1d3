import type { Screen } from './screen.ts';

/** The screens of one priority, in the order of their creation. */
export class ScreenClass {
  // The sorted list holds numbers. Shifting thousands of objects is slow while the garbage collector runs.
  private readonly orders: number[] = [];
  private readonly byOrder = new Map<number, Screen>();

  get size(): number {
    return this.orders.length;
  }

  get first(): Screen | undefined {
    return this.at(0);
  }

  add(screen: Screen): void {
    this.orders.splice(this.countBefore(screen.order), 0, screen.order);
    this.byOrder.set(screen.order, screen);
  }

  delete({ order }: Screen): void {
    if (this.byOrder.delete(order)) this.orders.splice(this.countBefore(order), 1);
  }

  /** The one whose turn follows that of `screen`, which need not be in the class any more. */
  after(screen: Screen): Screen | undefined {
    return this.at(this.countBefore(screen.order + 1)) ?? this.first;
  }

  before(screen: Screen): Screen | undefined {
    return this.at(this.countBefore(screen.order) - 1);
  }

  private at(index: number): Screen | undefined {
    const order = this.orders.at(index);
    return order === undefined ? undefined : this.byOrder.get(order);
  }

  private countBefore(order: number): number {
    let [low, high] = [0, this.orders.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.orders[middle] ?? 0) < order) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
