// What each thing that a client makes takes in memory. The tables must name every type and every
// field that can hold a client's text, so a new one does not compile until it is counted.
import type { Bytes } from '../../shared/wire/bytes.ts';
import { OVERHEAD } from '../limits.ts';
import type { Item, ItemType } from '../menu/item.ts';
import { type Text, textBytes } from '../screens/text.ts';
import type { Shape, WidgetType } from '../screens/widget.ts';

/** The fields that take any string. One that takes only a few known words is part of the bookkeeping. */
export type TextField<Holder> = {
  [Field in keyof Holder]-?: string extends Holder[Field] ? Field : never;
}[keyof Holder];

interface Cost<Holder> {
  /** The objects and table entries, in bytes. tests/server/memory.test.ts weighs them. */
  readonly bookkeeping: number;
  readonly texts: Readonly<Record<TextField<Holder>, true>>;
}

const WIDGETS: { readonly [Type in WidgetType]: Cost<Shape<Type>> } = {
  string: { bookkeeping: 384, texts: { text: true } },
  title: { bookkeeping: 512, texts: { text: true } },
  hbar: { bookkeeping: 384, texts: {} },
  vbar: { bookkeeping: 384, texts: {} },
  pbar: { bookkeeping: 384, texts: { begin: true, end: true } },
  icon: { bookkeeping: 384, texts: {} },
  num: { bookkeeping: 384, texts: {} },
  scroller: { bookkeeping: 640, texts: { text: true } },
  frame: { bookkeeping: 768, texts: {} },
};

const OF_EVERY_ITEM = { id: true, text: true, prev: true, next: true } as const;

const ITEMS: { readonly [Type in ItemType]: Cost<Item<Type>> } = {
  menu: { bookkeeping: 768, texts: OF_EVERY_ITEM },
  action: { bookkeeping: 512, texts: OF_EVERY_ITEM },
  checkbox: { bookkeeping: 512, texts: OF_EVERY_ITEM },
  ring: { bookkeeping: 512, texts: { ...OF_EVERY_ITEM, strings: true } },
  slider: { bookkeeping: 512, texts: { ...OF_EVERY_ITEM, minText: true, maxText: true } },
  numeric: { bookkeeping: 512, texts: OF_EVERY_ITEM },
  alpha: {
    bookkeeping: 512,
    texts: { ...OF_EVERY_ITEM, value: true, passwordChar: true, allowedExtra: true },
  },
  ip: { bookkeeping: 512, texts: { ...OF_EVERY_ITEM, value: true } },
};

function textsCost<Holder>(holder: Holder, { texts }: Cost<Holder>): number {
  let bytes = 0;
  for (const field in texts) bytes += textBytes(holder[field as keyof Holder] as Text | undefined);
  return bytes;
}

export const screenCost = (id: Bytes): number => OVERHEAD.screen + textBytes(id);
export const keyCost = (key: Bytes): number => OVERHEAD.key + textBytes(key);

/** A widget without the texts that it is set to. */
export const widgetCost = (type: WidgetType, id: Bytes): number => WIDGETS[type].bookkeeping + textBytes(id);

export function shapeCost<Type extends WidgetType>(shape: Shape<Type>): number {
  return textsCost<Shape<Type>>(shape, WIDGETS[shape.type]);
}

export function itemCost<Type extends ItemType>(item: Item<Type>): number {
  const cost: Cost<Item<Type>> = ITEMS[item.type];
  return cost.bookkeeping + textsCost(item, cost);
}
