import { readdirSync } from 'node:fs';
import { errorCode, errorMessage } from '../../shared/errors.ts';
import { deviceError, packageError } from './device-error.ts';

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

/** node-gpiod has no types. It is under the GPL and compiles at install, so no other file touches it. */
interface Chip {
  open(): Promise<unknown>;
  close(): void;
  get_chip_info(): Promise<{ label: string; lines: number }>;
  request_mode(lines: number[], flags: number, levels: number[], consumer: string): Promise<object>;
  set_values(request: object, levels: number[]): Promise<unknown>;
  terminate_request(request: object): Promise<unknown>;
}
interface ChipClass {
  new (path: string): Chip;
  readonly OUTPUT_MODE: number;
}

const PACKAGE: string = 'node-gpiod';

class NodeGpiod implements Gpio {
  constructor(private readonly chipClass: ChipClass) {}

  async findChip(label: string | RegExp): Promise<string | undefined> {
    const paths = readdirSync('/dev')
      .filter((name) => /^gpiochip\d+$/.test(name))
      .sort((a, b) => a.length - b.length || (a < b ? -1 : 1))
      .map((name) => `/dev/${name}`);
    const failures: unknown[] = [];
    for (const path of paths) {
      try {
        const info = await this.withChip(path, (chip) => chip.get_chip_info());
        if (typeof label === 'string' ? info.label === label : label.test(info.label)) return path;
      } catch (error) {
        failures.push(error);
      }
    }
    // The chip may be one of those that would not open.
    if (failures.length > 0) throw failures[0];
    return undefined;
  }

  requestOutputs(path: string, lines: readonly number[], levels?: readonly boolean[]): Promise<OutputLines> {
    return this.withChip(path, async (chip) => {
      const info = await chip.get_chip_info().catch(() => {
        throw new Error(`${path} is not a GPIO chip`);
      });
      const beyond = lines.find((line) => line >= info.lines);
      if (beyond !== undefined) throw new Error(`${path} has no line ${beyond}, only 0 to ${info.lines - 1}`);
      const request = await chip
        .request_mode([...lines], this.chipClass.OUTPUT_MODE, levels?.map(Number) ?? [], 'LCDd')
        .catch((cause: unknown) => {
          const busy = errorCode(cause) === 'EBUSY';
          const problem = busy ? 'in use by the kernel or another program' : errorMessage(cause);
          throw new Error(`cannot get line ${lines.join(', ')} of ${path}: ${problem}`, { cause });
        });
      return heldLines(chip, request, path);
    });
  }

  private async withChip<T>(path: string, use: (chip: Chip) => Promise<T>): Promise<T> {
    const chip = new this.chipClass(path);
    await chip.open().catch((error: unknown) => {
      throw deviceError(path, error, 'gpio');
    });
    try {
      return await use(chip);
    } finally {
      chip.close();
    }
  }
}

/** A request has a descriptor of its own, which outlives the chip's. */
function heldLines(chip: Chip, request: object, path: string): OutputLines {
  let released: Promise<unknown> | undefined;
  return {
    async set(levels) {
      try {
        // The descriptor's number may belong to another file by now.
        if (released) throw new Error('they were released');
        await chip.set_values(request, levels.map(Number));
      } catch (cause) {
        throw new Error(`cannot set the lines of ${path}: ${errorMessage(cause)}`, { cause });
      }
    },
    async release() {
      await (released ??= chip.terminate_request(request));
    },
  };
}

/** Rejects, saying what to do, when the optional package is not installed. */
export async function loadGpio(): Promise<Gpio> {
  try {
    return new NodeGpiod(((await import(PACKAGE)) as { default: ChipClass }).default);
  } catch (cause) {
    throw packageError('GPIO', PACKAGE, cause);
  }
}
