import { blanks, cells, cut, padded } from './text.ts';

export interface LineBar {
  /** Cells before it in its line. */
  readonly offset: number;
  readonly cells: number;
  /** From 0 to 1. */
  readonly share: number;
}

/** A row of the display, or a piece of one. The text has blanks where the bars are. */
export interface LayoutLine {
  readonly text: string;
  readonly bars: readonly LineBar[];
}

// In fewer cells, the brackets would leave too little for the bar.
const SHORTEST_BRACKETED = 5;

/** If it is too long for the display, it scrolls. */
export function plain(text: string): LayoutLine {
  return { text, bars: [] };
}

/** If it is too long, it is cut at the right: a sliding clock would show 3:14 for 23:14. */
export function centred(width: number, text: string): LayoutLine {
  return plain(blanks(Math.floor((width - cells(text)) / 2)) + cut(text, width));
}

/** A label at the left and a figure at the right. Where both do not fit, the label gives way. */
export function labelled(width: number, label: string, figure: string): LayoutLine {
  const room = width - cells(figure);
  return plain(padded(cut(label, room - 1), room) + figure);
}

/** A bar in the room that two texts leave. */
export function gauge(width: number, before: string, share: number, after: string): LayoutLine {
  const room = width - cells(before + after);
  if (room < 1) return labelled(width, before.trim(), after.trim());
  const [open, close] = room >= SHORTEST_BRACKETED ? ['[', ']'] : ['', ''];
  const bar = { offset: cells(before + open), cells: room - cells(open + close), share };
  return { text: before + open + blanks(bar.cells) + close + after, bars: [bar] };
}

/** How many columns of at least `cellWidth` there is room for. */
export function columnsIn(width: number, cellWidth: number): number {
  return Math.max(1, Math.floor((width + 1) / (cellWidth + 1)));
}

export function columnWidth(width: number, columns: number): number {
  const gap = width / columns > 12 ? 2 : 1;
  return Math.floor((width - gap * (columns - 1)) / columns);
}

export function chunks<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}

/** Sets items in columns of one width, row by row and from edge to edge. */
export function grid<T>(
  width: number,
  columns: number,
  items: readonly T[],
  draw: (width: number, item: T) => LayoutLine,
): LayoutLine[] {
  if (columns <= 1) return items.map((item) => draw(width, item));
  const cellWidth = columnWidth(width, columns);
  return chunks(items, columns).map((row) => {
    let text = '';
    const bars: LineBar[] = [];
    row.forEach((item, column) => {
      const start = Math.round((column * (width - cellWidth)) / (columns - 1));
      const cell = draw(cellWidth, item);
      text = padded(text, start) + cut(cell.text, cellWidth);
      bars.push(...cell.bars.map((bar) => ({ ...bar, offset: start + bar.offset })));
    });
    return { text, bars };
  });
}
