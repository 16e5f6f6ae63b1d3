import { clamp } from '../../../shared/numbers.ts';
import type { Display, WidgetSpec } from '../../library/index.ts';
import { type LayoutLine, type LineBar, chunks } from '../layout/line.ts';
import { type StatsPage, lineWidgets } from '../layout/page.ts';
import { blanks, cells, padded, printable } from '../layout/text.ts';
import { UNKNOWN, valueText } from './value-text.ts';
import type { Template, TemplatePart } from './template.ts';
import type { TrackedValue } from './values/poller.ts';
import { type ScreenValue, type ValueDefinition, numberOf } from './values/value.ts';

/** What templates are filled from. */
export interface TemplateInputs {
  value(name: string): Pick<TrackedValue, 'value' | 'history' | 'definition'>;
  time(pattern: string): string;
}

interface FilledLine extends LayoutLine {
  /** The columns of its graphs, each one cell wide. */
  readonly columns: readonly Omit<LineBar, 'cells'>[];
}

/** Undefined for a part that takes the room that is left. */
function textOf(part: TemplatePart, inputs: TemplateInputs): string | undefined {
  if (part.kind === 'text') return part.text;
  if (part.kind === 'time') return inputs.time(part.pattern);
  if (part.kind !== 'value') return undefined;
  const { value, definition } = inputs.value(part.name);
  return valueText(value, part.format, definition.decimals);
}

function shareOf(value: ScreenValue | undefined, { min, max }: ValueDefinition): number | undefined {
  const number = numberOf(value);
  return number === undefined ? undefined : clamp((number - min) / (max - min), 0, 1);
}

function fillLine(template: Template, width: number, inputs: TemplateInputs): FilledLine {
  const texts = template.map((part) => textOf(part, inputs));
  const spare = width - cells(texts.join(''));
  // Bars and graphs share the room. Fills get it only if there are none.
  const gauges = template.filter(({ kind }) => kind === 'bar' || kind === 'graph');
  const takers = gauges.length > 0 ? gauges : template.filter(({ kind }) => kind === 'fill');
  const edge = (index: number): number => Math.floor((Math.max(0, spare) * index) / takers.length);

  let text = '';
  const bars: LineBar[] = [];
  const columns: Omit<LineBar, 'cells'>[] = [];
  template.forEach((part, index) => {
    const taker = takers.indexOf(part);
    const [offset, room] = [cells(text), taker < 0 ? 0 : edge(taker + 1) - edge(taker)];
    if (part.kind !== 'bar' && part.kind !== 'graph') {
      // In a line that slides, a fill still keeps two words apart.
      text += texts[index] ?? blanks(spare < 0 ? 1 : room);
      return;
    }
    if (room === 0) return;
    const { value, history, definition } = inputs.value(part.name);
    const share = shareOf(value, definition);
    text += padded(share === undefined ? UNKNOWN : '', room);
    if (share === undefined) return;
    if (part.kind === 'bar') bars.push({ offset, cells: room, share });
    for (let cell = 0; part.kind === 'graph' && cell < room; cell++) {
      columns.push({ offset: offset + cell, share: shareOf(history.at(cell - room), definition) ?? 0 });
    }
  });
  return { text, bars, columns };
}

function pageWidgets(display: Display, top: number, lines: readonly FilledLine[]): WidgetSpec[] {
  const columns = lines.flatMap((line, row) =>
    line.columns.map(({ offset, share }): WidgetSpec => {
      return { type: 'vbar', x: offset + 1, y: top + row, pixels: Math.round(share * display.cellHeight) };
    }),
  );
  return [...lineWidgets(display, top, lines), ...columns];
}

/** The title is left out if the lines need all the rows. */
export function drawPages(
  display: Display,
  { title, lines }: { readonly title: Template | undefined; readonly lines: readonly Template[] },
  inputs: TemplateInputs,
): StatsPage[] {
  const filled = lines.map((line) => fillLine(line, display.width, inputs));
  if (!title || lines.length >= display.height) {
    return chunks(filled, Math.max(1, display.height)).map((page) => pageWidgets(display, 1, page));
  }
  const text = printable(title.map((part) => textOf(part, inputs) ?? ' ').join(''));
  return [[{ type: 'title', text }, ...pageWidgets(display, 2, filled)]];
}
