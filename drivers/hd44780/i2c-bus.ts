import { errorCode, errorMessage } from '../../shared/errors.ts';
import { deviceError, packageError } from '../kit/device-error.ts';

/** One chip on an I2C bus. */
export interface I2cDevice {
  /** One transfer. Rejects with a `NoAnswer` when the bus is sound but the chip does not take it. */
  write(bytes: readonly number[]): Promise<void>;
  release(): Promise<void>;
}

export type OpenI2c = (bus: number, address: number) => Promise<I2cDevice>;

export class NoAnswer extends Error {}

/** i2c-bus has no types of its own. It compiles at install, so no other file touches it. */
interface I2cBusPackage {
  openPromisified(bus: number): Promise<{
    i2cWrite(address: number, length: number, bytes: Buffer): Promise<{ bytesWritten: number }>;
    close(): Promise<void>;
  }>;
}

const PACKAGE: string = 'i2c-bus';
// Each bus driver of the kernel has its own word for a missing acknowledgement. Node does not know EREMOTEIO.
const SILENCE = /^(ENXIO|EIO|ETIMEDOUT|EAGAIN|EREMOTEIO|Unknown system error -121)$/;
const WRITE_PROBLEMS: Readonly<Record<string, string>> = {
  EBUSY: 'a kernel driver is using that address',
  ENOTSUP: 'that bus speaks only SMBus; set Device to one that "i2cdetect -l" lists as an I2C adapter',
};

export const hex = (byte: number): string => `0x${byte.toString(16).padStart(2, '0')}`;

function explain(cause: unknown, bus: number, address: number): Error {
  const path = `/dev/i2c-${bus}`;
  const code = errorCode(cause) ?? '';
  if ((cause as { syscall?: string }).syscall === 'open') {
    const { message } = deviceError(path, cause, 'i2c');
    return new Error(code === 'ENOENT' ? `${message}; switch I2C on and load the i2c-dev module` : message, {
      cause,
    });
  }
  if (SILENCE.test(code)) {
    const advice = `check the wires, and set Port to the address that "i2cdetect -y ${bus}" shows`;
    return new NoAnswer(`nothing answers at ${hex(address)} on ${path}; ${advice}`, { cause });
  }
  const problem = WRITE_PROBLEMS[code] ?? errorMessage(cause);
  return new Error(`cannot write to ${hex(address)} on ${path}: ${problem}`, { cause });
}

async function loadPackage(): Promise<I2cBusPackage> {
  try {
    return ((await import(PACKAGE)) as { default: I2cBusPackage }).default;
  } catch (cause) {
    throw packageError('I2C', PACKAGE, cause);
  }
}

/** The package opens the bus's file only at the first write, so that is where a missing one shows. */
export const openI2c: OpenI2c = async (number, address) => {
  const bus = await (await loadPackage()).openPromisified(number);
  return {
    async write(bytes) {
      try {
        const { bytesWritten } = await bus.i2cWrite(address, bytes.length, Buffer.from(bytes));
        if (bytesWritten < bytes.length) throw new Error(`it took ${bytesWritten} of ${bytes.length} bytes`);
      } catch (cause) {
        throw explain(cause, number, address);
      }
    },
    release: () => bus.close(),
  };
};
