import { ConfigError } from '../../shared/errors.ts';
import { type I2cLink, hexByte, openI2cLink } from '../kit/i2c-link.ts';
import {
  type PinConnection,
  type Host,
  type Step,
  batchesOf,
  deviceOf,
  halvesOf,
  pause,
} from './connection.ts';

const LINES = ['RS', 'RW', 'EN', 'BL', 'D4', 'D5', 'D6', 'D7'] as const;
const DATA_LINES = ['D4', 'D5', 'D6', 'D7'] as const;
type Masks = Readonly<Record<(typeof LINES)[number], number>>;

const PCA9554_FLAG = 0x80;
const PCA9554_REGISTERS = { output: 1, polarity: 2, direction: 3 };
/** Nine clocks at 400 kHz, the fastest that these expanders go. Repeating a byte is how we wait. */
const BYTE_US = 22.5;
const LONGEST_PADDING_US = 500;

function masksOf({ config, report }: Host): Masks {
  const entries = LINES.map((line) => [line, config[`i2c_line_${line}`] ?? 0] as const);
  entries.forEach(([line, mask], index) => {
    const twin = entries.slice(0, index).find(([, other]) => (other & mask) !== 0);
    if (twin)
      report(
        'warning',
        `i2c_line_${twin[0]} and i2c_line_${line} are both ${hexByte(mask)}; each line needs a bit of its own`,
      );
  });
  return Object.fromEntries(entries) as Masks;
}

/** A PCF8574 or PCA9554 port expander, whose pins follow each byte that it is sent. */
class Expander {
  private readonly masks: Masks;
  private backlightBit = 0;
  private rs = 0;

  constructor(
    private readonly host: Host,
    private readonly link: I2cLink,
    private readonly prefix: readonly number[],
  ) {
    this.masks = masksOf(host);
  }

  async backlight(on: boolean): Promise<void> {
    const { Backlight, BacklightInvert, Wiring } = this.host.config;
    // Many files say Backlight=no and count on the high level to light their board.
    const high = Backlight !== 'yes' || on === (BacklightInvert ?? Wiring === 'backpack');
    this.backlightBit = high ? this.masks.BL : 0;
    await this.output([this.backlightBit | this.rs]);
  }

  async send(steps: readonly Step[]): Promise<void> {
    for (const batch of batchesOf(steps, LONGEST_PADDING_US)) {
      await this.output(batch.steps.flatMap((step) => this.levelsFor(step)));
      await pause(this.host.clock, batch.wait);
    }
  }

  private levelsFor(step: Step): number[] {
    const { masks } = this;
    const rs = step.isData ? masks.RS : 0;
    // RS must settle before E rises. The data lines have until it falls.
    const levels = rs === this.rs ? [] : [this.backlightBit | rs];
    this.rs = rs;
    let level = 0;
    for (const half of halvesOf(step)) {
      level = DATA_LINES.reduce(
        (sum, line, bit) => (half[bit] ? sum | masks[line] : sum),
        this.backlightBit | rs,
      );
      levels.push(level | masks.EN, level);
    }
    const padding = step.wait > LONGEST_PADDING_US ? 0 : Math.ceil(step.wait / BYTE_US) - 1;
    return [...levels, ...new Array<number>(padding).fill(level)];
  }

  private async output(levels: readonly number[]): Promise<void> {
    const room = this.link.longestWrite - this.prefix.length;
    for (let at = 0; at < levels.length; at += room)
      await this.link.write([...this.prefix, ...levels.slice(at, at + room)]);
  }
}

export async function connectI2c(host: Host): Promise<PinConnection> {
  const path = deviceOf(host);
  const port = host.config.Port;
  if (port === undefined) {
    throw new ConfigError("Port must be the display's I2C address, often 0x27 or 0x3f; i2cdetect shows it");
  }
  const address = port & ~PCA9554_FLAG;
  const link = await openI2cLink(host, { path, address });
  const isPca9554 = (port & PCA9554_FLAG) !== 0;
  const expander = new Expander(host, link, isPca9554 ? [PCA9554_REGISTERS.output] : []);
  // This also brings E low. A PCA9554 gets its levels before its pins become outputs.
  await expander.backlight(true);
  if (isPca9554) {
    await link.write([PCA9554_REGISTERS.polarity, 0]);
    await link.write([PCA9554_REGISTERS.direction, 0]);
  }
  return {
    busWidth: 4,
    place: `${path} at ${hexByte(address)}`,
    send: (steps) => expander.send(steps),
    backlight: (on) => expander.backlight(on),
  };
}
