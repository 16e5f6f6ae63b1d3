import { type ConfigOf, defineSchema } from '../../shared/config/schema.ts';

/** In the order of their ANSI numbers. */
export const COLOURS = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'] as const;

export const schema = defineSchema({
  help: 'Draws the display in the terminal, and takes keys from it.',
  keys: {
    Size: { type: 'size', default: '20x4', important: true, help: 'Columns and rows of the display.' },
    Foreground: { type: 'choice', values: COLOURS, default: 'blue', help: 'The colour of the characters.' },
    Background: {
      type: 'choice',
      values: COLOURS,
      default: 'cyan',
      help: 'The colour behind them while the backlight is off.',
    },
    Backlight: {
      type: 'choice',
      values: COLOURS,
      default: 'red',
      help: 'The colour behind them while the backlight is on.',
    },
    TopLeftX: {
      type: 'integer',
      min: 0,
      max: 255,
      default: 7,
      help: 'Free columns to the left of the display.',
    },
    TopLeftY: { type: 'integer', min: 0, max: 255, default: 7, help: 'Free rows above the display.' },
    DrawBorder: {
      type: 'boolean',
      default: true,
      help: 'Draws a border around the display, and a line of help below it.',
    },
    UseACS: {
      type: 'boolean',
      default: false,
      help: "Where the locale is not UTF-8, draws the border and blocks with the terminal's line-drawing set.",
    },
  },
});

export type CursesConfig = ConfigOf<typeof schema>;
export type Colour = (typeof COLOURS)[number];
