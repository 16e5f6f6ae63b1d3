import type { CursorState, DisplayUpdate } from 'lcdproc-ts/driver';
import type { MtxOrbConfig } from './schema.ts';

const COMMAND_FOLLOWS = 0xfe;
const CODES = {
  clear: 'X',
  wrapOn: 'C',
  scrollOff: 'R',
  moveTo: 'G',
  define: 'N',
  underlineOn: 'J',
  underlineOff: 'K',
  blinkOn: 'S',
  blinkOff: 'T',
  contrast: 'P',
  brightness: '\x99',
  vkdBrightness: 'Y',
  backlightOn: 'B',
  backlightOff: 'F',
  outputOn: 'W',
  outputOff: 'V',
} as const;

/** A user character's slot and rows. No command that we send is followed by more. */
const MOST_ARGUMENTS = 9;
const OUTPUT_PORTS = [1, 2, 3, 4, 5, 6];

function command(name: keyof typeof CODES, ...args: readonly number[]): number[] {
  return [COMMAND_FOLLOWS, CODES[name].charCodeAt(0), ...args];
}

function scale(promille: number, highest: number): number {
  return Math.floor((promille * highest) / 1000);
}

export function setUp(): number[] {
  // These finish a command that a server before us was cut off in; else they are text, which is cleared.
  const filler = new Array<number>(MOST_ARGUMENTS).fill(1);
  return [...filler, ...command('clear'), ...command('wrapOn'), ...command('scrollOff')];
}

export function moveTo({ x, y }: { x: number; y: number }): number[] {
  return command('moveTo', x, y);
}

export function draw(update: DisplayUpdate): number[] {
  if (update.kind === 'define') return command('define', update.slot, ...update.rows);
  return [...moveTo(update), ...update.cells];
}

export function hasContrast({ Type }: MtxOrbConfig): boolean {
  return Type === 'lcd' || Type === 'lkd';
}

export interface DeviceSettings {
  readonly contrast: number;
  readonly backlight: boolean;
  /** The one that goes with `backlight`. */
  readonly brightness: number;
  readonly outputs: number;
  readonly cursor: CursorState;
}

function light(
  { Type, hasAdjustableBacklight }: MtxOrbConfig,
  { backlight, brightness }: DeviceSettings,
): number[] {
  // The 0 is the minutes until it goes off by itself: never.
  if (!hasAdjustableBacklight) return backlight ? command('backlightOn', 0) : command('backlightOff');
  return Type === 'vkd'
    ? command('vkdBrightness', scale(brightness, 3))
    : command('brightness', scale(brightness, 255));
}

function outputs({ Type }: MtxOrbConfig, state: number): number[][] {
  if (Type === 'lcd' || Type === 'vfd') return [command(state === 0 ? 'outputOff' : 'outputOn')];
  return OUTPUT_PORTS.map((port) => command(state & (1 << (port - 1)) ? 'outputOn' : 'outputOff', port));
}

/** One command for each setting that the model has, always in the same order. */
export function settingCommands(config: MtxOrbConfig, settings: DeviceSettings): number[][] {
  const { type } = settings.cursor;
  return [
    ...(hasContrast(config) ? [command('contrast', scale(settings.contrast, 255))] : []),
    light(config, settings),
    ...outputs(config, settings.outputs),
    command(type === 'on' || type === 'under' ? 'underlineOn' : 'underlineOff'),
    command(type === 'block' ? 'blinkOn' : 'blinkOff'),
  ];
}
