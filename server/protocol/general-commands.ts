import { INT_MAX, INT_MIN, clamp, parseInteger } from '../../shared/numbers.ts';
import { toBytes } from '../../shared/wire/bytes.ts';
import { oneLine } from '../../shared/wire/quote.ts';
import { BACKLIGHT_MODES } from '../screens/backlight.ts';
import { textBytes } from '../screens/text.ts';
import { type CommandTable, SUCCESS, huh, lookUp, outcome, withoutDash } from './command.ts';

// Clients compare these two, and several refuse any other. Our own version is in --version.
const GREETING = 'connect LCDproc 0.5.9 protocol 0.3';
const LONGEST_SLEEP_SECONDS = 60;
const OUTPUT_WORDS = { on: -1, off: 0 };
const ALL_32_BITS = 2 ** 32 - 1;

export const generalCommands: CommandTable = {
  hello(client, args) {
    if (args.length > 1) client.reply(huh('extra parameters ignored'));
    client.greeted = true;
    const { size, cell } = client.core.geometry;
    return `${GREETING} lcd wid ${size.width} hgt ${size.height} cellwid ${cell.width} cellhgt ${cell.height}`;
  },

  bye(client) {
    client.close();
    return undefined;
  },

  noop: () => 'noop complete',

  info(client, args) {
    if (args.length > 1) client.reply(huh('Extra arguments ignored...'));
    return oneLine(toBytes(client.core.display.info()));
  },

  test_func(client, args) {
    args.forEach((argument, index) => client.send(`test_func_func:  ${index} -> ${argument}`));
    return undefined;
  },

  sleep(client, args) {
    if (args.length !== 2) return huh('Usage: sleep <secs>');
    const seconds = parseInteger(args[1] ?? '');
    if (seconds === undefined) return huh('invalid parameter...');
    client.reply(`sleeping ${clamp(seconds, 1, LONGEST_SLEEP_SECONDS)} seconds`);
    return huh('ignored (not fully implemented)');
  },

  client_set(client, args) {
    if (args.length !== 3) return huh('Usage: client_set -name <name>');
    const [, option = '', value = ''] = args;
    if (withoutDash(option) !== 'name') {
      client.reply(huh(`invalid parameter (${withoutDash(option)})`));
      return huh(`invalid parameter (${withoutDash(value)})`);
    }
    const name = client.text(value);
    const refusal = client.budget.charge(textBytes(name) - textBytes(client.name));
    if (refusal === undefined) client.name = name;
    return outcome(refusal);
  },

  backlight(client, args) {
    if (args.length !== 2) return huh('Usage: backlight {on|off|toggle|blink|flash}');
    client.backlight = BACKLIGHT_MODES.get(args[1] ?? '')?.(client.backlight) ?? client.backlight;
    const { rotation, renderer } = client.core;
    if (rotation.current?.owner === client) renderer.redraw();
    return SUCCESS;
  },

  output(client, args) {
    if (args.length !== 2) return huh('Usage: output {on|off|<num>}');
    const word = args[1] ?? '';
    const state = lookUp(OUTPUT_WORDS, word) ?? parseInteger(word);
    if (state === undefined) return huh('invalid parameter...');
    // It is a mask, so 0x80000000 and up are bits and not an overflow.
    client.core.renderer.setOutput(
      state > INT_MAX && state <= ALL_32_BITS ? state | 0 : clamp(state, INT_MIN, INT_MAX),
    );
    return SUCCESS;
  },
};
