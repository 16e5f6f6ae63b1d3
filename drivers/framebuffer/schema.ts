import { type ConfigOf, defineSchema } from 'lcdproc-ts/driver';
import { COLOUR_PATTERN, COLOUR_WORDS } from './colours.ts';

// As a path, a value that starts with # is never taken for a comment without a word.
const colour = (help: string) =>
  ({ type: 'string', kind: 'path', pattern: COLOUR_PATTERN, expected: COLOUR_WORDS, help }) as const;

export const schema = defineSchema({
  help: 'A Linux framebuffer, such as an SPI TFT panel or a small HDMI screen.',
  keys: {
    Device: {
      type: 'device',
      group: 'video',
      required: true,
      important: true,
      suggested: '/dev/fb1',
      help: 'The framebuffer, such as /dev/fb1. It has no default, because /dev/fb0 is often the main monitor.',
    },
    Size: {
      type: 'size',
      default: '20x4',
      important: true,
      help: 'Columns and rows of text. The letters are made as large as fits.',
    },
    Rotate: {
      type: 'integer',
      oneOf: [0, 90, 180, 270],
      default: 0,
      help: 'Turns the picture clockwise, in degrees.',
    },
    Theme: {
      type: 'choice',
      values: ['green', 'blue', 'amber', 'white', 'vfd'],
      help: 'The colours of a common display. Without a theme, text is white on black.',
    },
    Foreground: colour('The colour of the text, as a name or in hex, such as ff8800. It overrides Theme.'),
    Background: colour('The colour behind the text, as a name or in hex. It overrides Theme.'),
    Pixels: {
      type: 'size',
      max: { width: 4096, height: 4096 },
      help: 'The width and height in pixels. Set it only if the device reports a wrong size, or if Device is a plain file.',
    },
    Depth: {
      type: 'integer',
      oneOf: [1, 16, 24, 32],
      help: 'Bits for each pixel. Set it only if the device reports a wrong depth, or if Device is a plain file.',
    },
  },
});

export type FramebufferConfig = ConfigOf<typeof schema>;
