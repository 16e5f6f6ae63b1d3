import type { CursorType, Driver, OptionalCalls, OutputCalls } from '../../shared/driver-api.ts';
import { ICON_STAND_INS, type IconName } from '../../shared/icons.ts';
import { clamp } from '../../shared/numbers.ts';
import type { Worker } from './worker.ts';

// prettier-ignore
const ICON_CODES: Readonly<Record<IconName, number>> = {
  BLOCK_FILLED: 0x100, HEART_OPEN: 0x108, HEART_FILLED: 0x109,
  ARROW_UP: 0x110, ARROW_DOWN: 0x111, ARROW_LEFT: 0x112, ARROW_RIGHT: 0x113,
  CHECKBOX_OFF: 0x120, CHECKBOX_ON: 0x121, CHECKBOX_GRAY: 0x122,
  SELECTOR_AT_LEFT: 0x128, SELECTOR_AT_RIGHT: 0x129, ELLIPSIS: 0x130,
  STOP: 0x200, PAUSE: 0x201, PLAY: 0x202, PLAYR: 0x203, FF: 0x204, FR: 0x205, NEXT: 0x206, PREV: 0x207, REC: 0x208,
};
const CURSOR_CODES: Readonly<Record<CursorType, number>> = { off: 0, on: 1, block: 4, under: 5 };
const LARGEST_SIDE = 256;
const LINE_FEED = 10;

function line(call: string, [a = 0, b = 0, c = 0, d = 0]: readonly number[], text = ''): string {
  return `${call} ${[a, b, c, d].map(Math.trunc).join(' ')} ${text}\n`;
}

/** Writes the calls down, for the worker to play at `flush`. Not every module checks its bounds, so this does. */
function outputCalls(worker: Worker, encode: (text: string) => string): OutputCalls & Partial<OptionalCalls> {
  const { calls, values, info } = worker.description;
  const value = (name: string): number => values.get(name) ?? 0;
  const [width, height] = [value('width'), value('height')];
  const inside = (x: number, y: number): boolean => x >= 1 && x <= width && y >= 1 && y <= height;
  // LCDd makes these two calls between `clear` and the drawing, in every frame.
  const state = { backlight: '', output: '' };
  const once = new Map<string, string>();
  let drawing = '';
  let sent: string | undefined;

  const draw = (call: string, numbers: readonly number[], text?: string): void => {
    drawing += line(call, numbers, text);
  };
  const bar = (call: string, room: (x: number, y: number) => number) => {
    return (x: number, y: number, len: number, promille: number): void => {
      if (!inside(x, y) || len < 1) return;
      const fitting = Math.min(len, room(x, y));
      draw(call, [x, y, fitting, clamp(Math.round((promille * len) / fitting), 0, 1000)]);
    };
  };
  const optional: Omit<OptionalCalls, 'icon' | 'get_info'> = {
    hbar: bar('hbar', (x) => width - x + 1),
    vbar: bar('vbar', (_, y) => y),
    pbar: bar('pbar', (x) => width - x + 1),
    num(x, digit) {
      if (inside(x, 1)) draw('num', [x, digit]);
    },
    // A module that has this call animates the heart itself.
    heartbeat: (heart) => draw('heartbeat', [Number(heart !== 'off')]),
    cursor: (x, y, type) =>
      draw('cursor', inside(x, y) ? [x, y, CURSOR_CODES[type]] : [1, 1, CURSOR_CODES.off]),
    backlight: (on) => void (state.backlight = line('backlight', [Number(on)])),
    output: (bits) => void (state.output = line('output', [bits])),
    set_char: (slot, rows) => draw('set_char', [slot], Buffer.from(rows.slice(0, 64)).toString('hex')),
    cellwidth: () => value('cellwidth'),
    cellheight: () => value('cellheight'),
    get_free_chars: () => value('get_free_chars'),
    get_contrast: () => value('get_contrast'),
    set_contrast(promille) {
      values.set('get_contrast', promille);
      once.set('contrast', line('set_contrast', [promille]));
    },
    get_brightness: (on) => value(`get_brightness${Number(on)}`),
    set_brightness(on, promille) {
      values.set(`get_brightness${Number(on)}`, promille);
      once.set(`brightness${Number(on)}`, line('set_brightness', [Number(on), promille]));
    },
  };

  return {
    ...Object.fromEntries(Object.entries(optional).filter(([call]) => calls.has(call))),
    ...(info ? { get_info: () => info } : {}),
    width: () => width,
    height: () => height,
    clear: () => void (drawing = ''),
    string(x, y, text) {
      const start = Math.max(1, x);
      if (!inside(start, y)) return;
      const cells = Array.from(text).slice(start - x, width - x + 1);
      const bytes = encode(cells.join(''));
      // A line feed would end our line to the worker, so it goes as a number.
      if (bytes !== '') draw('string', [start, y], bytes.replaceAll('\n', ' '));
      for (const { index } of bytes.matchAll(/\n/g)) draw('chr', [start + index, y, LINE_FEED]);
    },
    chr(x, y, character) {
      if (inside(x, y)) draw('chr', [x, y, encode(character || ' ').charCodeAt(0)]);
    },
    icon(x, y, icon) {
      if (inside(x, y)) draw('icon', [x, y, ICON_CODES[icon]], ICON_STAND_INS[icon].slice(0, width - x + 1));
      return true;
    },
    async flush() {
      worker.check();
      const settings = [...once.values()].join('');
      once.clear();
      const frame = line('clear', []) + state.backlight + state.output + drawing + line('flush', []);
      const plays = settings === '' ? [] : [worker.play('once', settings)];
      if (frame !== sent || settings !== '') plays.push(worker.play('frame', frame));
      sent = frame;
      await Promise.all(plays);
    },
  };
}

/** A driver with just the calls that the module has, so that the server's stand-ins do the rest. */
export function moduleDriver(worker: Worker, encode: (text: string) => string): Driver {
  const { calls, values } = worker.description;
  const draws = ['width', 'height', 'clear', 'string', 'chr'].every((call) => calls.has(call));
  if (!draws && !calls.has('get_key')) throw new Error('has neither the calls of a display nor keys');
  for (const side of ['width', 'height', 'cellwidth', 'cellheight']) {
    const length = values.get(side) ?? 1;
    if (draws && !(length >= 1 && length <= LARGEST_SIDE)) throw new Error(`claims a ${side} of ${length}`);
  }
  return {
    ...(draws && outputCalls(worker, encode)),
    ...(calls.has('get_key') && worker.keys.calls),
    close: () => worker.close(),
  };
}
