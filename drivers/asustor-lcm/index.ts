import {
  type ConfigOf,
  type DriverHost,
  FrameBuffer,
  KeyQueue,
  type OutputDriver,
  type Size,
  openSerialLink,
  textCalls,
  toAscii,
} from 'lcdproc-ts/driver';
import { Channel } from './channel.ts';
import { BUTTONS, FUNCTIONS, type Message, MessageReader, PANEL_SIZE, REPLY } from './messages.ts';
import { Panel } from './panel.ts';
import { PowerLine, RETAINED_POWER } from './power.ts';
import { Recovery } from './recovery.ts';
import { schema } from './schema.ts';
import { Timers } from './timers.ts';

export { schema };
export const api_version = '0.5';
export const stay_in_foreground = false;
export const supports_multiple = false;
// The retries take as long as the config says, and the channel notices a stuck port itself.
export const timeout_ms = Infinity;
export const expected_size = (): Size => PANEL_SIZE;

type Host = DriverHost<ConfigOf<typeof schema>>;

function powerLineOf(host: Host): PowerLine {
  if (!host.config.PowerCycle) return new PowerLine(() => Promise.reject(new Error('PowerCycle is off')));
  return host.retain(
    RETAINED_POWER,
    () => new PowerLine(),
    (line) => line.release(),
  );
}

export async function init(host: Host): Promise<OutputDriver> {
  const { config } = host;
  // This comes first: if the port is missing now, the next try will not run as root.
  const power = powerLineOf(host);
  if (!(await power.take())) host.report('info', `the panel's power cannot be cycled: ${power.problem}`);

  const reader = new MessageReader();
  const link = await openSerialLink(host, {
    path: config.Device,
    speed: config.Speed,
    onData: (bytes) => reader.read(bytes).forEach(onMessage),
  });
  const timers = new Timers(host.clock);
  const channel = new Channel(link, timers, config);
  const recovery = new Recovery(config.Device, power, timers, host.report);
  const panel = new Panel(channel, recovery, timers, (error) => host.device_lost(error));
  const keys = new KeyQueue(host);
  const buffer = new FrameBuffer(PANEL_SIZE, ' ');
  let on = true;
  let version = 'unknown';

  function onMessage(message: Message): void {
    const { type, fn, data } = message;
    const button = fn === FUNCTIONS.button ? BUTTONS[(data[0] ?? 0) - 1] : undefined;
    if (type === REPLY) channel.onReply(message);
    // The controller would take an acknowledgement of its version for a new request.
    else if (fn === FUNCTIONS.version) {
      version = data.join('.');
      panel.onVersion();
    } else if (button) {
      if (config.AckButtons) channel.acknowledgeButton();
      panel.onButton();
      const key = config[`KeyMap_${button}`];
      if (key !== '') keys.press(key);
    }
  }

  return {
    ...keys.calls,
    // What the panel's ROM holds beyond ASCII is not known.
    ...textCalls(buffer, toAscii),
    backlight: (state) => void (on = state),
    get_info: () => `ASUSTOR front panel, MCU version ${version}`,
    flush: () => panel.show({ rows: buffer.rows().map((row) => row.join('')), on }),
    async close() {
      await Promise.all([panel.close(), link.close()]);
    },
  };
}
