import type { IconName } from '../../shared/icons.ts';
import { type Scrollable, isSmallUpdate } from './scroll-position.ts';
import { type Text, toText } from './text.ts';

interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** What each type of widget is set to. */
interface Fields {
  string: Point & { readonly text: Text };
  title: { readonly text: Text };
  hbar: Point & { readonly pixels: number };
  vbar: Point & { readonly pixels: number };
  pbar: Point & {
    readonly width: number;
    readonly promille: number;
    readonly begin?: Text;
    readonly end?: Text;
  };
  icon: Point & { readonly icon: IconName };
  num: { readonly x: number; readonly digit: number };
  scroller: Box & { readonly direction: 'h' | 'v' | 'm'; readonly speed: number; readonly text: Text };
  frame: Box & {
    readonly width: number;
    readonly height: number;
    readonly direction: 'h' | 'v';
    readonly speed: number;
  };
}

export type WidgetType = keyof Fields;
export type Shape<Type extends WidgetType = WidgetType> = {
  [Each in Type]: { readonly type: Each } & Fields[Each];
}[Type];

export interface Widget extends Scrollable {
  /** Nothing until the widget is set. */
  shape: Shape | undefined;
  /** For a frame: its widgets, in the order of drawing. */
  readonly children?: Iterable<Widget> | undefined;
}

/** Sets a widget. New text scrolls from its beginning, but a small update keeps the position. */
export function reshape(widget: Widget, shape: Shape): void {
  const old = widget.shape;
  if (widget.scroll && old && 'text' in old && 'text' in shape && !isSmallUpdate(old.text, shape.text))
    widget.scroll = undefined;
  widget.shape = shape;
}

export function stringWidget(x: number, y: number, text: string): Widget {
  return { shape: { type: 'string', x, y, text: toText(text) } };
}

export function iconWidget(x: number, y: number, icon: IconName): Widget {
  return { shape: { type: 'icon', x, y, icon } };
}
