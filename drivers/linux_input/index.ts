import { type ConfigOf, defineSchema } from '../../shared/config/schema.ts';
import { API_VERSION, type Driver, type DriverHost } from '../../shared/driver-api.ts';
import { parseInteger } from '../../shared/numbers.ts';
import { openEventDevice } from '../kit/event-device.ts';
import { inputEvents } from './events.ts';
import { findInputDevice } from './find-device.ts';

export const api_version = API_VERSION;
export const stay_in_foreground = false;
export const supports_multiple = true;

const DEFAULT_KEYS = ['1,Escape', '28,Enter', '96,Enter', '103,Up', '105,Left', '106,Right', '108,Down'];
const KEY_LINE = /^\s*(0x[\da-f]+|0[0-7]*|[1-9]\d*)\s*,\s*(\S.*)$/i;

export const schema = defineSchema({
  help: 'Reads keys from a Linux input device, such as a keyboard, a remote control or GPIO buttons.',
  keys: {
    Device: {
      type: 'device',
      group: 'input',
      default: '/dev/input/event0',
      important: true,
      help: 'The path of the event device or of a FIFO, or the name that /proc/bus/input/devices gives the device.',
    },
    key: {
      type: 'string',
      list: true,
      pattern: KEY_LINE,
      expected: 'a key code, a comma and a name, such as 28,Enter',
      help: `Names a key, as CODE,NAME. Write one line for each key. The lines add to these defaults, or change them: ${DEFAULT_KEYS.join(' ')}.`,
    },
  },
});

/** The first line for a code counts. */
function keyMap(lines: readonly string[]): Map<number, string> {
  const keys = new Map<number, string>();
  for (const line of lines) {
    const [, number = '', name = ''] = KEY_LINE.exec(line) ?? [];
    const code = parseInteger(number);
    if (code !== undefined && !keys.has(code)) keys.set(code, name.trim());
  }
  return keys;
}

export async function init(host: DriverHost<ConfigOf<typeof schema>>): Promise<Driver> {
  const { Device, key } = host.config;
  const path = Device.startsWith('/') ? Device : findInputDevice(Device);
  host.keep_access(path);
  const keys = keyMap([...key, ...DEFAULT_KEYS]);
  const nameOf = (code: number): string | undefined => {
    // Only at this level: on a keyboard, these codes spell out what is typed.
    if (!keys.has(code)) host.report('debug', `no key line has the code ${code}`);
    return keys.get(code);
  };
  return openEventDevice(host, path, inputEvents(nameOf));
}
