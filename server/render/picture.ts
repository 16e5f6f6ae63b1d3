import type { CursorType, HeartbeatState } from '../../shared/driver-api.ts';
import type { IconName } from '../../shared/icons.ts';

/** One drawing call, already cut to the display. */
export type Stroke =
  | { readonly call: 'string'; readonly x: number; readonly y: number; readonly text: string }
  | { readonly call: 'icon'; readonly x: number; readonly y: number; readonly icon: IconName }
  | { readonly call: 'num'; readonly x: number; readonly digit: number }
  | {
      readonly call: 'hbar' | 'vbar' | 'pbar';
      readonly x: number;
      readonly y: number;
      readonly len: number;
      readonly promille: number;
    };

export interface PictureCursor {
  readonly type: CursorType;
  readonly x: number;
  readonly y: number;
  /** Whether the blinking stand-in shows in this frame. */
  readonly standInShows: boolean;
}

/** One frame, the same for every driver. */
export interface Picture {
  readonly strokes: readonly Stroke[];
  readonly cursor: PictureCursor;
  readonly heartbeat: HeartbeatState;
  readonly backlight: boolean;
  readonly output: number;
}

function sameFields<T extends object>(a: T, b: T | undefined): boolean {
  for (const field in a) if (a[field] !== b?.[field]) return false;
  return true;
}

export function samePicture(a: Picture, b: Picture): boolean {
  return (
    a.heartbeat === b.heartbeat &&
    a.backlight === b.backlight &&
    a.output === b.output &&
    sameFields(a.cursor, b.cursor) &&
    a.strokes.length === b.strokes.length &&
    a.strokes.every((stroke, index) => sameFields(stroke, b.strokes[index]))
  );
}
