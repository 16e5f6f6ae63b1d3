import { COLON } from '../../shared/big-digits.ts';
import type { Size } from '../../shared/config/schema.ts';
import { clamp } from '../../shared/numbers.ts';
import { type Text, isBlankFrom } from '../screens/text.ts';
import type { Timeline } from '../screens/timeline.ts';
import type { Box, Shape, Widget, WidgetType } from '../screens/widget.ts';
import { backAndForth, looping, paceOf, scrollOn, startingOver, titleSlide } from './motion.ts';
import type { Painter } from './painter.ts';

/** The screen or frame in which widgets are drawn. */
export interface WidgetArea {
  readonly painter: Painter;
  /** How far the area reaches, shown or not. */
  readonly size: Size;
  readonly timeline: Timeline;
  readonly titleSpeed: number;
}

const NARROWEST_TITLE = 8;
const TITLE_LEFT = 4;
const TITLE_MARGINS = 6;
const NARROWEST_BAR = 2;

const rowBox = (left: number, right: number, y: number): Box => ({ left, right, top: y, bottom: y });

function drawTitle({ text }: Shape<'title'>, area: WidgetArea, widget: Widget): void {
  const { painter } = area;
  const { width } = painter.window;
  if (width < NARROWEST_TITLE || !painter.shows(rowBox(1, width, 1))) return;
  const room = width - TITLE_MARGINS;
  const slid = scrollOn(
    widget,
    titleSlide(area.titleSpeed, text.length, text.length - room),
    area.timeline,
    text.length,
  );
  const textEnd = TITLE_LEFT + Math.min(text.length, room) - 1;
  painter.through(rowBox(TITLE_LEFT, textEnd, 1), slid, 0).text(1, 1, text);
  for (let x = painter.visible.left; x <= Math.min(painter.visible.right, width); x++) {
    if (x < TITLE_LEFT - 1 || x > textEnd + 1) painter.icon(x, 1, 'BLOCK_FILLED');
  }
}

function drawProgressBar(shape: Shape<'pbar'>, { painter }: WidgetArea): void {
  const { x, y, width } = shape;
  const promille = clamp(shape.promille, 0, 1000);
  const labelled = shape.begin !== undefined;
  if (!labelled && width >= NARROWEST_BAR + 2 && painter.pbar(x, y, width, promille)) return;
  let [begin, end] = labelled ? [shape.begin, shape.end ?? ''] : ['[', ']'];
  if (width - begin.length - end.length < NARROWEST_BAR) [begin, end] = ['', ''];
  const len = width - begin.length - end.length;
  painter.text(x, y, begin);
  painter.hbar(x + begin.length, y, len, promille);
  painter.text(x + begin.length + len, y, end);
}

/** A box that reaches past the edge of its area is cut there, or the end of its contents would never show. */
function cutToArea({ left, top, right, bottom }: Box, { size }: WidgetArea): Box {
  return { left, top, right: Math.min(right, size.width), bottom: Math.min(bottom, size.height) };
}

/** Text that fits its box stands still, unless the area's edge cuts off more than blanks. */
function standsStill(text: Text, boxWidth: number, shownWidth: number): boolean {
  return text.length <= boxWidth && isBlankFrom(text, shownWidth);
}

function drawScroller(shape: Shape<'scroller'>, area: WidgetArea, widget: Widget): void {
  const { painter, timeline } = area;
  const { direction, speed, text } = shape;
  const box = cutToArea(shape, area);
  const [width, height] = [box.right - box.left + 1, box.bottom - box.top + 1];
  const row = rowBox(box.left, box.right, box.top);
  const still = width <= 0 || standsStill(text, shape.right - shape.left + 1, width);
  if (!painter.shows(direction === 'v' && !still ? box : row)) return;
  if (still) {
    painter.through(row, 0, 0).text(1, 1, text);
  } else if (direction === 'v') {
    const rows = Math.ceil(text.length / width);
    const slid = scrollOn(widget, backAndForth(paceOf(speed, height), rows - height), timeline, text.length);
    const inside = painter.through(box, 0, slid);
    for (let y = inside.visible.top; y <= Math.min(inside.visible.bottom, rows); y++)
      inside.text(1 - (y - 1) * width, y, text);
  } else if (direction === 'm') {
    const gap = ' '.repeat(Math.floor(width / 2));
    const length = gap.length + text.length;
    const slid = scrollOn(
      widget,
      looping(paceOf(speed, width), length, length - width),
      timeline,
      text.length,
    );
    const inside = painter.through(row, slid, 0);
    for (const x of [1, length + 1]) {
      inside.text(x, 1, gap);
      inside.text(x + gap.length, 1, text);
    }
  } else {
    const slid = scrollOn(
      widget,
      backAndForth(paceOf(speed, width), text.length - width),
      timeline,
      text.length,
    );
    painter.through(row, slid, 0).text(1, 1, text);
  }
}

function drawFrame(shape: Shape<'frame'>, area: WidgetArea, widget: Widget): void {
  const { speed, direction } = shape;
  const box = cutToArea(shape, area);
  if (!area.painter.shows(box)) return;
  const [width, height] = [box.right - box.left + 1, box.bottom - box.top + 1];
  const [window, whole] = direction === 'h' ? [width, shape.width] : [height, shape.height];
  const slid = scrollOn(widget, startingOver(paceOf(speed, window), whole - window), area.timeline);
  drawWidgets(widget.children ?? [], {
    ...area,
    painter: direction === 'h' ? area.painter.through(box, slid, 0) : area.painter.through(box, 0, slid),
    size: { width: Math.max(width, shape.width), height: Math.max(height, shape.height) },
  });
}

const DRAW: { [Type in WidgetType]: (shape: Shape<Type>, area: WidgetArea, widget: Widget) => void } = {
  string: ({ x, y, text }, { painter }) => painter.text(x, y, text),
  icon: ({ x, y, icon }, { painter }) => painter.icon(x, y, icon),
  hbar({ x, y, pixels }, { painter }) {
    const { width } = painter.geometry.cell;
    const len = Math.ceil(pixels / width);
    if (pixels > 0) painter.hbar(x, y, len, Math.floor((pixels * 1000) / (len * width)));
  },
  vbar({ x, y, pixels }, { painter }) {
    const { size, cell } = painter.geometry;
    const len = Math.max(size.height, y);
    if (pixels > 0) painter.vbar(x, y, len, Math.floor((pixels * 1000) / (len * cell.height)));
  },
  num({ x, digit }, { painter }) {
    if (digit >= 0 && digit <= COLON) painter.bigDigit(x, digit);
  },
  pbar: drawProgressBar,
  title: drawTitle,
  scroller: drawScroller,
  frame: drawFrame,
};

/** Clients hide a widget by moving it to column or row 0. */
function isHidden(shape: Shape): boolean {
  if ('left' in shape) return shape.left <= 0 || shape.top <= 0;
  return ('x' in shape && shape.x <= 0) || ('y' in shape && shape.y <= 0);
}

function drawShape<Type extends WidgetType>(shape: Shape<Type>, area: WidgetArea, widget: Widget): void {
  DRAW[shape.type](shape, area, widget);
}

export function drawWidgets(widgets: Iterable<Widget>, area: WidgetArea): void {
  for (const widget of widgets) {
    if (widget.shape && !isHidden(widget.shape)) drawShape(widget.shape, area, widget);
  }
}
