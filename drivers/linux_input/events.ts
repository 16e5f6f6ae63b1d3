import { endianness } from 'node:os';
import type { EventFormat } from '../kit/event-device.ts';

const EV_KEY = 1;
const ARCHES_WITH_32_BITS = ['arm', 'ia32', 'mips', 'mipsel', 'ppc', 's390'];

/** The kernel's `struct input_event`: two longs of time, then type, code and value. */
export function inputEvents(
  nameOf: (code: number) => string | undefined,
  arch: string = process.arch,
): EventFormat {
  const timeSize = ARCHES_WITH_32_BITS.includes(arch) ? 8 : 16;
  const little = endianness() === 'LE';
  return {
    size: timeSize + 8,
    keyOf(event) {
      // 0 is a release, 1 a press and 2 a repeat.
      const pressed = event.getUint16(timeSize, little) === EV_KEY && event.getInt32(timeSize + 4) !== 0;
      return pressed ? nameOf(event.getUint16(timeSize + 2, little)) : undefined;
    },
  };
}
