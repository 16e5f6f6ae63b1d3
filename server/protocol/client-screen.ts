import { type Bytes, decodeText } from '../../shared/wire/bytes.ts';
import { MAX_NESTING, MAX_WIDGETS, tooMany } from '../limits.ts';
import { Screen } from '../screens/screen.ts';
import { type Shape, type Widget, type WidgetType, reshape } from '../screens/widget.ts';
import type { ProtocolClient } from './client.ts';
import { keyCost, screenCost, shapeCost, widgetCost } from './memory-cost.ts';

export interface ClientWidget extends Widget {
  readonly id: Bytes;
  readonly type: WidgetType;
  readonly frame: ClientWidget | undefined;
  readonly children: Set<ClientWidget> | undefined;
  /** What its text takes of the client's budget. */
  bytes: number;
}

function depthOf(frame: ClientWidget | undefined): number {
  return frame ? 1 + depthOf(frame.frame) : 0;
}

/** A client's screen and its widgets. A method that can refuse gives its reason. */
export class ClientScreen extends Screen {
  private readonly topLevel = new Set<ClientWidget>();
  /** An id may be used again, and the oldest widget that has it answers to it. */
  private readonly byId = new Map<Bytes, ClientWidget[]>();
  private count = 0;

  /** The client must have been charged `screenCost`. */
  constructor(
    private readonly client: ProtocolClient,
    id: Bytes,
  ) {
    const { core } = client;
    super(core.geometry.size, id, client);
    client.screens.set(id, this);
    core.rotation.setPriority(this, 'info');
    core.serverScreen.countScreens(1);
  }

  widgets(): Iterable<Widget> {
    return this.topLevel;
  }

  describe(): string {
    return `screen "${decodeText(this.id, 'auto')}" of ${this.client.label}`;
  }

  findWidget(id: Bytes): ClientWidget | undefined {
    return this.byId.get(id)?.[0];
  }

  addWidget(id: Bytes, type: WidgetType, frame: ClientWidget | undefined): string | undefined {
    const namesakes = this.byId.get(id);
    // Some clients add their widgets again before every update, and must be able to go on.
    if (this.count >= MAX_WIDGETS) {
      if (namesakes) return undefined;
      if (!this.dropNamesake()) return tooMany('widgets on this screen', MAX_WIDGETS);
    }
    if (type === 'frame' && depthOf(frame) >= MAX_NESTING) return tooMany('nested frames', MAX_NESTING);
    const refusal = this.client.budget.charge(widgetCost(type, id));
    if (refusal !== undefined) return refusal;

    const children = type === 'frame' ? new Set<ClientWidget>() : undefined;
    // Namesakes share one string, or `byId` would keep that of a deleted one alive.
    const sharedId = namesakes?.[0]?.id ?? id;
    const widget: ClientWidget = {
      id: sharedId,
      type,
      frame,
      children,
      shape: undefined,
      scroll: undefined,
      bytes: 0,
    };
    (frame?.children ?? this.topLevel).add(widget);
    if (namesakes) namesakes.push(widget);
    else this.byId.set(id, [widget]);
    this.count++;
    return undefined;
  }

  setWidget(widget: ClientWidget, shape: Shape): string | undefined {
    const bytes = shapeCost(shape);
    const refusal = this.client.budget.charge(bytes - widget.bytes);
    if (refusal !== undefined) return refusal;
    widget.bytes = bytes;
    reshape(widget, shape);
    this.changed();
    return undefined;
  }

  deleteWidget(widget: ClientWidget): void {
    for (const child of widget.children ?? []) this.deleteWidget(child);
    (widget.frame?.children ?? this.topLevel).delete(widget);
    const namesakes = this.byId.get(widget.id) ?? [];
    namesakes.splice(namesakes.indexOf(widget), 1);
    if (namesakes.length === 0) this.byId.delete(widget.id);
    this.count--;
    this.client.budget.refund(widgetCost(widget.type, widget.id) + widget.bytes);
    this.changed();
  }

  /** Whether the screen had asked for the key. */
  deleteKey(key: Bytes): boolean {
    if (!this.keys?.delete(key)) return false;
    this.client.screenKeys--;
    this.client.budget.refund(keyCost(key));
    return true;
  }

  changed(): void {
    this.client.core.renderer.changed(this);
  }

  remove(): void {
    const { client } = this;
    for (const widget of this.topLevel) this.deleteWidget(widget);
    for (const key of this.keys ?? []) this.deleteKey(key);
    client.screens.delete(this.id);
    client.budget.refund(screenCost(this.id));
    client.core.rotation.remove(this);
    client.core.serverScreen.countScreens(-1);
  }

  /** Deletes a widget that an older one has kept from being set, if there is one. */
  private dropNamesake(): boolean {
    if (this.byId.size === this.count) return false;
    for (const [, namesake] of this.byId.values()) {
      if (!namesake) continue;
      this.deleteWidget(namesake);
      break;
    }
    return true;
  }
}
