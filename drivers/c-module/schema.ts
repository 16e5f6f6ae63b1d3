import { type ConfigOf, defineSchema } from '../../shared/config/schema.ts';
import type { DriverHost } from '../../shared/driver-api.ts';

export const schema = defineSchema({
  help: "One of LCDproc's C modules. It reads its own keys, which are not checked.",
  open: true,
  keys: {
    ModuleLayout: {
      type: 'choice',
      values: ['0.5.9', 'pbar'],
      default: '0.5.9',
      help: 'Which LCDproc the module was built from: pbar is the source after 0.5.9, which added that call.',
    },
    PassControlCodes: {
      type: 'boolean',
      default: false,
      help: 'Pass every control code in the text of a client to the module, as LCDproc does. A client can then send commands to some displays.',
    },
    Size: {
      type: 'string',
      help: 'Goes to the module. While the device is missing, clients are told this size.',
    },
  },
});

export type ModuleConfig = ConfigOf<typeof schema>;
export type ModuleHost = DriverHost<ModuleConfig>;
