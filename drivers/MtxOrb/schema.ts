import { type ConfigOf, defineSchema } from 'lcdproc-ts/driver';

const promille = (fallback: number, help: string) =>
  ({ type: 'integer', min: 0, max: 1000, default: fallback, help }) as const;

const oldKey = {
  type: 'string',
  status: 'obsolete',
  help: 'Name the keys with KeyMap_A and so on.',
} as const;

export const schema = defineSchema({
  help: 'Matrix Orbital character displays, and those that copy their commands, on a serial or USB port.',
  keys: {
    Device: {
      type: 'device',
      group: 'dialout',
      default: '/dev/lcd',
      important: true,
      help: 'The serial port.',
    },
    Speed: {
      type: 'integer',
      oneOf: [1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200],
      default: 19200,
      help: 'Bits a second, as set on the display.',
    },
    Size: {
      type: 'size',
      max: { width: 80, height: 25 },
      default: '20x4',
      important: true,
      help: 'Columns and rows of the display.',
    },
    Type: {
      type: 'choice',
      values: ['lcd', 'lkd', 'vfd', 'vkd'],
      default: 'lcd',
      important: true,
      help: 'An LCD or a vacuum fluorescent display; lkd and vkd are the models with a keypad and six outputs.',
    },
    Contrast: { ...promille(480, 'The contrast at start.'), onlyWhen: { key: 'Type', is: ['lcd', 'lkd'] } },
    hasAdjustableBacklight: {
      type: 'boolean',
      default: true,
      help: 'Set to no for an old display that can only switch its backlight, and shows stray blocks otherwise.',
    },
    Brightness: promille(1000, 'The brightness while the backlight is on.'),
    OffBrightness: promille(0, 'The brightness while the backlight is off.'),
    'KeyMap_*': {
      type: 'string',
      suffix: /^[a-z]$/,
      help: 'The name of the key that sends this letter, as in KeyMap_A=Left.',
    },
    keypad_test_mode: {
      type: 'boolean',
      default: false,
      help: 'Logs the letter of each key that is pressed, in place of acting on it.',
    },
    EnableBacklight: { type: 'string', status: 'obsolete', help: 'Use Backlight in [server].' },
    PauseKey: oldKey,
    BackKey: oldKey,
    ForwardKey: oldKey,
    MainMenuKey: oldKey,
  },
});

export type MtxOrbConfig = ConfigOf<typeof schema>;
