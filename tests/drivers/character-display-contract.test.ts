import { expect, test } from '@jest/globals';
import { RETAINED_GPIO } from '../../drivers/hd44780/gpio.ts';
import * as hd44780 from '../../drivers/hd44780/index.ts';
import type { Gpio } from '../../drivers/kit/gpio.ts';
import * as MtxOrb from '../../drivers/MtxOrb/index.ts';
import {
  FakeI2cBus,
  FakeSerialPort,
  Hd44780Emulator,
  I2cExpanderEmulator,
  LcdSerializerEmulator,
  MtxOrbEmulator,
  checkDriverContract,
} from '../../drivers/testing/index.ts';
import { BACKPACK, PI_PINS, pinsFrom } from '../support/character-screens.ts';

const size = { width: 20, height: 4 };
const now = () => performance.now() * 1000;

const probesOf = (port: FakeSerialPort) => ({
  prepare: (host: Parameters<FakeSerialPort['attach']>[0]) => port.attach(host),
  bytesReceived: () => port.written.length,
  unplug: () => port.unplug(),
  plugIn: () => port.plugIn(),
});

test('MtxOrb keeps the contract', async () => {
  const [port, lcd] = [new FakeSerialPort(), new MtxOrbEmulator(size, 'lkd')];
  port.onData = (bytes) => lcd.write(bytes);
  const press = () => (port.send([0x41]), 'Left');
  const config = 'Type=lkd\nKeyMap_A=Left';
  await checkDriverContract(MtxOrb, { config, ...probesOf(port), rows: () => lcd.rows, press });
  expect(lcd.faults).toEqual([]);
});

test('hd44780 keeps the contract on an lcdserializer', async () => {
  const [port, lcd] = [new FakeSerialPort(), new Hd44780Emulator(size)];
  // Slow enough to need no gaps, so that the moment at which this test sees a write does not count.
  const serializer = new LcdSerializerEmulator(lcd, 1200);
  port.onData = (bytes) => serializer.write(0, bytes);
  const config = 'ConnectionType=lcdserializer\nSpeed=115200\nRefreshDisplay=600';
  await checkDriverContract(hd44780, { config, ...probesOf(port), rows: () => lcd.rows });
  expect(lcd.faults).toEqual([]);
});

test.each(['i2c', 'raspberrypi'])(
  "hd44780 keeps the contract and the real clock's delays on %s",
  async (type) => {
    const lcd = new Hd44780Emulator(size);
    const expander = type === 'i2c' ? new I2cExpanderEmulator(lcd, BACKPACK) : undefined;
    let writes = 0;
    // The time that the bus would have held the driver up for.
    let onTheBus = 0;
    const release = async () => {};
    const bus = new FakeI2cBus();
    bus.chips.set(0x27, (bytes) => {
      writes++;
      const start = now() + onTheBus;
      onTheBus += expander!.write(start, bytes) - start;
    });
    const gpio: Gpio = {
      findChip: async () => '/dev/gpiochip0',
      requestOutputs: async (_, lines) => ({
        release,
        async set(levels) {
          writes++;
          lcd.setPins(now(), pinsFrom(PI_PINS, new Map(lines.map((line, index) => [line, levels[index]!]))));
        },
      }),
    };
    await checkDriverContract(hd44780, {
      config: `ConnectionType=${type}\nPort=0x27\nWiring=backpack`,
      prepare: (host) => [bus.attach(host), host.retain(RETAINED_GPIO, () => gpio)],
      rows: () => lcd.rows,
      bytesReceived: () => writes,
    });
    expect(lcd.faults).toEqual([]);
  },
);
