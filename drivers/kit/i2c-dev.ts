// An I2C bus through the kernel's i2c-dev.
import { closeSync, constants, openSync, write } from 'node:fs';
import { promisify } from 'node:util';
import { errorCode } from '../../shared/errors.ts';
import { Mutex } from '../../shared/mutex.ts';
import { deviceError } from './device-error.ts';
import { type SystemCalls, loadSystemCalls } from './ioctl.ts';
import { FIXED_LAYOUTS, KERNEL_CONSTANTS as K, wordLayouts, wordSize } from './kernel-layouts.ts';

export interface I2cBus {
  /** The most bytes in one transfer. */
  readonly longestWrite: number;
  /** One transfer. It rejects with the system's error. */
  write(address: number, bytes: Buffer): Promise<void>;
  release(): Promise<void>;
}

/** USB adapters take no more, and the bus's other chips get their turn in between. */
export const LONGEST_I2C_WRITE = 60;

/**
 * An SMBus adapter sends only fixed kinds of message. On the wire, each of these is just the address and
 * then its bytes, so a chip cannot tell it from a plain write. AMD's adapters lack the last kind.
 */
const SMBUS_WRITES = [
  { longest: 1, needs: K.I2C_FUNC_SMBUS_WRITE_BYTE, kind: K.I2C_SMBUS_BYTE },
  { longest: 2, needs: K.I2C_FUNC_SMBUS_WRITE_BYTE_DATA, kind: K.I2C_SMBUS_BYTE_DATA },
  { longest: 3, needs: K.I2C_FUNC_SMBUS_WRITE_WORD_DATA, kind: K.I2C_SMBUS_WORD_DATA },
  {
    longest: 1 + K.I2C_SMBUS_BLOCK_MAX,
    needs: K.I2C_FUNC_SMBUS_WRITE_I2C_BLOCK,
    kind: K.I2C_SMBUS_I2C_BLOCK_DATA,
  },
] as const;

/** On a PC's SMBus these are the EEPROMs of the memory modules. A write there can stop the PC from booting. */
function isMemoryModule(address: number): boolean {
  return (address >= 0x50 && address <= 0x57) || (address >= 0x30 && address <= 0x37);
}

class KernelBus implements I2cBus {
  readonly longestWrite: number;
  private readonly isPlain: boolean;
  private readonly transfers = new Mutex();
  /** A field, so that it outlives the call in which the kernel reads it. */
  private readonly smbusData = Buffer.alloc(FIXED_LAYOUTS.i2c_smbus_data.sizeof);
  private address?: number;
  private released = false;

  constructor(
    private readonly fd: number,
    private readonly system: SystemCalls,
  ) {
    const answer = Buffer.alloc(wordSize());
    system.ioctl(fd, K.I2C_FUNCS, answer);
    const abilities = answer.readUInt32LE();
    this.isPlain = (abilities & K.I2C_FUNC_I2C) !== 0;
    const lacking = SMBUS_WRITES.findIndex(({ needs }) => (abilities & needs) === 0);
    const usable = lacking < 0 ? SMBUS_WRITES : SMBUS_WRITES.slice(0, lacking);
    this.longestWrite = this.isPlain ? LONGEST_I2C_WRITE : (usable.at(-1)?.longest ?? 0);
    if (this.longestWrite < 2) throw new Error('its adapter cannot send the writes that a display needs');
  }

  write(address: number, bytes: Buffer): Promise<void> {
    return this.transfers.run(async () => {
      // The descriptor's number may belong to another file by now.
      if (this.released) throw new Error('the bus is closed');
      if (address !== this.address) this.system.ioctl(this.fd, K.I2C_SLAVE, address);
      this.address = address;
      await (this.isPlain ? this.writePlain(bytes) : this.writeSmbus(address, bytes));
    });
  }

  release(): Promise<void> {
    return this.transfers.run(() => {
      if (!this.released) closeSync(this.fd);
      this.released = true;
      return Promise.resolve();
    });
  }

  private async writePlain(bytes: Buffer): Promise<void> {
    const { bytesWritten } = await promisify(write)(this.fd, bytes);
    if (bytesWritten < bytes.length) throw new Error(`it took ${bytesWritten} of ${bytes.length} bytes`);
  }

  private writeSmbus(address: number, bytes: Buffer): Promise<void> {
    if (isMemoryModule(address))
      throw new Error("on an SMBus that address belongs to the PC's memory, which a write could damage");
    const { kind } = SMBUS_WRITES.find(({ longest }) => bytes.length <= longest) ?? SMBUS_WRITES[3];
    const rest = bytes.subarray(1);
    this.smbusData.set(kind === K.I2C_SMBUS_I2C_BLOCK_DATA ? [rest.length, ...rest] : rest);

    const layout = wordLayouts().i2c_smbus_ioctl_data;
    const request = Buffer.alloc(layout.sizeof);
    request.writeUInt8(K.I2C_SMBUS_WRITE, layout.read_write);
    request.writeUInt8(bytes.readUInt8(0), layout.command);
    request.writeUInt32LE(kind, layout.size);
    const pointer = Buffer.alloc(8);
    pointer.writeBigUInt64LE(this.system.addressOf(this.smbusData));
    pointer.copy(request, layout.data, 0, wordSize());
    return this.system.ioctlAsync(this.fd, K.I2C_SMBUS, request);
  }
}

export async function openI2cDev(path: string): Promise<I2cBus> {
  const system = await loadSystemCalls();
  let fd: number | undefined;
  try {
    // The last two flags keep a serial port, named by mistake, from holding us up.
    fd = openSync(path, constants.O_RDWR | constants.O_NONBLOCK | constants.O_NOCTTY);
    return new KernelBus(fd, system);
  } catch (cause) {
    if (fd !== undefined) closeSync(fd);
    const code = errorCode(cause);
    if (fd !== undefined && code !== undefined)
      throw deviceError(path, new Error('it is not an I2C bus, such as /dev/i2c-1'), 'i2c');
    const error = deviceError(path, cause, 'i2c');
    if (code === 'ENOENT') error.message += '; switch I2C on and load the i2c-dev module';
    throw error;
  }
}
