import type { Size } from '../../shared/config/schema.ts';
import { clamp } from '../../shared/numbers.ts';
import type { CellPosition, ConsoleContents } from './console-contents.ts';

export interface VisiblePart {
  readonly rows: readonly string[];
  /** Within the view. There is none while the cursor is outside it. */
  readonly cursor: CellPosition | undefined;
}

/** The part of the console that the display shows. */
export class Viewport {
  private x = 0;
  private y = 0;
  private followsCursor = true;
  /** Where the cursor was last seen. The view follows only when it moves, so that keys can look elsewhere. */
  private lastCursor: CellPosition | undefined;

  setFollowing(follows: boolean): void {
    this.followsCursor = follows;
    this.lastCursor = undefined;
  }

  move(columns: number, rows: number): void {
    this.x += columns;
    this.y += rows;
  }

  look(contents: ConsoleContents, { width, height }: Size): VisiblePart {
    const { cursor, size } = contents;
    if (this.followsCursor && (cursor.x !== this.lastCursor?.x || cursor.y !== this.lastCursor.y)) {
      this.x = clamp(this.x, cursor.x - width + 1, cursor.x);
      this.y = clamp(this.y, cursor.y - height + 1, cursor.y);
    }
    this.lastCursor = cursor;
    const left = (this.x = clamp(this.x, 0, Math.max(0, size.width - width)));
    const top = (this.y = clamp(this.y, 0, Math.max(0, size.height - height)));
    const [x, y] = [cursor.x - left, cursor.y - top];
    return {
      rows: Array.from({ length: height }, (_, row) => contents.text({ x: left, y: top + row }, width)),
      cursor: x >= 0 && x < width && y >= 0 && y < height ? { x, y } : undefined,
    };
  }
}
