import type { IconName } from '../../shared/icons.ts';
import { type Text, sameText, toText } from './text.ts';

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

export interface Widget {
  /** Nothing until the widget is set. */
  shape: Shape | undefined;
  /** The frame on which its movement began. The renderer fills it in. */
  since?: number | undefined;
  /** For a frame: its widgets, in the order of drawing. */
  readonly children?: Iterable<Widget> | undefined;
}

/** Sets a widget. New text starts to move from its beginning; the same text moves on. */
export function reshape(widget: Widget, shape: Shape): void {
  const old = widget.shape;
  if (
    widget.since !== undefined &&
    old &&
    'text' in old &&
    'text' in shape &&
    !sameText(old.text, shape.text)
  ) {
    widget.since = undefined;
  }
  widget.shape = shape;
}

export function stringWidget(x: number, y: number, text: string): Widget {
  return { shape: { type: 'string', x, y, text: toText(text) } };
}

export function iconWidget(x: number, y: number, icon: IconName): Widget {
  return { shape: { type: 'icon', x, y, icon } };
}
