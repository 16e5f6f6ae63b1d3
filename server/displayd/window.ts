import type { Size } from '../../shared/config/schema.ts';
import { clamp } from '../../shared/numbers.ts';
import { OVERHEAD, type TextBudget } from '../limits.ts';
import { type Pace, looping, scrollOn } from '../render/motion.ts';
import { type Scrollable, isSmallUpdate } from '../screens/scroll-position.ts';
import type { Timeline } from '../screens/timeline.ts';
import { type Text, sliceText, textBytes } from '../screens/text.ts';

/** Between the end of a looping line and its start. */
const GAP = '    ';

interface Line extends Scrollable {
  readonly text: Text;
  /** The time that one cell takes; 0 stands still. */
  readonly delayMs: number;
}

const EMPTY: Line = { text: '', delayMs: 0 };
const costOf = (line: Line | undefined): number => (line ? OVERHEAD.line + textBytes(line.text) : 0);

/** A named set of lines, and the view on them. A method that can refuse gives its reason. */
export class Window {
  private readonly lines = new Map<number, Line>();
  private length: number;
  private top = 0;

  constructor(
    private readonly size: Size,
    private readonly budget: TextBudget,
  ) {
    this.length = size.height;
  }

  setText(position: number, text: Text): string | undefined {
    const line = this.lines.get(position) ?? EMPTY;
    return this.store(position, {
      ...line,
      text,
      scroll: isSmallUpdate(line.text, text) ? line.scroll : undefined,
    });
  }

  setDelay(position: number, delayMs: number): string | undefined {
    const line = this.lines.get(position) ?? EMPTY;
    return this.store(position, {
      ...line,
      delayMs,
      scroll: line.delayMs === delayMs ? line.scroll : undefined,
    });
  }

  move(lines: number): void {
    this.top = clamp(this.top + lines, 0, this.length - this.size.height);
  }

  truncate(kept: number): void {
    if (kept >= this.length) return;
    for (const [position, line] of this.lines) {
      if (position < kept) continue;
      this.lines.delete(position);
      this.budget.refund(costOf(line));
    }
    const cut = this.length - kept;
    this.length = Math.max(kept, this.size.height);
    this.move(-cut);
  }

  /** Moves the long lines that are in view. Call it each time that the window is drawn. */
  scrollLines(timeline: Timeline, frameMs: number): void {
    const { width, height } = this.size;
    for (let row = 0; row < height; row++) {
      const line = this.lines.get(this.top + row) ?? EMPTY;
      const { length } = line.text;
      if (length <= width || line.delayMs === 0) continue;
      const pace: Pace = {
        framesPerStep: Math.max(1, line.delayMs / frameMs),
        stride: clamp(frameMs / line.delayMs, 1, width),
      };
      scrollOn(line, looping(pace, length + GAP.length, length - width), timeline, length);
    }
  }

  /** The lines in view, each as wide as the display. */
  rows(): string[] {
    const { width, height } = this.size;
    return Array.from({ length: height }, (_, row) => {
      const { text, scroll } = this.lines.get(this.top + row) ?? EMPTY;
      if (text.length <= width) return sliceText(text, 0, width) + ' '.repeat(width - text.length);
      const slid = Math.floor(scroll?.offset ?? 0) % (text.length + GAP.length);
      const gapStart = text.length - slid;
      const gap = GAP.slice(Math.max(0, -gapStart), Math.max(0, width - gapStart));
      return (
        sliceText(text, slid, slid + width) +
        gap +
        sliceText(text, 0, Math.max(0, width - gapStart - GAP.length))
      );
    });
  }

  private store(position: number, line: Line): string | undefined {
    const refusal = this.budget.charge(costOf(line) - costOf(this.lines.get(position)));
    if (refusal !== undefined) return refusal;
    this.lines.set(position, line);
    this.length = Math.max(this.length, position + 1);
    return undefined;
  }
}
