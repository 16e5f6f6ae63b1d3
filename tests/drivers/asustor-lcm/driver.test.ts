import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { init, schema } from '../../../drivers/asustor-lcm/index.ts';
import { PowerLine, RETAINED_POWER, openSwitch } from '../../../drivers/asustor-lcm/power.ts';
import {
  AsustorEmulator,
  FakeClock,
  FakeSerialPort,
  createTestHost,
} from '../../../drivers/testing/index.ts';
import { seeded } from '../../support/property.ts';
import { Sandbox } from '../../support/sandbox.ts';

const padded = (...rows: string[]) => rows.map((row) => row.padEnd(16));
const rowCommand = (y: number, text: string) =>
  `f01227${`0${y}`}00${Buffer.from(text.padEnd(16)).toString('hex')}..`;

async function start({ config = '', hasPower = true, seed = 1 } = {}) {
  const clock = new FakeClock();
  const port = new FakeSerialPort();
  const panel = new AsustorEmulator(port, { clock, seed });
  const host = port.attach(createTestHost(schema, { config, clock }));
  const power: [number, boolean][] = [];
  const line = {
    set(on: boolean) {
      power.push([clock.now(), on]);
      panel.setPower(on);
    },
    release() {},
  };
  const open = async () => (hasPower ? line : Promise.reject(new Error('there is no line')));
  host.retain(RETAINED_POWER, () => new PowerLine(open));
  const driver = await init(host);

  const draw = (top: string, bottom = '', on = true) => {
    driver.clear();
    driver.string(1, 1, top);
    driver.string(1, 2, bottom);
    driver.backlight!(on);
    return driver.flush();
  };
  /** Draws, and lets time pass until the flush is over. */
  const show = async (...picture: Parameters<typeof draw>) => {
    let done = false;
    void Promise.resolve(draw(...picture)).then(() => (done = true));
    do await clock.advanceAsync(1);
    while (!done);
  };
  const sent = () => Buffer.from(port.written.splice(0)).toString('hex');
  return { clock, port, panel, host, power, driver, draw, show, sent };
}

async function running(options?: Parameters<typeof start>[0]) {
  const rig = await start(options);
  await rig.show('top', 'bottom');
  await rig.clock.advanceAsync(1000);
  rig.sent();
  return rig;
}

describe('a healthy panel', () => {
  test('is set up and painted before it is asked for its version', async () => {
    const { show, sent, clock, driver, panel, port } = await start();
    expect(port.opened).toEqual({ path: '/dev/ttyS1', baudRate: 115200 });
    await show('top', 'bottom');
    expect(panel.rows).toEqual(padded('top', 'bottom'));
    expect(driver.get_info!()).toBe('ASUSTOR front panel, MCU version unknown');
    await clock.advanceAsync(1000);
    expect(driver.get_info!()).toBe('ASUSTOR front panel, MCU version 0.1.2');
    expect(sent()).toMatch(
      RegExp(`^f001110103f001220013${rowCommand(0, 'top')}${rowCommand(1, 'bottom')}f001130105$`),
    );
  });

  test('gets only the row that changed', async () => {
    const { show, sent } = await running();
    await show('top', 'other');
    expect(sent()).toMatch(RegExp(`^${rowCommand(1, 'other')}$`));
  });

  test('gets no bytes for a still picture, and only the timer of the repaint runs', async () => {
    const { draw, sent, clock } = await running();
    expect(draw('top', 'bottom')).toBeUndefined();
    expect([sent(), clock.pendingTimers]).toEqual(['', 1]);
  });

  test('gets ASCII only', async () => {
    const { show, panel } = await running();
    await show('Café \xf0\x01\x11\x00😀ß!');
    expect(panel.rows[0]).toMatch(/^Cafe [ -~] {3}\?[ -~]! {4}$/);
  });

  test('is switched off and on as the backlight', async () => {
    const { show, sent } = await running();
    for (const on of [false, false, true]) await show('top', 'bottom', on);
    expect(sent()).toBe('f001110002f001110103');
  });

  test('stays on for 15 s after a button woke it', async () => {
    const { show, panel, clock } = await running();
    await show('top', 'bottom', false);
    panel.press('Up');
    await clock.advanceAsync(14_000);
    await show('new', 'bottom', false);
    expect(panel.displayOn).toBe(true);
    await clock.advanceAsync(1100);
    expect(panel.displayOn).toBe(false);
  });
});

describe('buttons', () => {
  test.each([
    ['', ['Up', 'Down', 'Escape', 'Enter']],
    ['KeyMap_Back=Left\nKeyMap_Up=', ['Down', 'Left', 'Enter']],
  ])('are keys at once, and go unacknowledged, with %j', async (config, names) => {
    const { port, driver, host, clock, sent } = await running({ config });
    port.send(Buffer.from('f001800172f001800273f001800374f001800475f00180097af101800476', 'hex'));
    await clock.advanceAsync(0);
    expect(Array.from({ length: host.keySignals }, () => driver.get_key!())).toEqual(names);
    await clock.advanceAsync(100);
    expect(sent()).toBe('');
  });

  test('are acknowledged on request', async () => {
    const { panel, clock, sent } = await running({ config: 'AckButtons=yes' });
    panel.press('Up');
    await clock.advanceAsync(100);
    expect(sent()).toBe('f101800072');
  });
});

describe('retries', () => {
  test('the flush message goes twice after the timeout, with a gap before each write, and ends a jam', async () => {
    const { show, sent, panel, port, clock, power } = await running();
    const times: number[] = [];
    const { onData } = port;
    port.onData = (bytes) => (times.push(clock.now() - start), onData!(bytes));
    const start = clock.now();
    panel.jam();
    await show('new', 'bottom');
    expect(sent()).toMatch(RegExp(`^${rowCommand(0, 'new')}(f0010000f1){2}${rowCommand(0, 'new')}$`));
    expect(times).toEqual([1, 25, 26, 27]);
    expect([panel.rows, power]).toEqual([padded('new', 'bottom'), []]);
  });

  test('a button or a reply to another function is no answer', async () => {
    const { draw, panel, port, clock } = await running();
    panel.faults.silence = 1;
    void draw('new', 'bottom');
    await clock.advanceAsync(2);
    port.send(Buffer.from('f1010000f2f001800172f101110003', 'hex'));
    panel.faults.silence = 0;
    await clock.advanceAsync(100);
    expect(panel.rows).toEqual(padded('new', 'bottom'));
  });

  test('a panel that will not tell its version is not taken for dead', async () => {
    const { show, panel, port, clock, host } = await start();
    const { onData } = port;
    port.onData = (bytes) => bytes[2] !== 0x13 && onData!(bytes);
    await show('top');
    await clock.advanceAsync(5000);
    expect([panel.powerCycles, clock.pendingTimers, host.reports]).toEqual([0, 1, []]);
  });

  test('whatever is refused, lost, mangled or late, the picture is on show when its flush ends', async () => {
    const share = fc.constantFrom(0, 0.1, 0.3);
    const replyDelayMs = fc.constantFrom(3, 16, 25, 60);
    const faults = fc.record({ refusals: share, silence: share, mangledReplies: share, replyDelayMs });
    await fc.assert(
      fc.asyncProperty(faults, fc.nat(), async (faults, seed) => {
        const { show, panel } = await start({ seed });
        Object.assign(panel.faults, faults);
        for (let frame = 0; frame < 6; frame++) {
          await show(`top ${frame}`, `bottom ${frame}`, frame % 3 > 0);
          expect([panel.rows, panel.displayOn]).toEqual([
            padded(`top ${frame}`, `bottom ${frame}`),
            frame % 3 > 0,
          ]);
        }
      }),
      seeded(60),
    );
  });
});

describe("a real controller's habits", () => {
  test('a message that loses its end leaves no junk', async () => {
    const { draw, panel, clock } = await running();
    panel.faults.lostEnds = 1;
    void draw('new', 'bottom');
    await clock.advanceAsync(5);
    panel.faults.lostEnds = 0;
    await clock.advanceAsync(13);
    expect(panel.rows[0]).toContain('\ufffd');
    await clock.advanceAsync(500);
    expect(panel.rows).toEqual(padded('new', 'bottom'));
  });

  test('whichever messages lose their ends, the picture comes right within a second', async () => {
    const property = fc.asyncProperty(fc.nat(), async (seed) => {
      const { show, panel, clock } = await running({ seed });
      panel.faults.lostEnds = 0.1;
      for (let frame = 0; frame < 10; frame++) {
        await show(`top ${frame}`, 'bottom');
        await clock.advanceAsync(1000);
        expect(panel.rows).toEqual(padded(`top ${frame}`, 'bottom'));
      }
    });
    await fc.assert(property, seeded(30));
  });

  test('a controller that needs a retry for every command is not repainted for ever', async () => {
    const { show, panel, clock, sent } = await running();
    panel.faults.replyDelayMs = 25;
    await show('new', 'bottom');
    await clock.advanceAsync(10_000);
    sent();
    await clock.advanceAsync(10_000);
    expect(sent()).toBe('');
  });

  test.each([true, false])(
    'after a restart it is set up and repainted, with the backlight %s',
    async (on) => {
      const { show, panel, clock, sent } = await running();
      await show('top', 'bottom', on);
      sent();
      panel.restart();
      await clock.advanceAsync(1000);
      expect(sent()).toMatch(/^f001110103f001220013/);
      expect([panel.rows, panel.displayOn]).toEqual([padded('top', 'bottom'), on]);
    },
  );

  test('a restart that goes unheard is mended within a minute, every time', async () => {
    const { show, panel, port, clock } = await running();
    await show('top', 'bottom', false);
    for (let minute = 0; minute < 2; minute++) {
      const { send } = port;
      port.send = () => {};
      panel.restart();
      await clock.advanceAsync(300);
      port.send = send;
      await clock.advanceAsync(60_000);
      expect([panel.rows, panel.displayOn]).toEqual([padded('top', 'bottom'), false]);
    }
  });

  test.each([
    ['', false],
    ['PauseAfterReply=0', true],
  ])('with %j, a command that follows a reply needs a retry: %s', async (config, retries) => {
    const { show, panel, sent } = await running({ config });
    panel.faults.silenceAfterReply = 1;
    await show('two', 'rows');
    expect(sent().includes('f0010000f1')).toBe(retries);
  });
});

test.each(['sys/class/leds/power:lcd/brightness', 'sys/devices/platform/asustor/lcd_power'])(
  'the power is switched through /%s',
  async (file) => {
    const sandbox = new Sandbox();
    const path = sandbox.path(file);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, '0');
    const power = await openSwitch(sandbox.path());
    expect(readFileSync(path, 'utf8')).toBe('1');
    await power.set(false);
    expect(readFileSync(path, 'utf8')).toBe('0');
    await power.release();
    await sandbox.cleanUp();
  },
);

test.each(['gpio_it87', 'asustor_gpio_it87'])('the power is line 59 of the chip %s', async (name) => {
  const requests: unknown[] = [];
  await openSwitch('/nonexistent', async () => ({
    findChip: async (label) => (name.match(label) ? '/dev/gpiochip1' : undefined),
    requestOutputs: async (...request) => (requests.push(request), { async set() {}, async release() {} }),
  }));
  expect(requests).toEqual([['/dev/gpiochip1', [59], [true]]]);
});

describe('a dead controller', () => {
  test('has its power cycled, then gets the newest picture', async () => {
    const { show, draw, panel, clock, power, host, sent } = await running({ config: 'RetryLimit=3' });
    panel.die();
    await show('lost');
    expect(sent().match(/f01227/g)).toHaveLength(4);
    expect(draw('newest', 'picture', false)).toBeUndefined();
    await clock.advanceAsync(6240);
    const [offAt] = power[0]!;
    expect([power, sent()]).toEqual([
      [
        [offAt, false],
        [offAt + 250, true],
      ],
      '',
    ]);
    await clock.advanceAsync(200);
    expect(sent()).toMatch(/^f001110103f001220013/);
    expect([panel.rows, panel.displayOn]).toEqual([padded('newest', 'picture'), false]);
    expect(host.reports).toEqual([
      'warning: the panel on /dev/ttyS1 accepts no commands; cycling its power',
      'warning: the panel on /dev/ttyS1 is back',
    ]);
  });

  test.each([
    [{ hasPower: false }, 'there is no line'],
    [{ config: 'PowerCycle=no' }, 'PowerCycle is off'],
  ])('with %j, that is said once and the retries go on', async (options, reason) => {
    const { show, panel, clock, host, power } = await running(options);
    panel.die();
    await show('new');
    await clock.advanceAsync(100_000);
    expect(host.reports.filter((line) => line.startsWith('warning'))).toEqual([
      expect.stringContaining(reason),
    ]);
    panel.setPower(false);
    panel.setPower(true);
    await clock.advanceAsync(40_000);
    expect([panel.rows, power, host.losses]).toEqual([padded('new', ''), [], []]);
  });

  test('that stays dead is cycled ever more rarely', async () => {
    const { show, panel, clock, power } = await running();
    panel.faults.silence = 1;
    await show('new');
    await clock.advanceAsync(200_000);
    const offs = power.filter(([, on]) => !on).map(([at]) => at);
    expect(offs.at(-1)! - offs.at(-2)!).toBeGreaterThan(36_000);
  });

  test('is left powered by a shutdown in the middle of the cycle, which waits for nothing', async () => {
    const { show, panel, driver, power, host, port } = await running();
    panel.die();
    await show('new');
    expect(power.map(([, on]) => on)).toEqual([false]);
    await driver.close();
    expect([power.map(([, on]) => on), host.losses, port.opened]).toEqual([[false, true], [], undefined]);
  });
});

test('unplugging in the middle of a command loses the device and ends the flush', async () => {
  const { show, port, host, clock, panel, driver } = await running();
  panel.faults.silence = 1;
  clock.after(5, () => port.unplug());
  await show('new');
  expect(new Set(host.losses)).toEqual(new Set(['/dev/ttyS1 was disconnected']));
  await driver.close();
  expect(clock.pendingTimers).toBe(0);
});
