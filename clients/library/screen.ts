import { EventEmitter } from 'node:events';
import type { Cancel, Clock } from '../../shared/clock.ts';
import type { Priority } from '../../shared/wire/priority.ts';
import type { Keys } from './keys.ts';
import { type CommandQueue, allDelivered } from './command-queue.ts';
import { Replica, merged } from './replica.ts';
import type { WidgetSpec, WidgetType, WidgetValues } from './widget-types.ts';
import { LiveWidget, type WidgetHolder, type WidgetHome } from './widget.ts';

export interface ScreenOptions {
  readonly name?: string;
  /** The default is `info`. */
  readonly priority?: Priority;
  /** The length of its turn in the rotation, in frames: 8 to the second, unless the server is set otherwise. */
  readonly duration?: number;
  /** Removes the screen once it has been on show this long in all. */
  readonly removeAfterMs?: number;
  /** The default is the display's size. A taller screen scrolls. */
  readonly width?: number;
  readonly height?: number;
  readonly heartbeat?: 'on' | 'off' | 'open';
  readonly backlight?: 'on' | 'off' | 'blink' | 'flash' | 'open';
  readonly cursor?: 'on' | 'off' | 'under' | 'block';
  readonly cursorX?: number;
  readonly cursorY?: number;
}

export interface ScreenEvents {
  show: [];
  /** Also when the connection is lost while it is on show. */
  hide: [];
  key: [key: string];
  remove: [];
}

export interface Screen extends EventEmitter<ScreenEvents>, WidgetHolder {
  /** Whether it is on show. */
  readonly visible: boolean;
  set(changes: ScreenOptions): Promise<boolean>;
  /** Shows these widgets in place of those of the last `draw`, and sends only the differences. */
  draw(widgets: readonly WidgetSpec[]): Promise<boolean>;
  /** Asks for a key while this screen is on show. */
  addKey(key: string): Promise<boolean>;
  removeKey(key: string): Promise<boolean>;
  remove(): Promise<boolean>;
}

// In the order of sending: the server checks the cursor against the size.
const WIRE_NAMES = {
  name: '-name',
  priority: '-priority',
  duration: '-duration',
  width: '-wid',
  height: '-hgt',
  heartbeat: '-heartbeat',
  backlight: '-backlight',
  cursor: '-cursor',
  cursorX: '-cursor_x',
  cursorY: '-cursor_y',
} as const;

export interface ScreenHome {
  readonly outbox: CommandQueue;
  readonly keys: Keys;
  readonly clock: Clock;
  readonly screens: Map<string, LiveScreen>;
}

export class LiveScreen extends EventEmitter<ScreenEvents> implements Screen {
  readonly id: string;
  visible = false;
  private readonly replica: Replica;
  private readonly widgetHome: WidgetHome;
  private drawn: LiveWidget[] = [];
  // Counted here and not by the server's -timeout, which deletes a screen without telling its client.
  private remainingMs: number | undefined;
  private stopCountdown: Cancel | undefined;

  constructor(
    private readonly home: ScreenHome,
    private options: ScreenOptions,
  ) {
    super();
    const id = (this.id = home.outbox.newId('s'));
    this.widgetHome = { outbox: home.outbox, screenId: id, widgets: new Set() };
    this.replica = new Replica(home.outbox, {
      create: (dialect) => [dialect.line('screen_add', id)],
      settings: (dialect) =>
        Object.entries(WIRE_NAMES).flatMap(([name, option]) => {
          const value = this.options[name as keyof typeof WIRE_NAMES];
          return value === undefined ? [] : [[name, dialect.line('screen_set', id, option, value)] as const];
        }),
      destroy: (dialect) => [dialect.line('screen_del', id)],
    });
    home.screens.set(id, this);
    this.options = {};
    void this.set(options);
  }

  set(changes: ScreenOptions): Promise<boolean> {
    this.options = merged(this.options, changes);
    if (changes.removeAfterMs !== undefined) {
      this.stopCountdown?.();
      this.remainingMs = changes.removeAfterMs;
      this.countDown();
    }
    return this.replica.update();
  }

  add<T extends WidgetType>(type: T, values: WidgetValues[T]): LiveWidget<T> {
    return new LiveWidget(this.widgetHome, type, values, this.replica.removed);
  }

  draw(widgets: readonly WidgetSpec[]): Promise<boolean> {
    // From the first change of type on, all are made anew, since their age decides which is on top.
    const differs = this.drawn.findIndex(({ type }, index) => type !== widgets[index]?.type);
    const removals = this.drawn.splice(differs < 0 ? Infinity : differs).map((widget) => widget.remove());
    const changes = widgets.map((spec, index) =>
      (this.drawn[index] ??= this.add(spec.type, spec)).replace(spec),
    );
    return allDelivered([...removals, ...changes, this.replica.update()]);
  }

  addKey(key: string): Promise<boolean> {
    return this.replica.removed ? Promise.resolve(false) : this.home.keys.addTo(this.id, key);
  }

  removeKey(key: string): Promise<boolean> {
    return this.home.keys.removeFrom(this.id, key);
  }

  remove(): Promise<boolean> {
    const delivery = this.replica.remove();
    if (!this.home.screens.delete(this.id)) return delivery;
    this.home.keys.forgetScreen(this.id);
    for (const widget of this.widgetHome.widgets) widget.removeWithParent();
    this.drawn = [];
    this.setVisible(false);
    this.emit('remove');
    return delivery;
  }

  restore(): void {
    this.replica.restore();
    for (const widget of this.widgetHome.widgets) widget.restore();
  }

  setVisible(visible: boolean): void {
    if (visible === this.visible) return;
    this.visible = visible;
    this.stopCountdown?.();
    this.countDown();
    this.emit(visible ? 'show' : 'hide');
  }

  private countDown(): void {
    const { clock } = this.home;
    const { remainingMs } = this;
    if (!this.visible || remainingMs === undefined) return;
    const start = clock.now();
    const cancel = clock.after(remainingMs, () => void this.remove());
    this.stopCountdown = () => {
      cancel();
      this.stopCountdown = undefined;
      this.remainingMs = remainingMs - (clock.now() - start);
    };
  }
}
