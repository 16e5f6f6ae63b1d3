import { BIND } from '../../shared/addresses.ts';
import { type ConfigOf, defineSchema } from '../../shared/config/schema.ts';

export const schema = defineSchema({
  help: 'Shows the display on a web page, with buttons.',
  keys: {
    Bind: {
      ...BIND,
      guardedBy: 'Token',
      help: 'Where to listen; * is every interface. Beyond loopback it needs a Token.',
    },
    Port: {
      type: 'integer',
      min: 1,
      max: 65535,
      default: 13667,
      strict: true,
      help: 'The port of the page.',
    },
    Size: {
      type: 'size',
      default: '20x4',
      important: true,
      help: 'Columns and rows, unless an earlier driver has set them.',
    },
    Theme: {
      type: 'choice',
      values: ['green', 'blue', 'amber', 'white', 'vfd'],
      default: 'green',
      help: 'The colours of the display.',
    },
    ReadOnly: { type: 'boolean', default: false, strict: true, help: 'Shows no buttons and takes no keys.' },
    Token: {
      type: 'string',
      kind: 'secret',
      pattern: /^[!-~]{0,256}$/,
      expected: 'up to 256 ASCII characters with no blanks',
      strict: true,
      help: 'A secret that a viewer must give to see the display or press a key.',
    },
    AllowHost: {
      type: 'string',
      list: true,
      help: 'A further name by which the page may be asked for, such as that of a proxy.',
    },
  },
});

export type WebConfig = ConfigOf<typeof schema>;
