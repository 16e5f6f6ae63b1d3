// Random things for a client to say, and for a user to press. Nothing here scrolls or blinks.
import fc from 'fast-check';

export const KEYS = ['Up', 'Down', 'Left', 'Right', 'Enter', 'Escape'] as const;
/** Commands, one to a line, or `press` and a key. */
export type Step = string;

type Word = string | fc.Arbitrary<string | number>;
const any = <T>(...values: T[]) => fc.constantFrom(...values);
const between = (min: number, max: number) => fc.nat(max - min).map((above) => min + above);
const line = (...words: Word[]) =>
  fc
    .tuple(...words.map((word) => (typeof word === 'string' ? fc.constant(word) : word)))
    .map((all) => all.join(' '));
const often = (weight: number, arbitrary: fc.Arbitrary<string>) => ({ weight, arbitrary });

const screen = any('s', 's', 's', 't');
const text = any('one', '"two words"', '{in braces}', '""', '"say \\"hi\\""', 'a\\\\b', '0');
const [x, y] = [between(1, 20), between(1, 4)];
const WIDGETS = ['string', 'hbar', 'vbar', 'icon', 'title', 'scroller', 'num'];
const ICONS = any(
  'BLOCK_FILLED',
  'HEART_OPEN',
  'ARROW_UP',
  'CHECKBOX_ON',
  'SELECTOR_AT_LEFT',
  'PLAY',
  'STOP',
  'FF',
);
const press = line('press', any(...KEYS));

const VALUES: Record<string, Word[]> = {
  string: [x, y, text],
  hbar: [x, y, between(0, 110).filter((pixels) => pixels % 5 > 0)],
  vbar: [x, y, between(0, 40)],
  icon: [x, y, ICONS],
  title: [text],
  scroller: [between(1, 8), y, '20 4', any('h', 'm', 'v'), '1', text],
  num: [x, between(0, 10)],
};
const setWidget = (id: Word, type: string) => line('widget_set', id, type, ...VALUES[type]!);
const addWidget = (id: string, type: string) =>
  setWidget(id, type).map((set) => `widget_del ${id} ${type}\nwidget_add ${id} ${type} ${type}\n${set}`);

const screenStep = fc.oneof(
  often(
    9,
    any(...WIDGETS).chain((type) => setWidget(screen, type)),
  ),
  often(1, line('widget_set', screen, any(...WIDGETS, 'nosuch'), any('', '1', 'x y z', '1 -1 5', '1 1 1 1'))),
  often(
    3,
    fc.tuple(screen, any(...WIDGETS)).chain(([id, type]) => addWidget(id, type)),
  ),
  often(1, line('widget_del', screen, any(...WIDGETS))),
  often(1, line(any('screen_add', 'screen_add', 'screen_del'), any('t', 't', 's', ''))),
  often(
    2,
    line(
      'screen_set',
      screen,
      '-priority',
      any('background', 'info', 'foreground', 'alert', '64', '200', 'x'),
    ),
  ),
  often(
    1,
    line(
      'screen_set',
      screen,
      any('-name x', '-duration 9999', '-heartbeat off', '-backlight off', '-wid', '-x 1'),
    ),
  ),
  often(
    1,
    line(any('client_add_key', 'client_add_key -exclusively', 'client_del_key'), any('Up', 'Down', 'Enter')),
  ),
  often(
    1,
    any(
      'noop',
      'backlight on',
      'backlight',
      'output 5',
      'output x',
      'client_set -name B',
      'client_set',
      'what',
    ),
  ),
  often(1, line('press', any('Up', 'Down', 'Enter'))),
);
/** These often lead to a known difference, which ends the sequence. So they come last. */
const lastScreenStep = fc.oneof(
  line('widget_add s', any('new', 'string'), any(...WIDGETS)),
  line('widget_set s', any('string', 'hbar', 'vbar'), any('21 2', '3 5'), between(0, 40)),
  line('widget_set s', any('icon 1 1 NONE', 'num 1 11', 'hbar 1 1 20')),
  line('press', any('Left', 'Right')),
);

const ITEMS = {
  action: any('', '-menu_result close', '-menu_result none'),
  checkbox: any('', '-value on', '-allow_gray true'),
  ring: any('-strings "a\\tb\\tc"', '-strings "a\\tb" -value 1'),
  slider: any('', '-minvalue 2 -maxvalue 9 -value 4 -stepsize 3', '-mintext lo -maxtext hi -value 50'),
  numeric: any('-value 55 -maxvalue 59', '-minvalue -50 -maxvalue 999 -value 23'),
  alpha: any('-value AB -minlength 2', '-maxlength 2 -allow_numbers true'),
  ip: any('-value 10.0.0.1'),
  menu: any(''),
};
const item = any(...Object.keys(ITEMS));
const addItem = (parent: Word) =>
  item.chain((type) => line('menu_add_item', parent, type, type, type.toUpperCase(), ITEMS[type as 'ip']));

const menuStep = fc.oneof(
  often(10, line('press', any('Enter', 'Enter', 'Down', 'Down', 'Up', 'Left', 'Right'))),
  often(1, press),
  often(1, addItem(any('""', 'menu'))),
  often(1, line('menu_goto', any('""', 'slider', 'numeric', 'alpha', 'ip', 'nosuch'))),
  often(1, line('menu_set_item', '""', item, any('-text New', '-is_hidden false', '-x 1', '-text'))),
);
const lastMenuStep = line(any('menu_del_item ""', 'menu_set_item nosuch'), item).map((step) =>
  step.replace(/nosuch.*/, '$& -text New'),
);

const many = (step: fc.Arbitrary<Step>, count: number) =>
  fc.array(step, { minLength: count, maxLength: count });

const screenSequence = fc
  .tuple(
    fc
      .shuffledSubarray(WIDGETS, { minLength: 4 })
      .chain((types) => fc.tuple(...types.map((type) => addWidget('s', type)))),
    many(screenStep, 30),
    lastScreenStep,
  )
  .map(([widgets, steps, last]) => ['screen_add s', ...widgets, ...steps, last]);
const menuSequence = fc
  .tuple(many(addItem('""'), 6), many(menuStep, 30), lastMenuStep)
  .map(([items, steps, last]) => [
    'client_set -name Box',
    ...items,
    'menu_add_item menu inner action INNER',
    'menu_goto ""',
    ...steps,
    last,
  ]);

export function sequences(seed: number, count: number): Step[][] {
  return [screenSequence, menuSequence].flatMap((sequence) =>
    fc.sample(sequence, { seed, numRuns: count / 2, unbiased: true }),
  );
}
