import { type ConfigOf, defineSchema } from '../../shared/config/schema.ts';

const when = (...is: string[]): { key: string; is: string[] } => ({ key: 'ConnectionType', is });

const mask = (line: string, fallback: string, backpack: string) =>
  ({
    type: 'integer',
    oneOf: [0, 1, 2, 4, 8, 16, 32, 64, 128],
    defaultBy: { key: 'Wiring', values: { lcdproc: fallback, backpack } },
    onlyWhen: when('i2c'),
    help: `The expander's bit that is wired to ${line}. The default is ${fallback}, or ${backpack} with Wiring=backpack.`,
  }) as const;

const ON_GPIO = when('raspberrypi', 'gpiod');

const pin = (line: string, note: string) =>
  ({
    type: 'integer',
    min: 0,
    max: 65535,
    distinct: true,
    onlyWhen: ON_GPIO,
    help: `The GPIO line that is wired to ${line}. ${note}`,
  }) as const;

const neededPin = (line: string, raspberrypi: number) =>
  ({
    ...pin(line, `The default for raspberrypi is ${raspberrypi}.`),
    defaultBy: { key: 'ConnectionType', values: { raspberrypi } },
    required: true,
  }) as const;

const ignored = (help: string) => ({ type: 'string', status: 'ignored', help }) as const;

export const schema = defineSchema({
  help: 'Character displays with an HD44780 or a compatible controller, over I2C, GPIO or a serial adapter.',
  keys: {
    // Not a choice: patched builds of LCDproc have types of their own, and their module takes those over.
    ConnectionType: {
      type: 'string',
      default: '4bit',
      important: true,
      needsRestart: true,
      help: "How the display is wired: i2c, raspberrypi, gpiod or lcdserializer. Any other type needs LCDproc's own module.",
    },
    Size: { type: 'size', default: '20x4', important: true, help: 'Columns and rows of the display.' },
    Device: {
      type: 'device',
      group: 'dialout',
      important: true,
      defaultBy: { key: 'ConnectionType', values: { i2c: '/dev/i2c-0', lcdserializer: '/dev/lcd' } },
      onlyWhen: when('i2c', 'lcdserializer'),
      help: 'The I2C bus (/dev/i2c-0 if not set) or the serial port (/dev/lcd if not set).',
    },
    Port: {
      type: 'integer',
      min: 0,
      max: 0xff,
      required: true,
      important: true,
      onlyWhen: when('i2c'),
      help: 'The I2C address, often 0x27 or 0x3f. Add 0x80 for a PCA9554 in place of a PCF8574.',
    },
    Wiring: {
      type: 'choice',
      values: ['lcdproc', 'backpack'],
      default: 'lcdproc',
      important: true,
      onlyWhen: when('i2c'),
      help: "The defaults of the i2c_line keys: LCDproc's, or backpack for the common board on the back of a display.",
    },
    i2c_line_RS: mask('RS', '0x10', '0x01'),
    i2c_line_RW: mask('R/W', '0x20', '0x02'),
    i2c_line_EN: mask('E', '0x40', '0x04'),
    i2c_line_BL: mask('the backlight', '0x80', '0x08'),
    i2c_line_D4: mask('D4', '0x01', '0x10'),
    i2c_line_D5: mask('D5', '0x02', '0x20'),
    i2c_line_D6: mask('D6', '0x04', '0x40'),
    i2c_line_D7: mask('D7', '0x08', '0x80'),
    gpiochip: {
      type: 'device',
      group: 'gpio',
      required: true,
      important: true,
      onlyWhen: when('gpiod'),
      help: 'The GPIO chip, such as /dev/gpiochip0.',
    },
    pin_RS: neededPin('RS', 7),
    pin_EN: neededPin('E', 8),
    pin_D4: neededPin('D4', 25),
    pin_D5: neededPin('D5', 24),
    pin_D6: neededPin('D6', 23),
    pin_D7: neededPin('D7', 18),
    pin_BL: {
      ...neededPin('the backlight', 17),
      required: false,
      onlyWhen: [ON_GPIO, { key: 'Backlight', is: ['yes'] }],
    },
    pin_RW: pin('R/W', 'It is held low. Leave it out if R/W is tied to ground.'),
    Speed: {
      type: 'integer',
      min: 0,
      max: 4_000_000,
      default: 0,
      onlyWhen: when('lcdserializer'),
      help: 'Bits a second on the serial port; 0 means 9600.',
    },
    Backlight: {
      type: 'choice',
      values: ['no', 'yes', 'internal', 'internalCmds'],
      aliases: {
        ...Object.fromEntries(['external', '1', 'y', 'on', 'true'].map((word) => [word, 'yes'])),
        ...Object.fromEntries(['none', '0', 'n', 'off', 'false'].map((word) => [word, 'no'])),
      },
      default: 'no',
      help: 'Whether a pin switches the backlight. The internal kinds need a module newer than LCDproc 0.5.9.',
    },
    BacklightInvert: {
      type: 'boolean',
      onlyWhen: when('i2c'),
      help: 'The backlight bit is high for on. The default is no, or yes with Wiring=backpack.',
    },
    CharMap: {
      type: 'string',
      default: 'hd44780_default',
      help: "The display's character ROM: hd44780_default (A00, Japanese), hd44780_euro (A02), ea_ks0073, sed1278f_0b, none (ISO-8859-1 as it is) or ascii (for any other).",
    },
    Model: {
      type: 'choice',
      values: ['default', 'extended', 'winstar_oled', 'pt6314_vfd'],
      aliases: {
        standard: 'default',
        ks0073: 'extended',
        hd66710: 'extended',
        weh00xxyy: 'winstar_oled',
        weh00xxyya: 'winstar_oled',
      },
      default: 'default',
      help: 'A controller that needs more set-up. extended is the same as ExtendedMode=yes.',
    },
    ExtendedMode: {
      type: 'boolean',
      default: false,
      help: 'Puts a KS0073 or HD66712 into its four-row mode.',
    },
    LineAddress: {
      type: 'integer',
      min: 1,
      max: 0x40,
      default: '0x20',
      help: 'In extended mode, the distance between the addresses of two rows.',
    },
    Lastline: {
      type: 'boolean',
      default: true,
      help: 'Set to no if the bottom row of pixels is an underline, to keep it dark in bars and icons.',
    },
    DelayMult: {
      type: 'integer',
      min: 0,
      max: 1000,
      default: 1,
      help: "Multiplies the data sheet's delays, for a slow display that shows garbage.",
    },
    RefreshDisplay: {
      type: 'integer',
      min: 0,
      default: 0,
      help: 'Seconds between setting the display up again and repainting it; 0 is never.',
    },
    KeepAliveDisplay: {
      type: 'integer',
      min: 0,
      default: 0,
      help: 'Seconds between repaints, for an adapter that needs a sign of life; 0 is never.',
    },
    Keypad: { type: 'boolean', default: false, help: "A keypad is wired. It needs LCDproc's own module." },
    OutputPort: {
      type: 'boolean',
      default: false,
      help: "An output latch is wired. It needs LCDproc's own module.",
    },
    vspan: {
      type: 'string',
      help: "The rows of each controller, such as 2,2. More than one needs LCDproc's own module.",
    },
    ModuleLayout: {
      type: 'choice',
      values: ['0.5.9', 'pbar'],
      default: '0.5.9',
      help: 'Set to pbar if your hd44780.so is newer than LCDproc 0.5.9. It then takes over for every feature that we lack.',
    },
    DelayBus: ignored('The bus delays are always kept.'),
    Contrast: ignored('For USB adapters.'),
    Brightness: ignored('For USB adapters.'),
    OffBrightness: ignored('For USB adapters.'),
    BacklightDevice: ignored('For the spi connection.'),
    BacklightCmdOn: ignored('For Backlight=internalCmds.'),
    BacklightCmdOff: ignored('For Backlight=internalCmds.'),
    FontBank: ignored('The first font bank is always used.'),
    bidirectional: ignored('For parallel ports.'),
    pin_EN2: ignored('For a second controller.'),
    'KeyDirect_*': ignored('For a keypad.'),
    'KeyMatrix_*': ignored('For a keypad.'),
  },
});

export type Hd44780Config = ConfigOf<typeof schema>;
