// lcdproc-ts/testing: what a driver's tests need.
export { FakeClock } from './fake-clock.ts';
export { type TestHost, type TestHostOptions, createTestHost } from './test-host.ts';
export { FakeSerialPort } from './fake-serial-port.ts';
export { type ExpanderBoard, I2cExpanderEmulator, LcdSerializerEmulator } from './hd44780-adapters.ts';
export { Hd44780Emulator, type Hd44780EmulatorOptions, type Hd44780Pins } from './hd44780-emulator.ts';
export { MtxOrbEmulator } from './mtxorb-emulator.ts';
export { AsustorEmulator, type AsustorFaults, type EmulatorPort } from './asustor-emulator.ts';
export { type ContractOptions, checkDriverContract } from './contract.ts';
export type { DeviceProbes } from './contract-rig.ts';
