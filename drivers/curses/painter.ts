import type { Size } from '../../shared/config/schema.ts';
import type { CursorType } from '../../shared/driver-api.ts';
import { clamp } from '../../shared/numbers.ts';
import type { Cell } from '../kit/glyph.ts';
import type { CharacterSet } from './character-sets.ts';
import { paintOf } from './colours.ts';
import type { CursesConfig } from './schema.ts';
import type { Terminal } from './terminal.ts';

export interface TerminalContents {
  readonly rows: readonly (readonly Cell[])[];
  readonly lit: boolean;
  readonly cursor: { readonly x: number; readonly y: number; readonly type: CursorType };
}

// The top, a side and the bottom, each as left, middle and right.
const BEZEL = ['▗▄▖', '▐ ▌', '▝▀▘'] as const;
const LINES = ['┌─┐', '│ │', '└─┘'] as const;
const CURSOR_STYLES: Readonly<Record<CursorType, string>> = { off: '', on: ';7', block: ';7', under: ';4' };
const HELP = 'Keys: arrows, Enter, Esc. Ctrl-C quits.';
// A scrolling region cannot be smaller.
const LOG_ROWS = 2;

/** A cell of the terminal, with its SGR parameters. */
type Styled = readonly [style: string, cell: Cell];

/**
 * Turns pictures into ANSI sequences. The rows below the display are a scrolling region, and the
 * terminal's cursor waits there, so what any program prints to the terminal passes the display by.
 */
export class TerminalPainter {
  private painted: string[] = [];
  private left = 0;
  private top = 0;
  private room: Size = { width: 0, height: 0 };
  private logHasRoom = false;

  constructor(
    private readonly config: CursesConfig,
    private readonly size: Size,
    private readonly characters: CharacterSet,
    private readonly terminal: Terminal,
  ) {}

  /** Clears the terminal and lays it out anew. Where it is small, the display moves up and left. */
  reset(): string {
    const { DrawBorder, TopLeftX, TopLeftY } = this.config;
    const width = this.size.width + (DrawBorder ? 2 : 0);
    const height = this.size.height + (DrawBorder ? 3 : 0);
    this.room = this.terminal.size();
    this.left = clamp(this.room.width - width, 0, TopLeftX);
    this.top = clamp(this.room.height - height - LOG_ROWS, 0, TopLeftY);
    this.painted = [];

    const clear = '\x1b[0m\x1b[r\x1b[2J';
    const logTop = this.top + height + 1;
    this.logHasRoom = logTop + LOG_ROWS - 1 <= this.room.height;
    if (!this.logHasRoom) return `${clear}\x1b[${this.room.height}H`;
    const log = this.terminal.recentLog().replaceAll('\n', '\r\n');
    return `${clear}\x1b[${logTop};${this.room.height}r\x1b[${logTop}H${log}`;
  }

  /** Draws the rows that differ from the last picture's; nothing if none does. */
  paint(picture: TerminalContents): string {
    const lines = this.styledRows(picture)
      .slice(0, this.room.height - this.top)
      .map((row, index) => `\x1b[${this.top + index + 1};${this.left + 1}H${this.encode(row)}`);
    const changed = lines.filter((line, index) => line !== this.painted[index]);
    this.painted = lines;
    if (changed.length === 0) return '';
    // With no region of its own the log may have scrolled the display away.
    return `\x1b7${(this.logHasRoom ? changed : lines).join('')}\x1b8`;
  }

  private styledRows({ rows, lit, cursor }: TerminalContents): Styled[][] {
    const { colourDepth, utf8, hasKeyboard } = this.terminal;
    const paint = paintOf(this.config, colourDepth, lit);
    const inside = rows.map((row, y) =>
      row.map((cell, x): Styled => {
        const underCursor = x + 1 === cursor.x && y + 1 === cursor.y;
        return [paint.cells + (underCursor ? CURSOR_STYLES[cursor.type] : ''), cell];
      }),
    );
    if (!this.config.DrawBorder) return inside;

    const bezel = utf8 ? paint.bezel : undefined;
    const [top, side, bottom] = bezel === undefined ? LINES : BEZEL;
    const style = bezel ?? paint.cells;
    const between = (ends: string, middle: Styled[]): Styled[] => [
      [style, ends.charAt(0)],
      ...middle,
      [style, ends.charAt(2)],
    ];
    const edge = (parts: string): Styled[] =>
      between(parts, new Array<Styled>(this.size.width).fill([style, parts.charAt(1)]));
    const help = hasKeyboard && this.left + HELP.length <= this.room.width ? HELP : '';
    return [
      edge(top),
      ...inside.map((row) => between(side, row)),
      edge(bottom),
      Array.from(help, (character): Styled => ['0;2', character]),
    ];
  }

  private encode(row: readonly Styled[]): string {
    return row
      .slice(0, this.room.width - this.left)
      .map(
        ([style, cell], x) =>
          (style === row[x - 1]?.[0] ? '' : `\x1b[${style}m`) + this.characters.encode(cell),
      )
      .join('');
  }
}
