import type { HeartbeatState } from '../../shared/driver-api.ts';
import type { Screen, ThreeWay } from '../screens/screen.ts';
import type { Timeline } from '../screens/timeline.ts';
import { type Geometry, Painter } from './painter.ts';
import type { PictureCursor, Picture } from './picture.ts';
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

export function render(screen: Screen, context: RenderContext): Picture {
  const { geometry, timeline, titleSpeed, notice } = context;
  const { width, height } = geometry.size;
  const display = Painter.onDisplay(geometry);
  drawWidgets(screen.widgets(timeline), {
    painter: context.scrolled === 0 ? display : display.through(display.visible, 0, context.scrolled),
    size: { width, height: Math.max(height, screen.height) },
    timeline,
    titleSpeed,
  });
  if (notice !== undefined) display.text(width - notice.length + 1, height, notice);
  return {
    strokes: display.strokes,
    cursor: cursorOf(screen, context),
    heartbeat: heartbeatOf(screen, context),
    backlight: backlightOf(screen, context),
    output: context.output,
  };
}
