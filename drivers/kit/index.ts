// lcdproc-ts/driver. What this file exports is public for good, and described in
// docs/contributors/writing-a-driver.md. Everything else in this folder is internal, and may change.
export { type Clock, sleep } from '../../shared/clock.ts';
export { type ConfigOf, type SectionSchema, type Size, defineSchema } from '../../shared/config/schema.ts';
export type {
  CursorType,
  Driver,
  DriverHost,
  DriverModule,
  HeartbeatState,
  OutputDriver,
} from '../../shared/driver-api.ts';
export { ConfigError } from '../../shared/errors.ts';
export type { IconName } from '../../shared/icons.ts';
export { Mutex } from '../../shared/mutex.ts';
export { Canvas } from './canvas.ts';
export { CharacterDisplay, type DisplayUpdate } from './character-display.ts';
export { CHARACTER_MAPS } from './character-maps.ts';
export { deviceError } from './device-error.ts';
export { displaySize } from './display-size.ts';
export { cellBitmap } from './font.ts';
export { FrameBuffer } from './frame-buffer.ts';
export { loadGpio } from './gpio.ts';
export type { OutputLines } from './gpio-chips.ts';
export { type CursorState, cursorOn } from './hardware-cursor.ts';
export { type I2cLink, openI2cLink } from './i2c-link.ts';
export { loadIoctl } from './ioctl.ts';
export { KeyQueue } from './key-queue.ts';
export { toAscii, toLatin1 } from '../../shared/look-alike.ts';
export { PixelDisplay } from './pixel-display.ts';
export type { PixelArea, PixelRotation } from './pixel-layout.ts';
export { ADAPTER_BOOT_MS, type SerialLink, openSerialLink } from './serial-link.ts';
export { openStandardOutput } from './standard-output.ts';
export { terminalCell } from './terminal-cell.ts';
export { textCalls } from './text-calls.ts';
export { THEMES } from './themes.ts';
