import type { Size } from '../../shared/config/schema.ts';
import type { CursorType } from '../../shared/driver-api.ts';
import type { Bytes } from '../../shared/wire/bytes.ts';
import type { Priority } from '../../shared/wire/priority.ts';
import type { ScrollPosition } from './scroll-position.ts';
import type { Timeline } from './timeline.ts';
import type { BacklightRequest } from './backlight.ts';
import type { Widget } from './widget.ts';

export type ThreeWay = 'on' | 'off' | 'open';

/** A client, as its screens, keys and menus see it. */
export interface Owner {
  /** What the log calls it. */
  readonly label: string;
  readonly backlight: BacklightRequest;
  send(line: Bytes): void;
}

/** Something that can be on show: a client's screen, the server's, the menu or a displayd window. */
export abstract class Screen {
  width: number;
  height: number;
  /** The rotation sets this and `order`. */
  priority: Priority = 'hidden';
  order = 0;
  /** In frames. Without it, `WaitTime`. */
  duration: number | undefined;
  heartbeat: ThreeWay = 'open';
  backlight: BacklightRequest = 'open';
  cursor: CursorType = 'off';
  cursorX = 1;
  cursorY = 1;
  /** For how many frames it was on show in its past turns. The renderer sets this and `scroll`. */
  framesShown = 0;
  /** For a screen that is taller than the display. */
  scroll: ScrollPosition | undefined;
  /** In the class `background`, it is shown only when there is no other screen. */
  readonly isLastResort: boolean = false;
  /** The keys that `key_add` asked for. */
  keys: Set<Bytes> | undefined;

  constructor(
    size: Size,
    readonly id: Bytes = '',
    readonly owner?: Owner,
  ) {
    this.width = size.width;
    this.height = size.height;
  }

  /** What to draw now. The cursor is read after this call. */
  abstract widgets(timeline: Timeline): Iterable<Widget>;

  /** What the trace calls it. */
  abstract describe(): string;
}
