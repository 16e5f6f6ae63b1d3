// lcdproc-ts/testing: what a driver's tests need.
export { FakeClock } from './fake-clock.ts';
export { type TestHost, type TestHostOptions, createTestHost } from './test-host.ts';
export { FakeSerialPort } from './fake-serial-port.ts';
