import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { init, schema } from '../../drivers/qnap/index.ts';
import { FakeClock, FakeSerialPort, QnapEmulator, createTestHost } from '../../drivers/testing/index.ts';
import { frame, showText } from '../support/character-screens.ts';
import { chunkSizes, cut, seeded } from '../support/property.ts';

async function start(config = '', before: (panel: QnapEmulator) => void = () => {}) {
  const [clock, port] = [new FakeClock(), new FakeSerialPort()];
  const panel = new QnapEmulator(port, { clock });
  before(panel);
  const host = port.attach(createTestHost(schema, { config, clock }));
  const driver = await init(host);
  await clock.advanceAsync(100);
  const keys = () => Array.from({ length: host.keySignals }, () => driver.get_key!());
  /** `+Enter` holds a button, `-Enter` lets it go, and a number waits. */
  async function play(steps: string) {
    for (const step of steps.split(' ')) {
      if (/^[+-]/.test(step)) panel[step[0] === '+' ? 'hold' : 'release'](step.slice(1) as 'Enter');
      await clock.advanceAsync(Number(step) || 0);
    }
  }
  return { clock, port, panel, driver, keys, play };
}

test('only a changed row is sent, whole, and text is never a command', async () => {
  const { clock, port, panel, driver } = await start();
  expect(port.opened).toEqual({ path: '/dev/ttyS1', baudRate: 1200 });
  await Promise.all([showText(driver, 'M\x0d é \\ →', 'old'), clock.advanceAsync(500)]);
  port.written.length = 0;
  await Promise.all([
    frame(driver, (d) => (d.string(1, 1, 'M\x0d é \\ →'), d.hbar(1, 2, 2, 1000), d.backlight(false))),
    clock.advanceAsync(500),
  ]);
  expect(Buffer.from(port.written).toString('hex')).toBe(`4d0c0110ffff${'20'.repeat(14)}4d5e00`);
  expect([panel.rows[0]!.trim(), panel.backlight, panel.faults]).toEqual(['M  e / →', false, []]);
});

test('frames that come as fast as flush allows never overrun the line', async () => {
  const { clock, panel, driver } = await start();
  let shown = 0;
  const flood = (async () => {
    while (shown < 20) await showText(driver, `top ${++shown}`, `bottom ${shown}`);
  })();
  await clock.advanceAsync(4900);
  expect(shown).toBe(10);
  await Promise.all([flood, clock.advanceAsync(6000)]);
  expect([panel.rows[1]!.trim(), panel.faults]).toEqual(['bottom 20', []]);
});

test('the emulator notices an overrun', async () => {
  const { port, panel } = await start();
  port.onData!(Buffer.from(`M\x0c\x00\x10${'x'.repeat(16)}`.repeat(3)));
  expect(panel.faults).toEqual(['the line is overrun']);
});

test.each([
  [
    '',
    '+Enter 299 -Enter +Enter 300 -Enter +Select -Select +Select 900 -Select',
    ['Enter', 'Escape', 'Down', 'Up'],
  ],
  ['', '+Enter +Select 50 -Enter -Select +Select -Select', ['Down']],
  [
    'LongPress=600\nKeyMap_LongSelect=\nKeyMap_Select=Right',
    '+Select 500 -Select +Select 600 -Select',
    ['Right'],
  ],
])('with %j, the buttons %s', async (config, steps, expected) => {
  const { play, keys } = await start(config);
  await play(steps);
  expect(keys()).toEqual(expected);
});

test('a button that is down at the start is no key', async () => {
  const { play, keys } = await start('', (panel) => panel.hold('Enter'));
  await play('-Enter +Select -Select');
  expect(keys()).toEqual(['Down']);
});

test('a press is found after any noise or other message, in any chunks', async () => {
  const other = fc.constantFrom(
    '53fb28',
    '53aa',
    '53fa',
    '5301007d',
    '53',
    '5305',
    '530500',
    '5308',
    '00ff',
    '0501',
  );
  const property = fc.asyncProperty(fc.array(other), chunkSizes, async (noise, sizes) => {
    const { port, clock, keys } = await start();
    for (const chunk of cut(
      Buffer.from(`${noise.join('')}5305000053050000 5305000253050000`.replace(' ', ''), 'hex'),
      sizes,
    )) {
      port.send(chunk);
      await clock.advanceAsync(0);
    }
    expect(keys().at(-1)).toBe('Down');
  });
  await fc.assert(property, seeded(50));
});
