// lcdproc-ts/driver: the driver API's types and the kit.
export { type Cancel, type Clock, sleep } from '../../shared/clock.ts';
export {
  type ConfigOf,
  type KeySpec,
  type SectionSchema,
  type Size,
  defineSchema,
} from '../../shared/config/schema.ts';
export {
  API_VERSION,
  type CursorType,
  type Driver,
  type DriverHost,
  type DriverModule,
  type HeartbeatState,
  type OutputDriver,
} from '../../shared/driver-api.ts';
export { ConfigError } from '../../shared/errors.ts';
export type { IconName } from '../../shared/icons.ts';
export type { LogLevel, Report } from '../../shared/log/logger.ts';
export { FrameBuffer, type Run } from './frame-buffer.ts';
export { KeyQueue } from './key-queue.ts';
export { type SerialLink, type SerialOptions, openSerialLink } from './serial-link.ts';
export { Canvas, type DrawingCalls } from './canvas.ts';
export { CharacterDisplay, type CharacterDisplayOptions, type DisplayUpdate } from './character-display.ts';
export { CHARACTER_MAPS, type CharacterMap } from './character-maps.ts';
export { cellBitmap } from './font.ts';
export type { Bitmap, Cell, Glyph } from './glyph.ts';
export { toAscii, toLatin1 } from './look-alike.ts';
