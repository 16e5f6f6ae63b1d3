import type { Screen } from './screen.ts';

/** The screens of one priority, in the order of their creation. */
export class ScreenClass {
  private readonly screens: Screen[] = [];

  get size(): number {
    return this.screens.length;
  }

  get first(): Screen | undefined {
    return this.screens[0];
  }

  add(screen: Screen): void {
    this.screens.splice(this.countBefore(screen.order), 0, screen);
  }

  delete(screen: Screen): void {
    const index = this.countBefore(screen.order);
    if (this.screens[index] === screen) this.screens.splice(index, 1);
  }

  /** The one whose turn follows that of `screen`, which need not be in the class any more. */
  after(screen: Screen): Screen | undefined {
    return this.screens[this.countBefore(screen.order + 1)] ?? this.first;
  }

  before(screen: Screen): Screen | undefined {
    return this.screens.at(this.countBefore(screen.order) - 1);
  }

  private countBefore(order: number): number {
    let [low, high] = [0, this.screens.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.screens[middle]?.order ?? 0) < order) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
