import { expect, test } from '@jest/globals';
import { FrameBuffer, KeyQueue, toAscii } from '../../../drivers/kit/index.ts';
import { checkDriverContract } from '../../../drivers/testing/index.ts';

const SIZE = { width: 40, height: 2 };

/** Checks a good driver, some of whose calls `spoil` replaces. */
function check(spoil = undefined, moduleFault = {}) {
  const device = { screen: new FrameBuffer(SIZE, '#'), bytes: 0, pluggedIn: true, keys: undefined };
  const module = {
    api_version: '0.5',
    schema: { help: 'A display in memory.', keys: {} },
    init(host) {
      const buffer = new FrameBuffer(SIZE, ' ');
      device.keys = new KeyQueue(host);
      const good = {
        ...device.keys.calls,
        width: () => SIZE.width,
        height: () => SIZE.height,
        clear: () => buffer.clear(),
        string: (x, y, text) => buffer.write(x, y, toAscii(text)),
        chr: (x, y, text) => buffer.write(x, y, toAscii(text)),
        flush() {
          if (!device.pluggedIn) throw new Error('gone');
          for (const { x, y, cells } of buffer.takeChanges()) {
            device.screen.write(x, y, cells);
            device.bytes += cells.length;
          }
        },
        close() {},
      };
      return { ...good, ...spoil?.({ good, buffer, device, host }) };
    },
    ...moduleFault,
  };
  return checkDriverContract(module, {
    patienceMs: 500,
    rows: () => device.screen.rows().map((row) => row.join('')),
    bytesReceived: () => device.bytes,
    press: () => (device.keys.press('Up'), 'Up'),
    unplug: () => (device.pluggedIn = false),
    plugIn: () => (device.pluggedIn = true),
  });
}

test('a good driver passes every rule', async () => {
  expect(await check()).toHaveLength(13);
});

test.each([
  ['api_version must be', { api_version: '0.4' }],
  [
    'the default of Size must be',
    { schema: { help: 'x', keys: { Size: { type: 'size', default: '20by4', help: 'x' } } } },
  ],
  ['init did not finish', { init: () => new Promise(() => {}) }],
])('a module is told: %s', async (message, fault) => {
  await expect(check(undefined, fault)).rejects.toThrow(message);
});

test.each([
  ['it lacks chr', () => ({ chr: undefined })],
  ['come as a pair', () => ({ get_contrast: () => 0 })],
  ['whole cells', () => ({ cellwidth: () => 0 })],
  ['the first frame paints every cell', ({ buffer }) => (buffer.takeChanges(), {})],
  ['flush did not finish', () => ({ flush: () => new Promise(() => {}) })],
  ['cut at the edges', ({ good }) => ({ string: (x, y, text) => good.string(Math.max(x, 1), y, text) })],
  [
    'takes one cell',
    ({ buffer }) => ({
      string: (x, y, text) => buffer.write(x, y, toAscii(text.split('').join('\0')).replace(/(.) /g, '$1')),
    }),
  ],
  ['none is a command', ({ buffer }) => ({ string: (x, y, text) => buffer.write(x, y, text) })],
  ['icon must return', () => ({ icon() {} })],
  ['works anywhere', () => ({ num: (x) => Array(x) })],
  ['read back', () => ({ get_contrast: () => 500, set_contrast() {} })],
  ['with no flush', ({ device }) => ({ backlight: () => device.bytes++ })],
  ['the same frame again', ({ good, buffer }) => ({ flush: () => (buffer.invalidate(), good.flush()) })],
  ['key_ready was not called', ({ host }) => ((host.key_ready = () => {}), {})],
  ['before any press', () => ({ get_key: () => 'Up' })],
  ['a timer is still running', ({ host }) => ({ close: () => void host.clock.after(200, () => {}) })],
  ['is no loss', ({ host }) => ({ close: () => host.device_lost('closed') })],
  ['neither called device_lost', ({ good, device }) => ({ flush: () => device.pluggedIn && good.flush() })],
])('a faulty instance is told: %s', async (message, spoil) => {
  await expect(check(spoil)).rejects.toThrow(message);
});
