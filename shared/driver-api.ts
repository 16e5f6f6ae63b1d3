// LCDproc's v0.5 driver API, with its names. Cells count from 1, top left.
import type { Clock } from './clock.ts';
import type { ConfigOf, SectionSchema, Size } from './config/schema.ts';
import type { Settings } from './config/settings.ts';
import type { IconName } from './icons.ts';
import type { Report } from './log/logger.ts';

export const API_VERSION = '0.5';
export const DEFAULT_CELL: Size = { width: 5, height: 8 };

export type CursorType = 'off' | 'on' | 'under' | 'block';
/** The server animates the heart, and says how it looks in this frame. */
export type HeartbeatState = 'off' | 'open' | 'filled';

/** What the server gives to one `init`. It is dead once that instance is lost or closed. */
export interface DriverHost<Config = Readonly<Record<string, unknown>>> {
  /** The name on the `Driver=` line, which is also that of the config section. */
  readonly name: string;
  /** The section, typed by the module's schema. */
  readonly config: Config;
  /** Every section, untyped. */
  readonly settings: Settings;
  /** The file that the driver was found in. For one of LCDproc's C modules, the `.so`. */
  readonly filename: string;
  /** The user that a server started as root becomes after the first `init`. */
  readonly user: string;
  readonly clock: Clock;
  readonly report: Report;
  /**
   * Logs the bytes that go to or come from the device, in hex. It is there only at `ReportLevel=5`, which a
   * reload can change, so call it as `host.trace_bytes?.(…)` each time.
   */
  trace_bytes?: ((direction: 'sent' | 'received', bytes: Uint8Array | readonly number[]) => void) | undefined;
  /** The size of the first output driver, or 0 if this is it. */
  request_display_width(): number;
  request_display_height(): number;
  /** Makes the server call `get_key` until it returns nothing. */
  key_ready(): void;
  /** The server closes this instance and calls `init` again, with back-off. */
  device_lost(cause: unknown): void;
  /** Keeps the group of a device that no `device` key names, for after privileges are dropped. */
  keep_access(path: string): void;
  /**
   * Holds something from one `init` to the next, such as a file that only root could open. The first call
   * for `name` runs `create`, and later ones return its result. `release` runs when the driver is unloaded.
   */
  retain<T>(name: string, create: () => T, release?: (value: T) => void | Promise<void>): T;
}

/** The calls that make a driver an output. Only `flush` may touch the device. */
export interface OutputCalls {
  width(): number;
  height(): number;
  /** Starts a frame. Every frame is drawn whole. */
  clear(): void;
  /** No other frame is drawn until the promise settles; then the newest one is. */
  flush(): void | Promise<void>;
  /** One cell for each code point. The text is a client's, and may hold any character. */
  string(x: number, y: number, text: string): void;
  chr(x: number, y: number, character: string): void;
}

/** The server has a stand-in for each of the drawing calls here, and does without the others. */
export interface OptionalCalls {
  /** Fills `promille` of `len` cells, rightward. */
  hbar(x: number, y: number, len: number, promille: number): void;
  /** Fills `promille` of `len` cells, upward. */
  vbar(x: number, y: number, len: number, promille: number): void;
  /** A progress bar of `width` cells, ends included. Only bars with no labels come here. */
  pbar(x: number, y: number, width: number, promille: number): void;
  /** A digit 3 cells wide and as high as the display; 10 is a colon, 1 wide. */
  num(x: number, digit: number): void;
  /** Returns false to leave this icon to the stand-in. */
  icon(x: number, y: number, icon: IconName): boolean;
  heartbeat(state: HeartbeatState): void;
  /** Called in every frame, like `backlight` and `output`: send only the changes to the device. */
  cursor(x: number, y: number, type: CursorType): void;
  backlight(on: boolean): void;
  /** The general-purpose outputs, one bit each; -1 is all. */
  output(state: number): void;
  cellwidth(): number;
  cellheight(): number;
  /** Defines a user character: one number for each row of pixels. */
  set_char(slot: number, rows: readonly number[]): void;
  get_free_chars(): number;
  /** Contrast and brightness are 0 to 1000. A `flush` follows each `set_`. */
  get_contrast(): number;
  set_contrast(promille: number): void;
  get_brightness(backlightOn: boolean): number;
  set_brightness(backlightOn: boolean, promille: number): void;
  get_info(): string;
}

export interface InputCalls {
  /** The name of the next key that was pressed, if any. */
  get_key(): string | null | undefined;
  /** The driver calls `key_ready`. Without this, `get_key` is polled 32 times a second. */
  readonly signals_keys?: boolean;
}

/** One instance of a driver. Anything that it throws or rejects with counts as a lost device. */
export interface Driver extends Partial<OutputCalls>, Partial<OptionalCalls>, Partial<InputCalls> {
  close(): void | Promise<void>;
}

export type OutputDriver = Driver & OutputCalls;

/** What a driver's module exports, by name or as its default export. */
export interface DriverModule<S extends SectionSchema = SectionSchema> {
  readonly api_version: string;
  readonly stay_in_foreground?: boolean;
  readonly supports_multiple?: boolean;
  readonly schema: S;
  /** Opens the device. A ConfigError is final; after any other error the server tries again. */
  init(host: DriverHost<ConfigOf<S>>): Driver | Promise<Driver>;
  /** The size to tell clients while the device is missing. The default is the `Size` key. */
  expected_size?(config: ConfigOf<S>): Size | undefined;
  /** Why this config is beyond the driver, if it is. LCDproc's C module of the same name is tried then. */
  unsupported?(config: ConfigOf<S>): string | undefined;
  /** How long `init` or `flush` may take before the device counts as hung. The default is 10000. */
  readonly timeout_ms?: number;
}

const OUTPUT_CALLS = ['width', 'height', 'clear', 'flush', 'string', 'chr'] as const;

export function missingOutputCalls(driver: Driver): string[] {
  return OUTPUT_CALLS.filter((call) => typeof driver[call] !== 'function');
}

export function isOutputDriver(driver: Driver): driver is OutputDriver {
  return missingOutputCalls(driver).length === 0;
}
