import { type ConfigOf, defineSchema } from 'lcdproc-ts/driver';

export const schema = defineSchema({
  help: 'A small OLED on I2C, with an SSD1306, SSD1309 or SH1106 chip.',
  keys: {
    Device: { type: 'device', group: 'i2c', default: '/dev/i2c-1', important: true, help: 'The I2C bus.' },
    Port: {
      type: 'integer',
      min: 0,
      max: 0x7f,
      default: '0x3C',
      important: true,
      help: 'The I2C address: 0x3C, or 0x3D on some boards. You can also give the 0x78 or 0x7A that is printed on the board.',
    },
    Chip: {
      type: 'choice',
      values: ['ssd1306', 'ssd1309', 'sh1106'],
      aliases: { ssd1315: 'ssd1306' },
      default: 'ssd1306',
      important: true,
      help: 'The chip on the board. Most 0.96 inch boards have ssd1306, 1.3 inch ones sh1106, and 2.42 inch ones ssd1309.',
    },
    Pixels: {
      type: 'size',
      max: { width: 128, height: 64 },
      default: '128x64',
      important: true,
      help: "The display's width and height in pixels.",
    },
    Size: {
      type: 'size',
      default: '20x4',
      defaultBy: { key: 'Pixels', values: { '96x16': '16x2', '64x48': '10x4', '64x32': '10x4' } },
      help: 'Columns and rows of text. Up to 21x8 fit on 128x64 pixels. The default is 16x2 on 96x16 pixels, and 10x4 on 64x48 and 64x32.',
    },
    Rotate: {
      type: 'integer',
      oneOf: [0, 90, 180, 270],
      default: 0,
      help: 'Turns the picture clockwise, in degrees.',
    },
    Brightness: {
      type: 'integer',
      min: 0,
      max: 1000,
      default: 500,
      help: 'The brightness while the backlight is on. A dim display lasts longer.',
    },
    OffBrightness: {
      type: 'integer',
      min: 0,
      max: 1000,
      default: 0,
      help: 'The brightness while the backlight is off. With 0, the display sleeps.',
    },
    ShiftInterval: {
      type: 'integer',
      min: 0,
      max: 86_400,
      default: 180,
      help: 'Against burn-in, the picture moves by one pixel after this many seconds. 0 keeps it still.',
    },
    SolidBars: {
      type: 'boolean',
      default: false,
      help: 'Draw titles and bars solid. They burn in sooner than the dotted and slim ones.',
    },
    SleepOnExit: {
      type: 'boolean',
      default: true,
      help: 'Put the display to sleep when LCDd stops, so that its last picture cannot burn in.',
    },
    ColumnOffset: {
      type: 'integer',
      min: 0,
      max: 131,
      help: 'Set it if the picture is shifted sideways. It is the first column of the chip that the glass shows, often 0 or 2.',
    },
    ComPins: {
      type: 'choice',
      values: ['sequential', 'alternating'],
      help: 'Set it if every second line of pixels is dark or out of place. It says how the rows are wired.',
    },
  },
});

export type OledConfig = ConfigOf<typeof schema>;
