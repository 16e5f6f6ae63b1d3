import { clamp } from '../../../shared/numbers.ts';
import type { Display, WidgetSpec } from '../../library/index.ts';
import { type LayoutLine, chunks, plain } from './line.ts';
import { cells, cut, fitting, printable, wrap } from './text.ts';

/** One displayful. A screen with more to show than that turns its pages. */
export type StatsPage = readonly WidgetSpec[];

/** What the blocks and gaps of a title take. */
export const TITLE_MARGIN = 6;
const NARROWEST_TITLED = 12;

/** Whether a row can be spared for a title. */
export function isTall({ width, height }: Display): boolean {
  return height >= 3 && width >= NARROWEST_TITLED;
}

/** The rows below the title, which only a tall display has. */
export function bodyRows(display: Display): number {
  return Math.max(1, display.height - Number(isTall(display)));
}

/** A title with the name of the host, and without. The host is empty if it is not to be shown. */
export function withHost(title: string, host: string): string[] {
  return host === '' ? [title] : [`${title}: ${host}`, title];
}

/** It never scrolls: one with a figure in it would start again at each change. */
export function titleWidget({ width }: Display, wordings: readonly string[]): WidgetSpec {
  const room = width - TITLE_MARGIN;
  return { type: 'title', text: printable(cut(fitting(room, wordings), room)) };
}

function pixels(share: number, most: number): number {
  return Math.round(clamp(share, 0, 1) * most);
}

/** The texts come before all bars, so that the widgets of one page can serve for the next. */
export function lineWidgets(display: Display, top: number, lines: readonly LayoutLine[]): WidgetSpec[] {
  const texts = lines.map((line, index): WidgetSpec => {
    const [text, y] = [printable(line.text.trimEnd()), top + index];
    return cells(text) <= display.width
      ? { type: 'string', x: 1, y, text }
      : { type: 'scroller', left: 1, top: y, right: display.width, bottom: y, text };
  });
  const bars = lines.flatMap((line, index) =>
    line.bars.map((bar): WidgetSpec => ({
      type: 'hbar',
      x: bar.offset + 1,
      y: top + index,
      pixels: pixels(bar.share, bar.cells * display.cellWidth),
    })),
  );
  return [...texts, ...bars];
}

/** Bars that stand on the last row and can grow `rows` high. */
export function columnWidgets(
  display: Display,
  left: number,
  rows: number,
  shares: readonly number[],
): WidgetSpec[] {
  return shares.map((share, index) => ({
    type: 'vbar',
    x: left + index,
    y: display.height,
    pixels: pixels(share, rows * display.cellHeight),
  }));
}

/** Fills pages of `rows` lines. The lines of a block stay together unless they are more than that. */
export function paginate(
  rows: number,
  blocks: readonly (LayoutLine | readonly LayoutLine[])[],
): LayoutLine[][] {
  const pages: LayoutLine[][] = [[]];
  for (const block of blocks.flatMap((lines) => chunks([lines].flat(), rows))) {
    const last = pages.at(-1) ?? [];
    if (last.length + block.length <= rows) last.push(...block);
    else pages.push(block);
  }
  return pages;
}

/** Pages below a title, which counts them where it has room. */
export function titledPages(
  display: Display,
  title: readonly string[],
  blocks: readonly (LayoutLine | readonly LayoutLine[])[],
): StatsPage[] {
  if (display.height < 2 || display.width < NARROWEST_TITLED) return barePages(display, blocks);
  return paginate(display.height - 1, blocks).map((lines, index, { length }) => {
    const counted = length > 1 ? title.map((text) => `${text} ${index + 1}/${length}`) : [];
    return [titleWidget(display, [...counted, ...title]), ...lineWidgets(display, 2, lines)];
  });
}

export function barePages(
  display: Display,
  blocks: readonly (LayoutLine | readonly LayoutLine[])[],
): StatsPage[] {
  return paginate(Math.max(1, display.height), blocks).map((lines) => lineWidgets(display, 1, lines));
}

/** Pages for lines that explain themselves, so that only a tall display spends a row on the title. */
export function pages(
  display: Display,
  title: readonly string[],
  blocks: readonly (LayoutLine | readonly LayoutLine[])[],
): StatsPage[] {
  return isTall(display) ? titledPages(display, title, blocks) : barePages(display, blocks);
}

/** Says why there are no figures. */
export function notice(display: Display, title: string, text: string): StatsPage[] {
  return titledPages(display, [title], wrap(text, display.width).map(plain));
}
