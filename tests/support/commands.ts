// Commands that are valid or nearly so, for property tests and the soak.
import fc from 'fast-check';

const oneOf = (words: string) => fc.constantFrom(...words.split(' '));
const phrase = (...parts: (string | fc.Arbitrary<string>)[]) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((words) => words.join(' '));
const several = (word: fc.Arbitrary<string>, maxLength: number) =>
  fc.array(word, { maxLength }).map((words) => words.join(' '));

const small = fc.integer({ min: 0, max: 6 }).map(String);
const number = fc.oneof(
  { weight: 6, arbitrary: small },
  oneOf('-1 -3 19 20 21 999 2147483647 -99999999999 1.5 x 0x10'),
);
const text = oneOf(
  '"" x "some\\ longer\\ text\\ that\\ has\\ to\\ scroll" caf\xc3\xa9 \xe9\xff \xf0\x9d\x84\x9ex a\\tb\\tc \x1b[2J\\n',
);
const screen = oneOf('s t');
const key = oneOf('A B Enter Escape');

const WIDGETS = {
  string: [number, number, text],
  title: [text],
  hbar: [number, number, number],
  vbar: [number, number, number],
  pbar: [number, number, number, number, several(text, 2)],
  icon: [number, number, oneOf('STOP heart_open nothing')],
  num: [number, number],
  scroller: [number, number, number, number, oneOf('h v m'), number, text],
  frame: [number, number, number, number, number, number, oneOf('h v'), number],
};
const widgetCommand = fc.oneof(
  ...Object.entries(WIDGETS).flatMap(([type, values]) => {
    const id = oneOf(`${type} ${type}2`);
    const add = phrase('widget_add', screen, id, type, fc.constantFrom('', '-in frame', '-in frame2'));
    const set = phrase('widget_set', screen, id, ...values);
    return [set, phrase(add, '\n', set), phrase('widget_del', screen, id)];
  }),
);
const screenOption = fc.oneof(
  phrase(oneOf('-wid -hgt -duration -timeout -cursor_x -cursor_y -priority'), number),
  phrase('-priority', oneOf('hidden background info foreground alert input')),
  phrase(oneOf('-heartbeat -backlight -cursor'), oneOf('on off open blink flash toggle under')),
);

const item = oneOf('a b c d e');
const target = fc.oneof(item, oneOf('"" _quit_ _close_ _none_ _main_ _client_menu_'));
const itemOption = fc.oneof(
  phrase(oneOf('-prev -next'), target),
  phrase(oneOf('-value -minvalue -maxvalue -stepsize -minlength -maxlength'), number),
  phrase(oneOf('-text -value -strings -mintext -maxtext -password_char -allowed_extra'), text),
  phrase(oneOf('-is_hidden -allow_gray -v6 -allow_caps -allow_numbers'), oneOf('true false')),
  phrase('-menu_result', oneOf('none close quit')),
);
const itemType = oneOf('menu menu action action checkbox ring slider numeric alpha ip');

export const menuCommand = fc.oneof(
  {
    weight: 4,
    arbitrary: phrase(
      'menu_add_item',
      fc.oneof(fc.constant('""'), item),
      item,
      itemType,
      'Label',
      several(itemOption, 2),
    ),
  },
  { weight: 2, arbitrary: phrase('menu_set_item ""', target, itemOption, several(itemOption, 2)) },
  { weight: 2, arbitrary: phrase('menu_goto', target, several(target, 1)) },
  phrase('menu_del_item', target),
  phrase('menu_set_main', target),
);

const validCommand = fc.oneof(
  { weight: 8, arbitrary: widgetCommand },
  { weight: 2, arbitrary: menuCommand },
  { weight: 2, arbitrary: phrase('screen_set', screen, screenOption, several(screenOption, 2)) },
  phrase(oneOf('screen_add screen_add screen_del'), screen),
  phrase(oneOf('key_add key_del'), screen, key),
  phrase(oneOf('client_add_key client_del_key'), key),
  phrase(oneOf('hello noop info sleep output backlight test_func'), several(number, 1)),
);

/** As bytes, with no line end. One in five has lost or gained a character. */
export const command = fc.oneof(
  { weight: 4, arbitrary: validCommand },
  fc
    .tuple(validCommand, fc.nat(), fc.constantFrom('', '"', '{', '}', '\\', ' ', '\0', '\xff'))
    .map(([line, at, junk]) => line.slice(0, at % line.length) + junk + line.slice((at % line.length) + 1)),
);
