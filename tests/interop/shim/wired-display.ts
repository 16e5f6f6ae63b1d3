import type { ExpanderBoard } from '../../../drivers/testing/hd44780-adapters.ts';
import { Hd44780Emulator, I2cExpanderEmulator } from '../../../drivers/testing/index.ts';
import type { Size } from '../../../shared/config/schema.ts';
import { type PI_PINS, pinsFrom } from '../../support/character-screens.ts';
import type { FakeKernel } from './fake-kernel.ts';

/** An HD44780 on the fake kernel's wires. */
export type Wiring = { device: string; size: Size } & (
  { address: number; board: ExpanderBoard } | { wires: typeof PI_PINS }
);

/** Plays what has reached the wires so far, with its real timing, into a new display. `since` skips events. */
export function displayOn(kernel: FakeKernel, wiring: Wiring, since = 0) {
  const lcd = new Hd44780Emulator(wiring.size);
  const expander = 'board' in wiring ? new I2cExpanderEmulator(lcd, wiring.board) : undefined;
  for (const event of kernel.events().slice(since)) {
    if (event.device !== wiring.device) continue;
    if (event.kind === 'i2c' && 'address' in wiring && event.address === wiring.address) {
      expander!.write(event.at, event.bytes);
    } else if (event.kind === 'gpio' && 'wires' in wiring) {
      lcd.backlight = event.levels.get(wiring.wires.BL) ?? false;
      lcd.setPins(event.at, pinsFrom(wiring.wires, event.levels));
    }
  }
  return lcd;
}
