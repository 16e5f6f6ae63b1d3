import {
  CHARACTER_MAPS,
  CharacterDisplay,
  type ConfigOf,
  type DriverHost,
  FrameBuffer,
  KeyQueue,
  type OutputDriver,
  type Size,
  defineSchema,
  openSerialLink,
} from 'lcdproc-ts/driver';
import { ButtonReader } from './buttons.ts';

const SIZE: Size = { width: 16, height: 2 };

export const api_version = '0.5';
export const stay_in_foreground = false;
export const supports_multiple = false;
export const expected_size = (): Size => SIZE;

const keyName = (press: string, name: string) =>
  ({ type: 'string', default: name, help: `The key name of ${press}.` }) as const;

export const schema = defineSchema({
  help: 'The 16x2 front panel of a QNAP NAS, with its two buttons.',
  keys: {
    Device: {
      type: 'device',
      group: 'dialout',
      default: '/dev/ttyS1',
      important: true,
      help: "The panel's serial port.",
    },
    LongPress: {
      type: 'integer',
      min: 100,
      max: 5000,
      default: 300,
      help: 'A press that lasts this many milliseconds is a long one.',
    },
    KeyMap_Enter: keyName('a short press of ENTER', 'Enter'),
    KeyMap_LongEnter: keyName('a long press of ENTER', 'Escape'),
    KeyMap_Select: keyName('a short press of SELECT', 'Down'),
    KeyMap_LongSelect: keyName('a long press of SELECT', 'Up'),
  },
});

const SPEED = 1200;
const COMMAND = 0x4d;
const [ASK_BUTTONS, WRITE_ROW, BACKLIGHT] = [0x06, 0x0c, 0x5e];
/** Both rows take 333 ms on the line. The panel is known to keep up with two frames a second. */
const FRAME_MS = 500;
/** The panel's manual promises only the lower half of the ROM. LCDproc also relies on the block. */
const CHARACTERS = new Map([...CHARACTER_MAPS.a00].filter(([, code]) => code < 0x80 || code === 0xff));

export async function init(host: DriverHost<ConfigOf<typeof schema>>): Promise<OutputDriver> {
  const { config, clock } = host;
  const keys = new KeyQueue(host);
  const link = await openSerialLink(host, {
    path: config.Device,
    speed: SPEED,
    onData: (bytes) => buttons.read(bytes),
  });
  const buttons = new ButtonReader(clock, (button, heldMs) => {
    const key = config[`KeyMap_${heldMs >= config.LongPress ? 'Long' : ''}${button}`];
    if (key !== '') keys.press(key);
  });
  await link.write([COMMAND, ASK_BUTTONS]);

  const display = new CharacterDisplay(SIZE, { characters: CHARACTERS, slots: 0 });
  const codes = new FrameBuffer(SIZE, 0x20);
  let backlight = true;
  let sentBacklight: boolean | undefined;
  let endPause: (() => void) | undefined;

  function takeBytes(): number[] {
    const changedRows = new Set<number>();
    for (const update of display.takeUpdates()) {
      if (update.kind !== 'write') continue;
      codes.write(update.x, update.y, update.cells);
      changedRows.add(update.y - 1);
    }
    // A write always starts at the left edge.
    const bytes = codes
      .rows()
      .flatMap((row, y) => (changedRows.has(y) ? [COMMAND, WRITE_ROW, y, row.length, ...row] : []));
    if (backlight !== sentBacklight) bytes.push(COMMAND, BACKLIGHT, Number(backlight));
    sentBacklight = backlight;
    return bytes;
  }

  return {
    ...display.calls,
    ...keys.calls,
    // Two rows with no user characters cannot hold big digits, so the server draws plain ones.
    num: undefined,
    // A beating heart would keep the slow line busy.
    heartbeat: () => undefined,
    backlight: (on) => void (backlight = on),
    get_info: () => `QNAP front panel on ${config.Device}`,
    // No frame comes until this settles, and then the newest one does.
    async flush() {
      const bytes = takeBytes();
      if (bytes.length === 0) return;
      const pause = new Promise<void>((resolve) => {
        const cancel = clock.after(FRAME_MS, resolve);
        endPause = () => {
          cancel();
          resolve();
        };
      });
      await Promise.all([link.write(bytes), pause]);
    },
    close() {
      endPause?.();
      return link.close();
    },
  };
}
