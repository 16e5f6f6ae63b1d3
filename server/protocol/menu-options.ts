import { INT_MAX, INT_MIN, clamp, parseInteger } from '../../shared/numbers.ts';
import type { Bytes } from '../../shared/wire/bytes.ts';
import { CHECKBOX_STATES, CLOSE, type Item, type ItemType, type MenuItem, QUIT, STAY } from '../menu/item.ts';
import { compacted } from '../screens/text.ts';
import type { ClientMenuTree } from './client-menu.ts';
import type { ProtocolClient } from './client.ts';
import { type Args, huh, lookUp } from './command.ts';
import type { TextField } from './memory-cost.ts';

const LONGEST_ALPHA = 1000;
const RESULTS = { none: STAY, close: CLOSE, quit: QUIT };
const BOOLEANS = { true: true, false: false };

/** One option as it was sent. */
interface Setting {
  readonly menu: ClientMenuTree;
  readonly name: string;
  readonly value: Bytes;
}

/** Gives the reason if it refuses the value. */
type Option<Target> = (item: Target, setting: Setting) => string | undefined;
type FieldOf<Target, Value> = {
  [Field in keyof Target]: Target[Field] extends Value ? Field : never;
}[keyof Target] &
  string;

const unreadable = ({ name }: Setting): string => `Could not interpret value at option: "-${name}"`;

function assign(item: object, field: string, value: unknown, setting: Setting): string | undefined {
  if (value === undefined) return unreadable(setting);
  Object.assign(item, { [field]: value });
  return undefined;
}

const firstCells = (text: string, count: number): string =>
  text.length <= count ? text : compacted([...text.slice(0, count * 2)].slice(0, count).join(''));

const text =
  <Target extends MenuItem>(field: TextField<Target>, longest = Infinity): Option<Target> =>
  (item, { menu, value }) =>
    menu.setText(item, field, firstCells(menu.decode(value), longest));

const flag =
  <Target extends MenuItem>(field: FieldOf<Target, boolean>): Option<Target> =>
  (item, setting) =>
    assign(item, field, lookUp(BOOLEANS, setting.value), setting);

const integer =
  <Target extends MenuItem>(
    field: FieldOf<Target, number>,
    least = INT_MIN,
    most = INT_MAX,
  ): Option<Target> =>
  (item, setting) => {
    const number = parseInteger(setting.value);
    const value = number === undefined ? undefined : clamp(number, INT_MIN, INT_MAX);
    if (value !== undefined && (value < least || value > most))
      return `Value out of range at option: "-${setting.name}"`;
    return assign(item, field, value, setting);
  };

/** Sets `prev` or `next`. */
export function link(
  item: MenuItem,
  field: 'prev' | 'next',
  setting: Omit<Setting, 'name'>,
): string | undefined {
  const { menu, value } = setting;
  if (![STAY, CLOSE, QUIT].includes(value) && !menu.find(value)) {
    return `Cannot find ${field === 'prev' ? 'predecessor' : 'successor'} '${value}' for item '${item.id}'`;
  }
  if (field === 'next' && item.type === 'menu')
    return `Cannot set successor of '${item.id}': wrong type 'menu'`;
  return menu.setText(item, field, value);
}

const COMMON: Readonly<Record<string, Option<MenuItem>>> = {
  text: text<MenuItem>('text'),
  is_hidden: flag<MenuItem>('hidden'),
  prev: (item, setting) => link(item, 'prev', setting),
  next: (item, setting) => link(item, 'next', setting),
};

const OF_TYPE: { readonly [Type in ItemType]: Readonly<Record<string, Option<Item<Type>>>> } = {
  menu: {},
  action: {
    menu_result(item, setting) {
      const next = lookUp(RESULTS, setting.value);
      return next === undefined ? unreadable(setting) : setting.menu.setText(item, 'next', next);
    },
  },
  checkbox: {
    value: (item, setting) =>
      assign(
        item,
        'value',
        CHECKBOX_STATES.find((state) => state === setting.value),
        setting,
      ),
    allow_gray: flag('allowGray'),
  },
  ring: { value: integer('value'), strings: text('strings') },
  slider: {
    value: integer('value'),
    minvalue: integer('min'),
    maxvalue: integer('max'),
    stepsize: integer('step'),
    mintext: text('minText'),
    maxtext: text('maxText'),
  },
  numeric: { value: integer('value'), minvalue: integer('min'), maxvalue: integer('max') },
  alpha: {
    value: text('value'),
    minlength: integer('minLength'),
    maxlength: integer('maxLength', 0, LONGEST_ALPHA),
    password_char: text('passwordChar', 1),
    allow_caps: flag('allowCaps'),
    allow_noncaps: flag('allowNoncaps'),
    allow_numbers: flag('allowNumbers'),
    allowed_extra: text('allowedExtra'),
  },
  ip: { value: text('value'), v6: flag('v6') },
};

/** Setting one of these throws away an edit that is under way. */
const RESTARTS_EDIT = ['value', 'minvalue', 'v6'];

function optionOfType<Type extends ItemType>(item: Item<Type>, name: string): Option<Item<Type>> | undefined {
  return lookUp(OF_TYPE[item.type], name);
}

function unknownOption(name: string): string {
  const ofOtherType = Object.values(OF_TYPE).some((options) => Object.hasOwn(options, name));
  return `${ofOtherType ? 'Option not valid for menuitem type' : 'Unknown option'}: "-${name}"`;
}

/** Applies the options from `args[from]` on, and answers each bad one. */
export function applyOptions(
  client: ProtocolClient,
  menu: ClientMenuTree,
  item: MenuItem,
  args: Args,
  from: number,
): void {
  let restart = false;
  for (let at = from; at < args.length; at++) {
    const [word = '', value] = [args[at], args[at + 1]];
    const name = word.slice(1);
    const option = lookUp(COMMON, name) ?? optionOfType(item, name);
    let refusal: string | undefined;
    if (!word.startsWith('-')) refusal = `Found non-option: "${word}"`;
    else if (!option) refusal = unknownOption(name);
    else if (value === undefined) refusal = `Missing value at option: "${word}"`;
    else {
      refusal = option(item, { menu, name, value });
      // LCDd reads a bad menu_result again as an option, and clients count its replies.
      if (refusal === undefined || name !== 'menu_result') at++;
      restart ||= refusal === undefined && RESTARTS_EDIT.includes(name);
    }
    if (refusal !== undefined) client.reply(huh(refusal));
    if (item.type === 'slider') item.value = clamp(item.value, item.min, item.max);
  }
  // Only now, so that -value may come before -maxlength.
  if (item.type === 'alpha') menu.setText(item, 'value', firstCells(item.value, item.maxLength));
  client.core.menus.changed(item, restart);
}
