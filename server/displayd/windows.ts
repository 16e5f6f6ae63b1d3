import type { Bytes } from '../../shared/wire/bytes.ts';
import type { Core } from '../core.ts';
import { MAX_WINDOWS, OVERHEAD, TextBudget, tooMany } from '../limits.ts';
import { frameMsOf } from '../render/screen-renderer.ts';
import type { Timeline } from '../screens/timeline.ts';
import { Screen } from '../screens/screen.ts';
import { textBytes } from '../screens/text.ts';
import { type Widget, stringWidget } from '../screens/widget.ts';
import { Window } from './window.ts';

/** All windows, as the one screen on which the active one shows. They outlive the connections. */
export class Windows extends Screen {
  private active: Window | undefined;
  private readonly byName = new Map<Bytes, Window>();
  /** Together they count as one client. */
  private readonly budget: TextBudget;

  constructor(private readonly core: Core) {
    super(core.geometry.size);
    this.budget = new TextBudget(core.pool);
  }

  /** Changes a window, and creates it if need be. Gives the reason if that is refused. */
  edit(name: Bytes, change: (window: Window) => string | undefined): string | undefined {
    let window = this.byName.get(name);
    if (!window) {
      if (this.byName.size >= MAX_WINDOWS) return tooMany('windows', MAX_WINDOWS);
      const refusal = this.budget.charge(OVERHEAD.window + textBytes(name));
      if (refusal !== undefined) return refusal;
      this.byName.set(name, (window = new Window(this.core.geometry.size, this.budget)));
      this.active ??= window;
      this.takePriority();
    }
    const refusal = change(window);
    if (window === this.active) this.core.renderer.changed(this);
    return refusal;
  }

  activate(window: Window): void {
    this.active = window;
  }

  takePriority(): void {
    if (this.active) this.core.rotation.setPriority(this, this.core.config.displayd.Priority);
  }

  rows(): string[] {
    return this.active?.rows() ?? [];
  }

  widgets(timeline: Timeline): Widget[] {
    this.active?.scrollLines(timeline, frameMsOf(this.core.config.server));
    return this.rows().map((row, index) => stringWidget(1, index + 1, row));
  }

  describe(): string {
    return 'the displayd window';
  }
}
