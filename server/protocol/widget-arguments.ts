import { isIconName } from '../../shared/icons.ts';
import { leadingInteger } from '../../shared/numbers.ts';
import type { Bytes } from '../../shared/wire/bytes.ts';
import { type Text, toText } from '../screens/text.ts';
import type { Box, Shape, WidgetType } from '../screens/widget.ts';
import type { ProtocolClient } from './client.ts';
import type { Args } from './command.ts';

// widget_set, the screen and the widget come first.
const FIRST = 3;

/** The arguments of a `widget_set` that belong to the widget's type, counted from 0. */
class Values {
  constructor(
    private readonly args: Args,
    private readonly client: ProtocolClient,
  ) {}

  get count(): number {
    return this.args.length - FIRST;
  }

  word(index: number): Bytes {
    return this.args[FIRST + index] ?? '';
  }

  startsWithDigit(index: number): boolean {
    const code = this.word(index).charCodeAt(0);
    return code >= 0x30 && code <= 0x39;
  }

  number(index: number): number {
    return leadingInteger(this.word(index));
  }

  text(index: number): Text {
    return toText(this.client.text(this.word(index)));
  }

  box(): Box {
    return { left: this.number(0), top: this.number(1), right: this.number(2), bottom: this.number(3) };
  }
}

interface Signature<Type extends WidgetType> {
  readonly count: number;
  readonly optional?: number;
  /** How many of the first arguments must start with a digit. */
  readonly coordinates: number;
  /** Gives the shape, or what is wrong. */
  readonly read: (values: Values) => Shape<Type> | string;
}

const SIGNATURES: { readonly [Type in WidgetType]: Signature<Type> } = {
  string: {
    count: 3,
    coordinates: 2,
    read: (values) => ({ type: 'string', x: values.number(0), y: values.number(1), text: values.text(2) }),
  },
  title: { count: 1, coordinates: 0, read: (values) => ({ type: 'title', text: values.text(0) }) },
  hbar: {
    count: 3,
    coordinates: 2,
    read: (values) => ({ type: 'hbar', x: values.number(0), y: values.number(1), pixels: values.number(2) }),
  },
  vbar: {
    count: 3,
    coordinates: 2,
    read: (values) => ({ type: 'vbar', x: values.number(0), y: values.number(1), pixels: values.number(2) }),
  },
  pbar: {
    count: 4,
    optional: 2,
    coordinates: 2,
    read: (values) => ({
      type: 'pbar',
      x: values.number(0),
      y: values.number(1),
      width: values.number(2),
      promille: values.number(3),
      begin: values.count > 4 ? values.text(4) : undefined,
      end: values.text(5),
    }),
  },
  icon: {
    count: 3,
    coordinates: 2,
    read(values) {
      const icon = values.word(2).toUpperCase();
      return isIconName(icon)
        ? { type: 'icon', x: values.number(0), y: values.number(1), icon }
        : 'Invalid icon name';
    },
  },
  num: {
    count: 2,
    coordinates: 1,
    read: (values) =>
      values.startsWithDigit(1)
        ? { type: 'num', x: values.number(0), digit: values.number(1) }
        : 'Invalid number',
  },
  scroller: {
    count: 7,
    coordinates: 4,
    read(values) {
      const direction = values.word(4)[0];
      if (direction !== 'h' && direction !== 'v' && direction !== 'm') return 'Invalid direction';
      return { type: 'scroller', direction, speed: values.number(5), text: values.text(6), ...values.box() };
    },
  },
  frame: {
    count: 8,
    coordinates: 6,
    read(values) {
      const direction = values.word(6)[0];
      if (direction !== 'h' && direction !== 'v') return 'Invalid direction';
      const [width, height] = [values.number(4), values.number(5)];
      return { type: 'frame', width, height, direction, speed: values.number(7), ...values.box() };
    },
  },
};

export const WIDGET_TYPES = Object.keys(SIGNATURES) as readonly WidgetType[];

/** The shape that a `widget_set` asks for, or what is wrong with it. */
export function readShape(type: WidgetType, args: Args, client: ProtocolClient): Shape | string {
  const { count, optional = 0, coordinates, read } = SIGNATURES[type];
  const values = new Values(args, client);
  if (values.count < count || values.count > count + optional) return 'Wrong number of arguments';
  for (let index = 0; index < coordinates; index++) {
    if (!values.startsWithDigit(index)) return 'Invalid coordinates';
  }
  return read(values);
}
