import { defineSchema } from '../../shared/config/schema.ts';
import { DAEMON_KEYS, HOST_KEY } from '../common/index.ts';

export const GENERAL = defineSchema({
  help: 'The connection and the daemon.',
  keys: {
    Address: HOST_KEY,
    ...DAEMON_KEYS,
    Shell: {
      type: 'string',
      kind: 'path',
      pattern: /\S/,
      expected: 'the path of a shell',
      strict: true,
      help: 'Runs the commands, with -c. The default is $SHELL, or else /bin/sh.',
    },
  },
});

const DISPLAY_NAME = {
  type: 'string',
  help: "The text in the menu. The default is the section's name.",
} as const;

export const ENTRY = defineSchema({
  help: 'A menu or a command.',
  keys: {
    DisplayName: DISPLAY_NAME,
    Entry: { type: 'string', list: true, help: 'The section of an item of this menu.' },
    Exec: { type: 'string', kind: 'command', help: 'The command to run.' },
    Parameter: { type: 'string', list: true, help: 'The section of a parameter, and its variable.' },
    Feedback: { type: 'boolean', default: false, help: 'Show how the command ended.' },
    // Strict, so that a misspelt yes does not let one key press reboot the machine.
    Confirm: { type: 'boolean', default: false, strict: true, help: 'Ask before running the command.' },
  },
});

export const TYPE_KEY = {
  type: 'choice',
  values: ['Slider', 'Checkbox', 'Ring', 'Numeric', 'Alpha', 'IP'],
  strict: true,
  help: 'How the parameter is edited.',
} as const;

export const TYPED_SECTION = defineSchema({ help: 'Any parameter.', open: true, keys: { Type: TYPE_KEY } });

const PARAMETER_KEYS = { DisplayName: DISPLAY_NAME, Type: TYPE_KEY } as const;

// A command gets this text, and may well use it as a path.
const ARGUMENT = { type: 'string', kind: 'path' } as const;

// All strict: a command must not run on a value that its admin did not choose.
const NUMBER_KEYS = {
  ...PARAMETER_KEYS,
  Value: { type: 'integer', default: 0, strict: true, help: 'The value at the start.' },
  MinValue: { type: 'integer', default: 0, strict: true, help: 'The lowest value.' },
  MaxValue: { type: 'integer', default: 1000, strict: true, help: 'The highest value.' },
} as const;

export const NUMERIC = defineSchema({ help: 'A number, digit by digit.', keys: NUMBER_KEYS });

export const SLIDER = defineSchema({
  help: 'A number on a bar.',
  keys: {
    ...NUMBER_KEYS,
    StepSize: { type: 'integer', min: 1, default: 1, help: 'The change for one key press.' },
    MinText: { type: 'string', help: 'The label of the low end. The default is MinValue.' },
    MaxText: { type: 'string', help: 'The label of the high end. The default is MaxValue.' },
  },
});

export const RING = defineSchema({
  help: 'One of several texts.',
  keys: {
    ...PARAMETER_KEYS,
    Value: { type: 'integer', min: 0, default: 0, strict: true, help: 'The choice at the start, from 0.' },
    String: { ...ARGUMENT, list: true, help: 'A choice.' },
  },
});

export const CHECKBOX = defineSchema({
  help: 'Off, on or gray.',
  keys: {
    ...PARAMETER_KEYS,
    Value: {
      type: 'three-way',
      third: 'gray',
      default: 'off',
      strict: true,
      help: 'The state at the start.',
    },
    AllowGray: { type: 'boolean', default: false, help: 'Offer the third state.' },
    OffText: { ...ARGUMENT, default: '0', help: 'What the command gets for off.' },
    OnText: { ...ARGUMENT, default: '1', help: 'What the command gets for on.' },
    GrayText: { ...ARGUMENT, default: '2', help: 'What the command gets for gray.' },
  },
});

export const ALPHA = defineSchema({
  help: 'Text, letter by letter.',
  keys: {
    ...PARAMETER_KEYS,
    Value: { ...ARGUMENT, default: '', help: 'The text at the start.' },
    MinLength: {
      type: 'integer',
      min: 0,
      max: 1000,
      default: 0,
      strict: true,
      help: 'The fewest characters.',
    },
    MaxLength: {
      type: 'integer',
      min: 0,
      max: 1000,
      default: 100,
      strict: true,
      help: 'The most characters.',
    },
    AllowedChars: { ...ARGUMENT, default: 'ABCDEFGHIJKLMNOPQRSTUVWXYZ', help: 'The characters on offer.' },
  },
});

export const IP = defineSchema({
  help: 'An IP address.',
  keys: {
    ...PARAMETER_KEYS,
    Value: { type: 'string', default: '', help: 'The address at the start.' },
    V6: { type: 'boolean', default: false, strict: true, help: 'IPv6 instead of IPv4.' },
  },
});
