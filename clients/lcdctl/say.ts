import { once } from 'node:events';
import type { Cancel } from '../../shared/clock.ts';
import { ConfigError } from '../../shared/errors.ts';
import { Client, type Display, type Priority, type WidgetSpec } from '../library/index.ts';
import { type Context, Patience } from './patience.ts';

const MAX_LINES = 1000;
const MAX_LINE_LENGTH = 1000;
const FRAMES_A_SECOND = 8;
const FRAMES_A_STEP = 2;
const PAGE_MS = 5000;
const TAB_STOP = 4;

export interface SayOptions {
  readonly priority: Priority;
  /** In all; 0 is for ever. Without it, each page gets the time that it needs. */
  readonly seconds: number | undefined;
}

export interface MessagePage {
  readonly widgets: WidgetSpec[];
  /** Enough to read it, and for its longest line to slide to its end. */
  readonly ms: number;
}

/** Drops the colours of a command's output, and turns tabs and other controls into blanks. */
function plain(line: string): string {
  const columns = line
    .normalize()
    .replace(/\x1b\[[\d;]*[mK]/g, '')
    .split('\t');
  const spaced = columns.reduce(
    (left, next) => left + ' '.repeat(TAB_STOP - ([...left].length % TAB_STOP)) + next,
  );
  return spaced.replace(/\p{Cc}/gu, ' ').trimEnd();
}

export async function readMessage(input: Iterable<string> | AsyncIterable<string>): Promise<string[]> {
  const lines: string[] = [];
  for await (const line of input) {
    if (lines.length === MAX_LINES)
      throw new ConfigError(`the text has more than the limit of ${MAX_LINES} lines`);
    if ([...line].length > MAX_LINE_LENGTH) {
      throw new ConfigError(
        `line ${lines.length + 1} has more than the limit of ${MAX_LINE_LENGTH} characters`,
      );
    }
    lines.push(plain(line));
  }
  while (lines.at(-1) === '') lines.pop();
  if (lines.length === 0)
    throw new ConfigError('there is nothing to say; give the text as arguments or as input');
  return lines;
}

export function paginate(lines: readonly string[], { width, height }: Display): MessagePage[] {
  const rows = Math.max(1, height);
  return Array.from({ length: Math.ceil(lines.length / rows) }, (_, page) => {
    const texts = lines.slice(page * rows, (page + 1) * rows);
    const excess = (text: string): number => Math.max(0, [...text].length - width);
    const widgets = texts.map((text, row): WidgetSpec => {
      const y = row + 1;
      if (excess(text) === 0) return { type: 'string', x: 1, y, text };
      return { type: 'scroller', left: 1, top: y, right: width, bottom: y, speed: FRAMES_A_STEP, text };
    });
    const slideMs = (Math.max(...texts.map(excess)) * FRAMES_A_STEP * 1000) / FRAMES_A_SECOND;
    return { widgets, ms: Math.max(PAGE_MS, slideMs + 1000) };
  });
}

/** Shows the lines, and returns when they have been on show for their time. */
export async function say(context: Context, lines: readonly string[], options: SayOptions): Promise<void> {
  const { host, port, clock } = context;
  const { priority, seconds } = options;
  const patience = new Patience(context);
  const client = new Client({ host, port, clock, name: 'lcdctl' });
  const screen = client.addScreen({ name: 'lcdctl', priority, heartbeat: 'off' });
  const outranked = `the message got no turn on the display; close the menu, or try a higher --priority than ${priority}`;
  let pages: MessagePage[] = [];
  let pageNumber = 0;
  // Once it has been seen, a message without an end waits out whatever comes.
  let endless = false;
  let cancelTurn: Cancel | undefined;

  function showPage(): void {
    const page = pages[pageNumber % pages.length];
    if (!page) return;
    void screen.draw(page.widgets);
    cancelTurn?.();
    if (!screen.visible || pages.length === 1) return;
    cancelTurn = clock.after(seconds ? (seconds * 1000) / pages.length : page.ms, () => {
      if (++pageNumber < pages.length || seconds === 0) showPage();
      else pageNumber--;
    });
  }

  client.on('connect', (display) => {
    const isFirst = pages.length === 0;
    pages = paginate(lines, display);
    const ms = seconds ? seconds * 1000 : pages.reduce((sum, page) => sum + page.ms, 0);
    // One turn in the rotation is enough for all of it.
    const duration = Math.ceil((ms * FRAMES_A_SECOND) / 1000) + 1;
    if (isFirst) void screen.set({ duration, removeAfterMs: seconds === 0 ? undefined : ms });
    patience.stop();
    if (!endless) patience.start(outranked);
    showPage();
  });
  client.on('disconnect', (error) => {
    if (!endless) patience.lost(error);
  });
  screen.on('show', () => {
    patience.stop();
    endless = seconds === 0;
    showPage();
  });
  screen.on('hide', () => {
    cancelTurn?.();
    if (!endless) patience.start(outranked);
  });
  const refused = once(client, 'refused').then(([error]) => Promise.reject(error as Error));

  try {
    await Promise.race([once(screen, 'remove'), refused, patience.exhausted]);
  } finally {
    patience.stop();
    cancelTurn?.();
    void client.close();
  }
}
