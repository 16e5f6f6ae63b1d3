// The pictures of the test, each with what it should look like.
import type { Size } from '../../../shared/config/schema.ts';
import type { Picture, Stroke } from '../../render/picture.ts';

export type Topic = 'size' | 'signs' | 'bars' | 'backlight' | 'keys';

export interface Pattern {
  readonly topic: Topic;
  readonly title: string;
  /** What to look for, in words. */
  readonly expectation: string;
  /** The picture as text. */
  readonly sketch: readonly string[];
  readonly strokes: readonly Stroke[];
}

/** The ASCII signs in which character ROMs differ, and then the letters and signs that clients often send. */
const SIGNS = Array.from('$@[\\]^_`{|}~ äöüßñé°µ÷');
/** The eighths of a cell, from empty to full. */
const RISING_BLOCKS = ' ▁▂▃▄▅▆▇█';

export function pictureOf(strokes: readonly Stroke[], backlight = true): Picture {
  const cursor = { type: 'off', x: 1, y: 1, standInShows: false } as const;
  return { strokes, cursor, heartbeat: 'off', backlight, output: 0 };
}

function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

/** Rows of text, cut to the display. */
export function textOn(size: Size, ...rows: readonly string[]): Pick<Pattern, 'sketch' | 'strokes'> {
  const sketch = times(size.height, (y) =>
    [...(rows[y] ?? '').padEnd(size.width)].slice(0, size.width).join(''),
  );
  return { sketch, strokes: sketch.map((text, y) => ({ call: 'string', x: 1, y: y + 1, text })) };
}

function corners(size: Size): Pattern {
  const { width, height } = size;
  const ruler = times(width, (x) => (x + 1) % 10).join('');
  const rows = times(height, (y) => {
    const edge = y === 0 || y === height - 1 ? '#' : ':';
    const label = `${edge}Row ${y + 1} `;
    return (label + ruler.slice(label.length)).slice(0, width - 1) + edge;
  });
  const expectation = `Each corner of the display has a #. The rows count from 1 to ${height}, and each is ${width} characters wide.`;
  return { topic: 'size', title: 'Size', expectation, ...textOn(size, ...rows) };
}

/** A small display needs more than one page. */
function signs(size: Size): Pattern[] {
  const { width, height } = size;
  const rows = times(Math.ceil(SIGNS.length / width), (y) =>
    SIGNS.slice(y * width, (y + 1) * width).join(''),
  );
  const pages = Math.ceil(rows.length / height);
  return times(pages, (page) => ({
    topic: 'signs',
    title: pages > 1 ? `Signs, page ${page + 1}` : 'Signs',
    expectation:
      'The display shows these signs. One that has only ASCII shows plain letters, such as a for ä.',
    ...textOn(size, ...rows.slice(page * height)),
  }));
}

/** The two kinds of bar are shown apart, because LCDproc's C modules cannot draw both at once. */
function horizontalBars(size: Size): Pattern {
  const { width, height } = size;
  // Half a cell short, so that each bar ends in a user character.
  const lengths = times(height, (y) => Math.ceil((width * (y + 1)) / height) - 0.5);
  return {
    topic: 'bars',
    title: 'Horizontal bars',
    expectation:
      'Each row has a solid bar, which ends in half a cell. A display that has only text draws the bars with -.',
    sketch: textOn(size, ...lengths.map((length) => `${'█'.repeat(length - 0.5)}▌`)).sketch,
    strokes: lengths.map((length, y) => {
      return { call: 'hbar', x: 1, y: y + 1, len: width, promille: Math.round((1000 * length) / width) };
    }),
  };
}

function verticalBars({ width, height }: Size): Pattern {
  const eighths = times(width, (x) => Math.ceil((8 * height * (x + 1)) / width));
  const cellOf = (total: number, y: number): string =>
    RISING_BLOCKS.charAt(Math.max(0, Math.min(8, total - 8 * (height - 1 - y))));
  return {
    topic: 'bars',
    title: 'Vertical bars',
    expectation: 'The bars rise evenly from left to right. A display that has only text draws them with |.',
    sketch: times(height, (y) => eighths.map((total) => cellOf(total, y)).join('')),
    strokes: eighths.map((total, x) => {
      return { call: 'vbar', x: x + 1, y: height, len: height, promille: Math.ceil((125 * total) / height) };
    }),
  };
}

export function backlightText(size: Size, on: boolean): Pick<Pattern, 'sketch' | 'strokes'> {
  return textOn(size, on ? 'Light on' : 'Light off');
}

export function patternsFor(size: Size, has: { backlight: boolean; keys: boolean }): Pattern[] {
  const backlight: Pattern = {
    topic: 'backlight',
    title: 'Backlight',
    expectation:
      'The light goes off and on, and is lit while the display says "Light on". Some displays go blank while it is off.',
    ...backlightText(size, true),
  };
  const keys: Pattern = {
    topic: 'keys',
    title: 'Keys',
    expectation: 'Press each key or button of the display. Its name appears here and on the display.',
    ...textOn(size, 'Press a key'),
  };
  return [
    corners(size),
    ...signs(size),
    horizontalBars(size),
    verticalBars(size),
    ...(has.backlight ? [backlight] : []),
    ...(has.keys ? [keys] : []),
  ];
}
