import { COLOURS, type Colour, type CursesConfig } from './schema.ts';

/** SGR parameters for the display in one state of its backlight. */
export interface Paint {
  readonly cells: string;
  /** Makes blocks the colour of the glass, on that of its frame. Only 256 colours are enough for it. */
  readonly bezel?: string;
}

// From the darkest to the lightest.
const BY_LIGHTNESS: readonly Colour[] = [
  'black',
  'blue',
  'red',
  'magenta',
  'green',
  'cyan',
  'yellow',
  'white',
];

// The plain colours are too close in lightness to read, blue on red above all. So of two colours the
// darker is drawn deep and the lighter bright, as numbers in the 256-colour palette.
const SHADES: Readonly<
  Record<Colour, { deep: number; bright: number; unlitDeep: number; unlitBright: number }>
> = {
  black: { deep: 233, bright: 244, unlitDeep: 232, unlitBright: 241 },
  red: { deep: 88, bright: 209, unlitDeep: 52, unlitBright: 131 },
  green: { deep: 22, bright: 149, unlitDeep: 22, unlitBright: 65 },
  yellow: { deep: 94, bright: 221, unlitDeep: 58, unlitBright: 101 },
  blue: { deep: 18, bright: 75, unlitDeep: 17, unlitBright: 60 },
  magenta: { deep: 90, bright: 213, unlitDeep: 53, unlitBright: 96 },
  cyan: { deep: 23, bright: 123, unlitDeep: 23, unlitBright: 66 },
  white: { deep: 240, bright: 255, unlitDeep: 238, unlitBright: 245 },
};
const FRAME = 236;

/** `depth` is the terminal's bits of colour. */
export function paintOf(config: CursesConfig, depth: number, lit: boolean): Paint {
  const ink = config.Foreground;
  const glass = lit ? config.Backlight : config.Background;
  if (depth < 4) return { cells: lit ? '0' : '0;2' };
  if (depth < 8) return { cells: `0;3${COLOURS.indexOf(ink)};4${COLOURS.indexOf(glass)}` };

  const [deep, bright] = lit ? (['deep', 'bright'] as const) : (['unlitDeep', 'unlitBright'] as const);
  const darkInk = BY_LIGHTNESS.indexOf(ink) <= BY_LIGHTNESS.indexOf(glass);
  const inkShade = SHADES[ink][darkInk ? deep : bright];
  const glassShade = SHADES[glass][darkInk ? bright : deep];
  return { cells: `0;38;5;${inkShade};48;5;${glassShade}`, bezel: `0;38;5;${glassShade};48;5;${FRAME}` };
}
