import type { Bytes } from '../../shared/wire/bytes.ts';
import type { Argument, Dialect } from './dialect.ts';
import type { CommandQueue } from './command-queue.ts';
import { Replica, merged } from './replica.ts';
import { type WidgetType, type WidgetValues, isWidgetType, wireWidgets } from './widget-types.ts';

export interface Widget<T extends WidgetType = WidgetType> {
  readonly type: T;
  readonly values: WidgetValues[T];
  /** Changes some of the values. Nothing is sent if the server has them already. */
  set(changes: Partial<WidgetValues[T]>): Promise<boolean>;
  remove(): Promise<boolean>;
}

/** A screen or a frame. Later widgets draw over earlier ones. */
export interface WidgetHolder {
  add(type: 'frame', values: WidgetValues['frame']): Frame;
  add<T extends WidgetType>(type: T, values: WidgetValues[T]): Widget<T>;
}

export interface Frame extends Widget<'frame'>, WidgetHolder {}

/** Where widgets live. */
export interface WidgetHome {
  readonly outbox: CommandQueue;
  readonly screenId: string;
  readonly frameId?: string;
  readonly widgets: Set<LiveWidget>;
}

const OUT_OF_SIGHT = { x: 0, y: 0, text: '', width: 0, height: 0, pixels: 0 };

export class LiveWidget<T extends WidgetType = WidgetType> implements Widget<T> {
  private readonly id: string;
  private readonly replica: Replica;
  private readonly children = new Set<LiveWidget>();

  constructor(
    private readonly home: WidgetHome,
    readonly type: T,
    public values: WidgetValues[T],
    homeIsGone: boolean,
  ) {
    if (!isWidgetType(type)) throw new TypeError(`there is no widget type "${String(type)}"`);
    const { outbox, frameId } = home;
    this.id = outbox.newId('w');
    this.replica = new Replica(outbox, {
      create: (dialect) =>
        this.lines(dialect, 'widget_add', (kind) => [kind, ...(frameId ? ['-in', frameId] : [])]),
      settings: (dialect) =>
        this.lines(dialect, 'widget_set', (_, args) => args).map((line, index) => [String(index), line]),
      destroy: (dialect) =>
        // LCDproc 0.5.9 agrees to delete a widget in a frame, and goes on drawing it.
        dialect.legacy && frameId
          ? this.lines(dialect, 'widget_set', (_, args) => args, { ...this.values, ...OUT_OF_SIGHT })
          : this.lines(dialect, 'widget_del', () => []),
    });
    if (homeIsGone) this.replica.removeWithParent();
    else home.widgets.add(this);
    void this.replica.update();
  }

  set(changes: Partial<WidgetValues[T]>): Promise<boolean> {
    return this.replace(merged(this.values, changes));
  }

  replace(values: WidgetValues[T]): Promise<boolean> {
    this.values = values;
    return this.replica.update();
  }

  add<C extends WidgetType>(type: C, values: WidgetValues[C]): LiveWidget<C> {
    if (this.type !== 'frame') throw new TypeError(`a ${this.type} cannot hold widgets; a frame can`);
    const home = { ...this.home, frameId: this.id, widgets: this.children };
    return new LiveWidget(home, type, values, this.replica.removed);
  }

  remove(): Promise<boolean> {
    this.home.widgets.delete(this);
    for (const child of this.children) child.removeWithParent();
    return this.replica.remove();
  }

  removeWithParent(): void {
    this.replica.removeWithParent();
    void this.remove();
  }

  restore(): void {
    this.replica.restore();
    for (const child of this.children) child.restore();
  }

  private lines(
    dialect: Dialect,
    command: string,
    rest: (type: WidgetType, args: Argument[]) => Argument[],
    values: WidgetValues[T] = this.values,
  ): Bytes[] {
    return wireWidgets(this.type, values, dialect).map(([type, args], index) =>
      dialect.line(command, this.home.screenId, this.id + '+'.repeat(index), ...rest(type, args)),
    );
  }
}
