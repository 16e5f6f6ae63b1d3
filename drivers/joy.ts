import { endianness } from 'node:os';
import { type ConfigOf, defineSchema } from '../shared/config/schema.ts';
import { API_VERSION, type Driver, type DriverHost } from '../shared/driver-api.ts';
import { type EventFormat, openEventDevice } from './kit/event-device.ts';
import { FIXED_LAYOUTS } from './kit/kernel-layouts.ts';

export const api_version = API_VERSION;
export const stay_in_foreground = false;
export const supports_multiple = true;

export const schema = defineSchema({
  help: 'Reads keys from a joystick or a game pad.',
  keys: {
    Device: {
      type: 'device',
      group: 'input',
      default: '/dev/js0',
      important: true,
      help: 'The joystick device, which most systems call /dev/input/js0.',
    },
    'Map_Button*': {
      type: 'string',
      suffix: /^[1-9]\d*$/,
      help: 'The key name of a button, counted from 1, as in Map_Button1=Enter.',
    },
    'Map_Axis*': {
      type: 'string',
      suffix: /^[1-9]\d*(neg|pos)$/,
      help: 'The key name of one direction of an axis, counted from 1, as in Map_Axis1neg=Left and Map_Axis1pos=Right.',
    },
  },
});

type Config = ConfigOf<typeof schema>;

const BUTTON = 0x01;
const AXIS = 0x02;
const INITIAL_STATE = 0x80;
const FIRES_BEYOND = 20_000;
/** Lower, so that a stick that trembles at the threshold fires once. */
const RESTS_WITHIN = 16_000;

/** The kernel's `struct js_event`: time, value, type and number. */
function joystickEvents({ config, report }: DriverHost<Config>): EventFormat {
  const layout = FIXED_LAYOUTS.js_event;
  const little = endianness() === 'LE';
  const pushed = new Map<number, number>();

  const nameOf = (family: 'Map_Button' | 'Map_Axis', which: string): string | undefined => {
    const name = config[`${family}*`].get(which);
    if (name === undefined) report('debug', `${family}${which} is not set`);
    return name;
  };

  /** The direction that has just been pushed, as in `1neg`. */
  const moveAxis = (axis: number, value: number): string | undefined => {
    const sign = Math.sign(value);
    if (Math.abs(value) <= RESTS_WITHIN || pushed.get(axis) !== sign) pushed.delete(axis);
    if (Math.abs(value) <= FIRES_BEYOND || pushed.has(axis)) return undefined;
    pushed.set(axis, sign);
    return `${axis}${sign < 0 ? 'neg' : 'pos'}`;
  };

  return {
    size: layout.sizeof,
    keyOf(event) {
      const value = event.getInt16(layout.value, little);
      const type = event.getUint8(layout.type);
      const number = event.getUint8(layout.number) + 1;
      if (type === BUTTON && value !== 0) return nameOf('Map_Button', String(number));
      // An axis's initial state counts as its position: a trigger rests at one end.
      const direction = (type & ~INITIAL_STATE) === AXIS ? moveAxis(number, value) : undefined;
      return type === AXIS && direction ? nameOf('Map_Axis', direction) : undefined;
    },
  };
}

export async function init(host: DriverHost<Config>): Promise<Driver> {
  const { config } = host;
  if (config['Map_Button*'].size + config['Map_Axis*'].size === 0)
    host.report('warning', 'no button or axis has a key; add lines such as Map_Button1=Enter');
  return openEventDevice(host, config.Device, joystickEvents(host));
}
