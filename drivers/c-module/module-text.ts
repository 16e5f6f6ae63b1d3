// Some clients send codes of the display's ROM. These include control codes, which many devices take as commands.
import { parse } from 'node:path';
import { valuesOf } from '../../shared/config/settings.ts';
import { toLatin1 } from '../../shared/look-alike.ts';
import type { ModuleHost } from './schema.ts';

const TERMINALS = ['text', 'curses'];
/** These connections of hd44780.so have a wire that tells text from commands. */
const WIRED = /^(4bit|8bit|winamp|serialLpt|i2c|i2c_piplate|piplate|spi|pifacecad|raspberrypi|gpio|ftdi|)$/i;

/** The lowest code that the module gets as it is. Codes from there to 0xFF are all text to its device. */
function lowestSafeCode({ filename, name, settings, config }: ModuleHost): number {
  const module = parse(filename).name;
  const [connection = ''] = valuesOf(settings, name, 'ConnectionType');
  if (config.PassControlCodes || module === 'CFontzPacket') return 1;
  if (module === 'hd44780') return WIRED.test(connection) ? 1 : 0x20;
  return module === 'MtxOrb' ? 0x20 : Infinity;
}

/** Gives the function that turns a client's text into the module's bytes, one for each cell. */
export function textEncoder(host: ModuleHost): (text: string) => string {
  const lowest = lowestSafeCode(host);
  const passesDelete = !TERMINALS.includes(parse(host.filename).name);
  const passes = (code: number): boolean =>
    (code >= lowest && code <= 0xff) || (code === 0x7f && passesDelete);
  return (text) =>
    Array.from(text, (character) => (passes(character.charCodeAt(0)) ? character : toLatin1(character))).join(
      '',
    );
}
