import { type ConfigOf, defineSchema } from '../../shared/config/schema.ts';
import { DAEMON_KEYS, HOST_KEY } from '../common/index.ts';

export const LCDVC_SCHEMA = defineSchema({
  help: 'The connection, the console and the keys.',
  keys: {
    Address: HOST_KEY,
    ...DAEMON_KEYS,
    vcsDevice: { type: 'device', default: '/dev/vcs', help: "The device with the console's text." },
    vcsaDevice: {
      type: 'device',
      default: '/dev/vcsa',
      help: "The device with the console's size and cursor.",
    },
    UpKey: { type: 'string', default: 'Up', help: 'The key that moves the view up.' },
    DownKey: { type: 'string', default: 'Down', help: 'The key that moves the view down.' },
    LeftKey: { type: 'string', default: 'Left', help: 'The key that moves the view left.' },
    RightKey: { type: 'string', default: 'Right', help: 'The key that moves the view right.' },
  },
});

export type LcdvcConfig = ConfigOf<typeof LCDVC_SCHEMA>;
