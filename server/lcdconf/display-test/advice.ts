// What to change when a pattern looks wrong. Advice that names a key is given only for a driver that has it.
import { ignoringSetting } from '../../../shared/config/resolve.ts';
import { findKey, isCurrent } from '../../../shared/config/schema.ts';
import { type Settings, sectionOf } from '../../../shared/config/settings.ts';
import { takesSizeInCells } from '../../supervision/display-size.ts';
import type { FoundDriver } from '../../supervision/find-driver.ts';
import type { Topic } from './patterns.ts';

type Advice = readonly [key: string, text: string];

const BY_KEY: Readonly<Record<Topic, readonly Advice[]>> = {
  size: [
    ['ExtendedMode', 'If Size is right but rows 2 to 4 are shifted, set ExtendedMode=yes.'],
    ['Device', 'If nothing changes on the display, check its power, its wires and Device.'],
    ['Contrast', 'If it is blank or all blocks, change Contrast.'],
    ['DelayMult', "If it is blank or all blocks, turn the display's contrast trimmer."],
    ['Wiring', 'If the light flickers and no text comes, change Wiring. Most boards need Wiring=backpack.'],
    ['pin_RS', 'If it shows garbage, check the pin_ keys. They take GPIO numbers, not header pins.'],
    ['Speed', 'If it shows garbage, set Speed to the speed of the display.'],
    ['DelayMult', 'If some characters are missing or wrong, set DelayMult=4.'],
    ['Type', 'If there are stray characters, check Type.'],
    ['Chip', 'If the picture is shifted sideways or is mostly noise, change Chip.'],
    ['ColumnOffset', 'If Chip is right and the picture is still shifted, set ColumnOffset.'],
    ['ComPins', 'If every second line of pixels is dark or out of place, change ComPins.'],
    ['Pixels', 'If the picture is stretched, striped or cut off, set Pixels to the size of the display.'],
    ['Depth', 'If the colours are wrong or the picture is scrambled, check Depth.'],
    ['Rotate', 'If the picture is upside down or on its side, change Rotate.'],
  ],
  signs: [
    ['CharMap', 'If ä or ° is wrong, the display has another ROM. Try CharMap=hd44780_euro.'],
    ['CharMap', 'If the brackets are wrong too, try CharMap=ea_ks0073. CharMap=ascii suits most other ROMs.'],
  ],
  bars: [
    ['CharMap', 'If a full cell shows as ÿ or another letter, set CharMap=hd44780_euro.'],
    ['Lastline', 'If the bars light an underline, set Lastline=no.'],
    ['DelayMult', 'If the bars have stray dots, set DelayMult=4.'],
  ],
  backlight: [
    [
      'Backlight',
      'If the light never changes, set Backlight=yes. The light must be wired to a pin for that.',
    ],
    ['BacklightInvert', 'If the light is on when it should be off, change BacklightInvert.'],
    ['pin_BL', 'If it still never changes, check pin_BL.'],
    ['hasAdjustableBacklight', 'If stray blocks appear, set hasAdjustableBacklight=no.'],
    ['OffBrightness', 'If the light hardly changes, raise Brightness and lower OffBrightness.'],
  ],
  keys: [
    ['KeyMap_A', 'If a key has no name yet, give it one, as in KeyMap_A=Enter.'],
    ['KeyMap_Enter', 'If a button has the wrong name, change its KeyMap_ key.'],
    ['key', 'If a key shows only a code, give it a name, as in key=116,Enter.'],
    ['Map_Button1', 'If a button or an axis has no name yet, give it one, as in Map_Button1=Enter.'],
    ['Device', 'If nothing appears at all, check Device.'],
  ],
};

const setSize = (section: string): string =>
  `If a corner or a row is missing or out of place, count the columns and rows of the display. Set Size to them, as in: sudo lcdconf set ${section}.Size=16x2`;

function hasKey({ schema, name }: FoundDriver, key: string, settings: Settings): boolean {
  const spec = findKey(schema, key)?.spec;
  const section = sectionOf(settings, name);
  // A C module declares no keys, so only those in the file are known to be its own.
  if (!spec) return schema.open === true && section.has(key.toLowerCase());
  return isCurrent(spec) && ignoringSetting(section, schema, spec) === undefined;
}

/** One line for each thing to try in the driver's section. */
export function adviceFor(topic: Topic, driver: FoundDriver, settings: Settings): string[] {
  const lines = BY_KEY[topic].filter(([key]) => hasKey(driver, key, settings)).map(([, text]) => text);
  if (topic === 'size' && takesSizeInCells(driver)) lines.unshift(setSize(driver.name));
  else if (topic === 'size' && hasKey(driver, 'Size', settings))
    lines.unshift('If part of the picture is missing, check Size. For this display it counts pixels.');
  if (lines.length > 0) return lines;
  return driver.origin === 'C module'
    ? ["Look up this module's keys in LCDproc's manual."]
    : [`Run "lcdconf describe ${driver.name}" to see what you can change.`];
}
