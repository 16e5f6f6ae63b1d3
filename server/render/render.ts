import type { HeartbeatState } from '../../shared/driver-api.ts';
import type { Screen, ThreeWay } from '../screens/screen.ts';
import { startingOver } from './motion.ts';
import { type Geometry, Painter } from './painter.ts';
import type { PictureCursor, Picture } from './picture.ts';
import type { Timeline } from '../screens/timeline.ts';
import { drawWidgets } from './widgets.ts';

/** The server's settings that the Options menu can change. */
export interface Preferences {
  heartbeat: ThreeWay;
  backlight: ThreeWay;
  titleSpeed: number;
}

/** Everything but the screen itself that decides a picture. */
export interface RenderContext extends Readonly<Preferences> {
  readonly geometry: Geometry;
  readonly timeline: Timeline;
  readonly shownSince: number;
  /** The rows of a tall screen that are above the display. */
  readonly scrolled: number;
  /** Whether some driver has no cursor of its own. */
  readonly blinksCursor: boolean;
  readonly output: number;
  /** A word from the server, for the bottom right. */
  readonly notice?: string | undefined;
}

const NO_CURSOR: PictureCursor = { type: 'off', x: 1, y: 1, standInShows: false };

// Only the low bits count, so it does not matter that & cuts the frame number to 32.
const heartIsFilled = (frame: number): boolean => (frame & 5) !== 0;
const cursorShows = (frame: number): boolean => (frame & 2) !== 0;
const flashInverts = (frame: number): boolean => (frame & 7) === 7;
const blinkInverts = (frame: number): boolean => (frame & 14) === 14;

function heartbeatOf(screen: Screen, { heartbeat, timeline }: RenderContext): HeartbeatState {
  if ((heartbeat === 'open' ? screen.heartbeat : heartbeat) === 'off') return 'off';
  return timeline.pattern(heartIsFilled) ? 'filled' : 'open';
}

function backlightOf(screen: Screen, { backlight, timeline }: RenderContext): boolean {
  if (backlight !== 'open') return backlight === 'on';
  const ofClient = screen.owner?.backlight ?? 'open';
  const wish = ofClient === 'open' ? screen.backlight : ofClient;
  if (wish === 'open') return true;
  if (!wish.flash && !wish.blink) return wish.on;
  return wish.on !== timeline.pattern(wish.flash ? flashInverts : blinkInverts);
}

function cursorOf(
  screen: Screen,
  { geometry: { size }, scrolled, blinksCursor, timeline }: RenderContext,
): PictureCursor {
  const [x, y] = [screen.cursorX, screen.cursorY - scrolled];
  if (screen.cursor === 'off' || x > size.width || y < 1 || y > size.height) return NO_CURSOR;
  return { type: screen.cursor, x, y, standInShows: blinksCursor && timeline.pattern(cursorShows) };
}

/** How far a screen that is taller than the display has scrolled by itself. */
export function ownScroll(
  screen: Screen,
  rows: number,
  duration: number,
  timeline: Timeline,
  since: number,
): number {
  return startingOver(
    { timeline, since },
    Math.max(1, Math.floor(duration / screen.height)),
    screen.height - rows,
  );
}

export function render(screen: Screen, view: RenderContext): Picture {
  const { geometry, timeline, shownSince, titleSpeed, notice } = view;
  const { width, height } = geometry.size;
  const display = Painter.onDisplay(geometry);
  drawWidgets(screen.widgets(timeline), {
    painter: view.scrolled === 0 ? display : display.through(display.visible, 0, view.scrolled),
    size: { width, height: Math.max(height, screen.height) },
    timeline,
    shownSince,
    titleSpeed,
  });
  if (notice !== undefined) display.text(width - notice.length + 1, height, notice);
  return {
    strokes: display.strokes,
    cursor: cursorOf(screen, view),
    heartbeat: heartbeatOf(screen, view),
    backlight: backlightOf(screen, view),
    output: view.output,
  };
}
