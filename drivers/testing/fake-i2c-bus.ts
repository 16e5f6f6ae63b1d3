import type { DriverHost } from '../../shared/driver-api.ts';
import { LONGEST_I2C_WRITE } from '../kit/i2c-dev.ts';
import { type OpenI2cBus, RETAINED_I2C } from '../kit/i2c-link.ts';

/** An I2C bus in memory. The test, or an emulator, plays the chips. */
export class FakeI2cBus {
  /** The chips that answer, by address. Each is called with every transfer to it. */
  readonly chips = new Map<number, (bytes: Buffer) => unknown>();

  /** An adapter that speaks only SMBus has a `longestWrite` of 33, 3 or 2. */
  constructor(private readonly longestWrite = LONGEST_I2C_WRITE) {}

  /** Makes `openI2cLink` use this bus for `host`, whatever the path. */
  attach<Host extends Pick<DriverHost, 'retain'>>(host: Host): Host {
    const write = async (address: number, bytes: Buffer): Promise<void> => {
      const chip = this.chips.get(address);
      if (!chip) throw Object.assign(new Error('no such device or address'), { code: 'ENXIO' });
      await chip(bytes);
    };
    const bus = { longestWrite: this.longestWrite, write, release: () => Promise.resolve() };
    host.retain<OpenI2cBus>(RETAINED_I2C, () => () => Promise.resolve(bus));
    return host;
  }
}
