import type { IconName } from '../../shared/icons.ts';
import { clamp } from '../../shared/numbers.ts';
import type { Argument, Dialect } from './dialect.ts';

// Not interfaces: a user's declaration files could not name those, as the package does not export them.
/** Cells count from 1, top left. A widget at 0 is hidden. */
type Point = Readonly<Record<'x' | 'y', number>>;

type Box = Readonly<Record<'left' | 'top' | 'right' | 'bottom', number>> & {
  /** Frames a step; if negative, steps a frame; 0 stands still. The default is 2. */
  readonly speed?: number;
};

/** What each type of widget is set with. */
export interface WidgetValues {
  string: Point & { readonly text: string };
  title: { readonly text: string };
  hbar: Point & { readonly pixels: number };
  vbar: Point & { readonly pixels: number };
  /** `width` includes the labels, which are `[` and `]` if neither is given. */
  pbar: Point & {
    readonly width: number;
    readonly promille: number;
    readonly begin?: string;
    readonly end?: string;
  };
  icon: Point & { readonly icon: IconName };
  /** A big digit; 10 is a colon. */
  num: { readonly x: number; readonly digit: number };
  scroller: Box & { readonly text: string; readonly direction?: 'horizontal' | 'vertical' | 'marquee' };
  /** A window on an area of `width` x `height`. */
  frame: Box & {
    readonly width: number;
    readonly height: number;
    readonly direction?: 'horizontal' | 'vertical';
  };
}

export type WidgetType = keyof WidgetValues;

/** A widget as plain data, such as `{ type: 'string', x: 1, y: 2, text: 'Hello' }`. */
export type WidgetSpec = { [T in WidgetType]: { readonly type: T } & WidgetValues[T] }[WidgetType];

/** A widget as the server knows it: its type, and the arguments of `widget_set`. */
export type WireWidget = readonly [type: WidgetType, args: Argument[]];

const DEFAULT_SPEED = 2;

// The server refuses a negative coordinate.
const cells = (...values: number[]): number[] => values.map((value) => Math.max(0, value));
// A JavaScript caller may give a number as text, and it must not be rounded as a coordinate is.
const asText = (text: unknown): string => String(text);
const box = ({ left, top, right, bottom }: Box): number[] => cells(left, top, right, bottom);

const ARGUMENTS: { readonly [T in WidgetType]: (values: WidgetValues[T]) => Argument[] } = {
  string: ({ x, y, text }) => [...cells(x, y), asText(text)],
  title: ({ text }) => [asText(text)],
  hbar: ({ x, y, pixels }) => [...cells(x, y), pixels],
  vbar: ({ x, y, pixels }) => [...cells(x, y), pixels],
  pbar: ({ x, y, width, promille, begin, end }) => [
    ...cells(x, y, width),
    clamp(promille, 0, 1000),
    ...((begin ?? end) === undefined ? [] : [begin ?? '', end ?? '']),
  ],
  icon: ({ x, y, icon }) => [...cells(x, y), icon],
  num: ({ x, digit }) => cells(x, digit),
  scroller: (values) => [
    ...box(values),
    (values.direction ?? 'horizontal').charAt(0),
    values.speed ?? DEFAULT_SPEED,
    asText(values.text),
  ],
  frame: (values) => [
    ...box(values),
    ...cells(values.width, values.height),
    (values.direction ?? 'vertical').charAt(0),
    values.speed ?? DEFAULT_SPEED,
  ],
};

export function isWidgetType(type: string): type is WidgetType {
  return Object.hasOwn(ARGUMENTS, type);
}

/** LCDproc 0.5.9 has no `pbar`, so it gets the labels as a string with an `hbar` between them. */
function pbarStandIn(values: WidgetValues['pbar'], { display }: Dialect): WireWidget[] {
  const { x, y, promille } = values;
  const width = clamp(Math.round(values.width) || 0, 0, display.width);
  const length = (label: string): number => [...label.normalize()].length;
  let [begin, end] =
    (values.begin ?? values.end) === undefined ? ['[', ']'] : [values.begin ?? '', values.end ?? ''];
  if (width - length(begin + end) < 2) begin = end = '';
  const barCells = width - length(begin + end);
  const pixels = x >= 1 ? (barCells * display.cellWidth * clamp(promille, 0, 1000)) / 1000 : 0;
  return [
    ['string', ARGUMENTS.string({ x, y, text: begin + ' '.repeat(barCells) + end })],
    ['hbar', ARGUMENTS.hbar({ x: x + length(begin), y, pixels })],
  ];
}

/** The widgets that show `values` on this server. Their number and types depend only on the server. */
export function wireWidgets<T extends WidgetType>(
  type: T,
  values: WidgetValues[T],
  dialect: Dialect,
): WireWidget[] {
  if (type === 'pbar' && dialect.legacy) return pbarStandIn(values as WidgetValues['pbar'], dialect);
  return [[type, ARGUMENTS[type](values)]];
}
