import { RETAINED_GPIO } from '../../../drivers/hd44780/gpio.ts';
import { init, schema } from '../../../drivers/hd44780/index.ts';
import type { Gpio } from '../../../drivers/kit/gpio-chips.ts';
import { type OpenI2cBus, RETAINED_I2C } from '../../../drivers/kit/i2c-link.ts';
import {
  FakeClock,
  FakeSerialPort,
  Hd44780Emulator,
  I2cExpanderEmulator,
  LcdSerializerEmulator,
  createTestHost,
} from '../../../drivers/testing/index.ts';
import { BACKPACK, PI_PINS, pinsFrom } from '../../support/character-screens.ts';

/** No time passes but what the driver waits for, which is the worst case. Whole seconds need `advance`. */
class HurriedClock extends FakeClock {
  override after(ms: number, action: () => void) {
    const cancel = super.after(ms, action);
    if (ms < 1000) this.advance(ms);
    return cancel;
  }
}

export const I2C = 'ConnectionType=i2c\nPort=0x27\nWiring=backpack';

/** An emulated display that was just powered up, wired to whichever connection `config` names. */
export function createRig(
  config: string,
  { board = BACKPACK, wires = PI_PINS, ks0073 = false, longestWrite = 60 } = {},
) {
  const clock = new HurriedClock();
  const now = () => clock.now() * 1000;
  const port = new FakeSerialPort();
  const host = port.attach(createTestHost(schema, { config, clock }));
  const lcd = new Hd44780Emulator(host.config.Size, { ks0073, poweredAt: 0 });
  const rig = {
    clock,
    host,
    lcd,
    port,
    /** Each I2C transfer, change of the GPIO lines or write to the serial port. */
    writes: [] as number[][],
    opened: [] as string[],
    released: 0,
    failure: undefined as Error | undefined,
    afterWrite: () => {},
    start: () => init(host),
  };
  const release = async () => void rig.released++;
  const record = (bytes: Iterable<number>) => (rig.writes.push([...bytes]), rig.afterWrite());

  const serializer = new LcdSerializerEmulator(lcd, host.config.Speed || 9600);
  port.onData = (bytes) => (serializer.write(now(), bytes), record(bytes));

  const expander = host.config.ConnectionType === 'i2c' ? new I2cExpanderEmulator(lcd, board) : undefined;
  host.retain<OpenI2cBus>(RETAINED_I2C, () => async (path) => {
    rig.opened.push(path);
    const write = async (_: number, bytes: Buffer) => {
      if (rig.failure) throw rig.failure;
      clock.advance((expander!.write(now(), bytes) - now()) / 1000);
      record(bytes);
    };
    return { longestWrite, write, release };
  });

  host.retain<Gpio>(RETAINED_GPIO, () => ({
    findChip: async (label) => ((label as RegExp).test('pinctrl-rp1') ? '/dev/gpiochip4' : undefined),
    async requestOutputs(chip, lines) {
      rig.opened.push(`${chip} ${lines}`);
      const set = async (values: readonly boolean[]) => {
        if (rig.failure) throw rig.failure;
        const levels = new Map(lines.map((line, index) => [line, values[index]!]));
        lcd.backlight = levels.get(wires.BL) ?? false;
        lcd.setPins(now(), pinsFrom(wires, levels));
        record(values.map(Number));
      };
      return { set, release };
    },
  }));
  return rig;
}

export const noAnswer = () => Object.assign(new Error('remote I/O error'), { code: 'EREMOTEIO' });
