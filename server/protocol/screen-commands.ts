import type { CursorType } from '../../shared/driver-api.ts';
import { leadingInteger } from '../../shared/numbers.ts';
import type { Bytes } from '../../shared/wire/bytes.ts';
import { PRIORITIES, type Priority } from '../../shared/wire/priority.ts';
import { MAX_SCREENS, tooMany } from '../limits.ts';
import { BACKLIGHT_MODES } from '../screens/backlight.ts';
import type { ThreeWay } from '../screens/screen.ts';
import { ClientScreen } from './client-screen.ts';
import type { ProtocolClient } from './client.ts';
import { type CommandTable, SUCCESS, huh, lookUp, outcome, withoutDash } from './command.ts';
import { screenCost } from './memory-cost.ts';

const SET_USAGE =
  'Usage: screen_set <id> [-name <name>] [-wid <width>] [-hgt <height>] [-priority <prio>] [-duration <int>] ' +
  '[-timeout <int>] [-heartbeat <type>] [-backlight <type>] [-cursor <type>] [-cursor_x <xpos>] [-cursor_y <ypos>]';
const HEARTBEATS: readonly ThreeWay[] = ['on', 'off', 'open'];
const CURSORS: readonly CursorType[] = ['on', 'off', 'under', 'block'];

/** Gives the reason if it refuses the value. */
type Option = (screen: ClientScreen, value: Bytes, client: ProtocolClient) => string | undefined;

function priorityOf(value: Bytes): Priority | undefined {
  const number = leadingInteger(value);
  if (number <= 0) return PRIORITIES.find((name) => name === value);
  return number <= 64 ? 'foreground' : number < 192 ? 'info' : 'background';
}

/** An option whose values below 1 are ignored. */
const positive =
  (set: (screen: ClientScreen, number: number, client: ProtocolClient) => void): Option =>
  (screen, value, client) => {
    const number = leadingInteger(value);
    if (number > 0) set(screen, number, client);
    return undefined;
  };

const cursorPosition =
  (field: 'cursorX' | 'cursorY', extent: 'width' | 'height'): Option =>
  (screen, value) => {
    const position = leadingInteger(value);
    if (position < 1 || position > screen[extent]) return 'Cursor position outside screen';
    screen[field] = position;
    return undefined;
  };

const OPTIONS: Readonly<Record<string, Option>> = {
  // Nothing shows a screen's name.
  name: () => undefined,
  wid: positive((screen, width) => (screen.width = width)),
  hgt: positive((screen, height) => (screen.height = height)),
  duration: positive((screen, frames, { core }) => {
    screen.duration = frames;
    if (screen === core.rotation.current) core.rotation.reconsider();
  }),
  timeout: positive((screen, frames, { core }) =>
    core.rotation.setTimeout(screen, frames, () => screen.remove()),
  ),
  cursor_x: cursorPosition('cursorX', 'width'),
  cursor_y: cursorPosition('cursorY', 'height'),
  priority(screen, value, { core }) {
    const priority = priorityOf(value);
    if (!priority) return 'invalid argument at -priority';
    core.rotation.setPriority(screen, priority);
    return undefined;
  },
  heartbeat(screen, value) {
    screen.heartbeat = HEARTBEATS.find((state) => state === value) ?? screen.heartbeat;
    return undefined;
  },
  cursor(screen, value) {
    screen.cursor = CURSORS.find((type) => type === value) ?? screen.cursor;
    return undefined;
  },
  backlight(screen, value, client) {
    const mode = BACKLIGHT_MODES.get(value);
    // LCDd follows this error with a success, and clients count on both.
    if (mode) screen.backlight = mode(screen.backlight);
    else client.reply(huh('unknown backlight mode'));
    return undefined;
  },
};

export const screenCommands: CommandTable = {
  screen_add(client, args) {
    if (args.length !== 2) return huh('Usage: screen_add <screenid>');
    const id = args[1] ?? '';
    if (client.screens.has(id)) return huh('Screen already exists');
    if (client.screens.size >= MAX_SCREENS) return huh(tooMany('screens', MAX_SCREENS));
    const refusal = client.budget.charge(screenCost(id));
    if (refusal === undefined) new ClientScreen(client, id);
    return outcome(refusal);
  },

  screen_del(client, args) {
    if (args.length !== 2) return huh('Usage: screen_del <screenid>');
    const screen = client.screens.get(args[1] ?? '');
    screen?.remove();
    return screen ? SUCCESS : huh('Unknown screen id');
  },

  screen_set(client, args) {
    if (args.length < 3) return huh(args.length === 1 ? SET_USAGE : 'What do you want to set?');
    const screen = client.screens.get(args[1] ?? '');
    if (!screen) return huh('Unknown screen id');
    for (let at = 2; at < args.length; at++) {
      const name = withoutDash(args[at] ?? '');
      const option = lookUp(OPTIONS, name);
      const value = option && args[++at];
      if (!option) client.reply(huh('invalid parameter'));
      else
        client.reply(
          outcome(value === undefined ? `-${name} requires a parameter` : option(screen, value, client)),
        );
    }
    screen.changed();
    return undefined;
  },
};
