import { endianness } from 'node:os';
import type { EventFormat } from '../kit/event-device.ts';
import { wordLayouts, wordSize } from '../kit/kernel-layouts.ts';

const EV_KEY = 1;

/** The kernel's `struct input_event`. */
export function inputEvents(
  nameOf: (code: number) => string | undefined,
  arch: string = process.arch,
): EventFormat {
  const layout = wordLayouts(wordSize(arch)).input_event;
  const little = endianness() === 'LE';
  return {
    size: layout.sizeof,
    keyOf(event) {
      // 0 is a release, 1 a press and 2 a repeat.
      const pressed = event.getUint16(layout.type, little) === EV_KEY && event.getInt32(layout.value) !== 0;
      return pressed ? nameOf(event.getUint16(layout.code, little)) : undefined;
    },
  };
}
