// What both of the kernel's GPIO interfaces have in common.
import { readdirSync } from 'node:fs';

/** Lines that are ours until released, even after privileges are dropped. */
export interface OutputLines {
  /** One level for each line, in the order of the request. All change at once, before this call returns. */
  set(levels: readonly boolean[]): Promise<void>;
  release(): Promise<void>;
}

export interface Gpio {
  /** The path of the first chip with that label. Its number differs between machines and kernels. */
  findChip(label: string | RegExp): Promise<string | undefined>;
  /** `chip` is a path. The lines start at `levels`, or low. */
  requestOutputs(chip: string, lines: readonly number[], levels?: readonly boolean[]): Promise<OutputLines>;
}

export interface ChipInfo {
  readonly label: string;
  readonly lines: number;
}

/** The name under which gpioinfo lists our lines. */
export const CONSUMER = 'LCDd';

export async function findChipBy(
  label: string | RegExp,
  infoOf: (path: string) => Promise<ChipInfo>,
): Promise<string | undefined> {
  const paths = readdirSync('/dev')
    .filter((name) => /^gpiochip\d+$/.test(name))
    .sort((a, b) => a.length - b.length || (a < b ? -1 : 1))
    .map((name) => `/dev/${name}`);
  const failures: unknown[] = [];
  for (const path of paths) {
    try {
      const info = await infoOf(path);
      if (typeof label === 'string' ? info.label === label : label.test(info.label)) return path;
    } catch (error) {
      failures.push(error);
    }
  }
  // The chip may be one of those that would not open.
  if (failures.length > 0) throw failures[0];
  return undefined;
}

export function requireLines(path: string, info: ChipInfo, lines: readonly number[]): void {
  const beyond = lines.find((line) => line >= info.lines);
  if (beyond !== undefined) throw new Error(`${path} has no line ${beyond}, only 0 to ${info.lines - 1}`);
}

const REMEDIES: readonly (readonly [holder: RegExp, remedy: string])[] = [
  [/^spi/i, 'switch SPI off (on a Raspberry Pi, remove dtparam=spi=on from config.txt and reboot)'],
  [/^LCDd$/, 'stop the other LCDd or lcdconf test'],
  [/^sysfs$/, 'release it through /sys/class/gpio/unexport'],
  [/^$/, 'switch off the interface that uses this pin, such as SPI, I2C or a serial port'],
];

/** Something else has the line. `holder` is empty if the kernel does not say what. */
export class BusyLineError extends Error {
  constructor(
    path: string,
    readonly line: number,
    holder: string,
  ) {
    const remedy = REMEDIES.find(([name]) => name.test(holder))?.[1] ?? 'stop that program or kernel driver';
    super(`line ${line} of ${path} is held by ${holder ? `"${holder}"` : 'the kernel'}; ${remedy}`);
  }
}
