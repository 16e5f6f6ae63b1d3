// What a config can ask for that this driver lacks, and whether LCDproc's own module does any better.
import type { Host } from './connection.ts';
import { isExtended } from './instructions.ts';
import type { Hd44780Config } from './schema.ts';

interface Feature {
  readonly name: string;
  isWanted(config: Hd44780Config): boolean;
  /** The connection types on which the module of LCDproc 0.5.9 has it. */
  readonly moduleHasItOn: readonly string[];
  /** Without it, the display shows the wrong thing. */
  readonly essential?: boolean;
}

function fitsOneController(config: Hd44780Config): boolean {
  const { width, height } = config.Size;
  if (!isExtended(config)) return height <= 4 && width <= (height > 2 ? 20 : 40);
  return (height - 1) * config.LineAddress + width <= 0x80;
}

const FEATURES: readonly Feature[] = [
  { name: 'a keypad (Keypad=yes)', isWanted: (config) => config.Keypad, moduleHasItOn: ['lcdserializer'] },
  {
    name: 'an output port (OutputPort=yes)',
    isWanted: (config) => config.OutputPort,
    moduleHasItOn: ['lcdserializer'],
  },
  {
    name: 'several controllers (vspan, or a large Size)',
    isWanted: (config) => /\d\D+\d/.test(config.vspan ?? '') || !fitsOneController(config),
    moduleHasItOn: [],
    essential: true,
  },
  {
    name: 'Backlight=internal',
    isWanted: (config) => config.Backlight.startsWith('internal'),
    moduleHasItOn: [],
  },
  {
    name: 'the brightness of Model=pt6314_vfd',
    isWanted: (config) => config.Model === 'pt6314_vfd',
    moduleHasItOn: [],
  },
];

export function reasonToHandOver(config: Hd44780Config): string | undefined {
  const isNewerModule = config.ModuleLayout === 'pbar';
  const feature = FEATURES.find(
    (one) =>
      one.isWanted(config) &&
      (isNewerModule ||
        one.essential === true ||
        one.moduleHasItOn.includes(config.ConnectionType.toLowerCase())),
  );
  return feature && `the built-in hd44780 driver does not support ${feature.name}`;
}

export function warnOfMissingFeatures({ config, report }: Host): void {
  for (const { name } of FEATURES.filter((feature) => feature.isWanted(config)))
    report(
      'warning',
      `${name} is ignored: neither we nor LCDproc 0.5.9 have it for ConnectionType=${config.ConnectionType}`,
    );
}
