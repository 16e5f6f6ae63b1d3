import type { Size } from '../../shared/config/schema.ts';
import type { CursorType } from '../../shared/driver-api.ts';

export interface CursorState {
  readonly x: number;
  readonly y: number;
  readonly type: CursorType;
}

export const NO_CURSOR: CursorState = { x: 0, y: 0, type: 'off' };

/** The cursor as a device can show it: one that is off the display is no cursor. */
export function cursorOn({ width, height }: Size, x: number, y: number, type: CursorType): CursorState {
  return type !== 'off' && x >= 1 && x <= width && y >= 1 && y <= height ? { x, y, type } : NO_CURSOR;
}
