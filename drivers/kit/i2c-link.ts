import type { DriverHost } from '../../shared/driver-api.ts';
import { ConfigError, errorCode, errorMessage } from '../../shared/errors.ts';
import { isOutOfReach } from './device-error.ts';
import { type I2cBus, openI2cDev } from './i2c-dev.ts';
import { KeptDevice } from './kept-device.ts';

export interface I2cOptions {
  /** The bus, such as /dev/i2c-1. */
  readonly path: string;
  /** The chip's 7-bit address. */
  readonly address: number;
}

/** One chip on an I2C bus. The bus stays open until the driver is unloaded, so there is nothing to close. */
export interface I2cLink {
  /** The most bytes that one `write` takes: 60, but 33, 3 or 2 on an adapter that speaks only SMBus. */
  readonly longestWrite: number;
  /** One transfer. It rejects, saying what to check, if the chip does not answer. */
  write(bytes: Uint8Array | readonly number[]): Promise<void>;
}

export type OpenI2cBus = (path: string) => Promise<I2cBus>;

/** An `OpenI2cBus` that a host retains under this name takes the place of the kernel's. */
export const RETAINED_I2C = 'i2c';

const HIGHEST_ADDRESS = 0x7f;
/** The kernel's bus drivers differ in how they report a missing acknowledgement. */
const NO_ANSWER = ['ENXIO', 'EIO', 'ETIMEDOUT', 'EAGAIN', 'EREMOTEIO'];

export function hexByte(byte: number): string {
  return `0x${byte.toString(16).padStart(2, '0')}`;
}

export async function openI2cLink(
  host: Pick<DriverHost, 'retain' | 'keep_access' | 'trace_bytes'>,
  { path, address }: I2cOptions,
): Promise<I2cLink> {
  if (!Number.isInteger(address) || address < 0 || address > HIGHEST_ADDRESS)
    throw new ConfigError(`an I2C address is from 0 to ${hexByte(HIGHEST_ADDRESS)}, not ${hexByte(address)}`);
  host.keep_access(path);
  const open = host.retain<OpenI2cBus>(RETAINED_I2C, () => openI2cDev);
  const kept = KeptDevice.of<I2cBus>(host, `i2c bus ${path}`);
  const bus = await kept.take(path, () => open(path));
  const place = `${hexByte(address)} on ${path}`;

  return {
    longestWrite: bus.longestWrite,
    async write(bytes) {
      if (bytes.length === 0) return;
      if (bytes.length > bus.longestWrite)
        throw new RangeError(`${path} takes ${bus.longestWrite} bytes at a time, not ${bytes.length}`);
      host.trace_bytes?.('sent', bytes);
      try {
        await bus.write(address, Buffer.from(bytes));
      } catch (cause) {
        const code = errorCode(cause) ?? '';
        if (NO_ANSWER.includes(code)) {
          const scan = `i2cdetect -y ${/\d+$/.exec(path)?.[0] ?? 'BUS'}`;
          const advice = `check the wires, and use the address that "${scan}" shows`;
          throw new Error(`nothing answers at ${place}; ${advice}`, { cause });
        }
        // The adapter may have been unplugged, and then only a new open finds it again.
        // A bus that only root can open is kept, unless it is surely gone.
        const mayReopen = code !== 'EBUSY' && !isOutOfReach(path);
        if (mayReopen || code === 'ENODEV') await kept.release();
        const problem = code === 'EBUSY' ? 'a kernel driver is using that address' : errorMessage(cause);
        throw new Error(`cannot write to ${place}: ${problem}`, { cause });
      }
    },
  };
}
