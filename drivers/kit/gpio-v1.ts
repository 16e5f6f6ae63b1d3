// GPIO on kernels before 5.10, which have only the v1 interface.
import { errorCode, errorMessage } from '../../shared/errors.ts';
import { deviceError } from './device-error.ts';
import {
  CONSUMER,
  type ChipInfo,
  type Gpio,
  type OutputLines,
  findChipBy,
  requireLines,
} from './gpio-chips.ts';

/** node-gpiod has no types. It is under the GPL and compiles at install, so no other file touches it. */
interface Chip {
  open(): Promise<unknown>;
  close(): void;
  get_chip_info(): Promise<ChipInfo>;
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

  findChip(label: string | RegExp): Promise<string | undefined> {
    return findChipBy(label, (path) => this.withChip(path, (chip) => chip.get_chip_info()));
  }

  requestOutputs(path: string, lines: readonly number[], levels?: readonly boolean[]): Promise<OutputLines> {
    return this.withChip(path, async (chip) => {
      const info = await chip.get_chip_info().catch(() => {
        throw new Error(`${path} is not a GPIO chip`);
      });
      requireLines(path, info, lines);
      const request = await chip
        .request_mode([...lines], this.chipClass.OUTPUT_MODE, levels?.map(Number) ?? [], CONSUMER)
        .catch((cause: unknown) => {
          const busy = errorCode(cause) === 'EBUSY';
          const problem = busy
            ? "one is in use; gpioinfo names its holder, which on a Raspberry Pi's lines 7 and 8 is SPI"
            : errorMessage(cause);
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
export async function loadGpioV1(): Promise<Gpio> {
  try {
    return new NodeGpiod(((await import(PACKAGE)) as { default: ChipClass }).default);
  } catch (cause) {
    throw new Error(
      `GPIO on a kernel older than 5.10 needs the optional package ${PACKAGE}, which did not load; ` +
        'upgrade the kernel, or see "Old kernels" in docs/drivers/hd44780.md',
      { cause },
    );
  }
}
