// lcdproc-ts/testing. All of it is public for good, and described in docs/contributors/writing-a-driver.md.
export { AsustorEmulator } from './asustor-emulator.ts';
export { checkDriverContract } from './contract.ts';
export { FakeClock } from './fake-clock.ts';
export { FakeI2cBus } from './fake-i2c-bus.ts';
export { FakeSerialPort } from './fake-serial-port.ts';
export { I2cExpanderEmulator, LcdSerializerEmulator } from './hd44780-adapters.ts';
export { Hd44780Emulator } from './hd44780-emulator.ts';
export { MtxOrbEmulator } from './mtxorb-emulator.ts';
export { OledEmulator } from './oled-emulator.ts';
export { QnapEmulator } from './qnap-emulator.ts';
export { type TestHost, createTestHost } from './test-host.ts';
