import { describe, expect, test } from '@jest/globals';
import { FakeClock } from '../../drivers/testing/fake-clock.ts';
import { resolveSection } from '../../shared/config/resolve.ts';
import type { Driver, DriverHost, DriverModule } from '../../shared/driver-api.ts';
import { ConfigError } from '../../shared/errors.ts';
import type { Report } from '../../shared/log/logger.ts';
import { Trace } from '../../server/trace.ts';
import { DriverSet } from '../../server/supervision/driver-set.ts';
import type { FoundDriver } from '../../server/supervision/find-driver.ts';
import type { Picture } from '../../server/render/picture.ts';
import { settingsFrom } from '../support/rig.ts';

const never = () => new Promise<never>(() => {});
const fail = (message: string) => () => {
  throw new Error(message);
};
const picture = (text: string): Picture => ({
  strokes: [{ call: 'string', x: 1, y: 1, text }],
  cursor: { type: 'off', x: 1, y: 1, standInShows: false },
  heartbeat: 'off',
  backlight: true,
  output: 0,
});

/** A driver whose faults can be switched on and off. */
class Flaky {
  faults: { init?: () => unknown; flush?: () => unknown; string?: () => unknown; close?: () => unknown } = {};
  extras: Partial<Driver> = {};
  shown: string[] = [];
  inits = 0;
  /** With 0 it takes the width of the first output. */
  width = 16;
  open = 0;
  host!: DriverHost;

  readonly module: DriverModule = {
    api_version: '0.5',
    schema: { help: '', keys: { Size: { type: 'size', default: '16x2', help: '' } } },
    init: async (host) => {
      this.inits++;
      await this.faults.init?.();
      this.host = host;
      this.open++;
      let text = '';
      const width = this.width || host.request_display_width();
      return {
        width: () => width,
        height: () => 2,
        clear() {},
        chr() {},
        string: (_x, _y, drawn) => void ((text = drawn), this.faults.string?.()),
        flush: async () => void (await this.faults.flush?.(), this.shown.push(text)),
        close: async () => void (this.open--, await this.faults.close?.()),
        ...this.extras,
      };
    },
  };
}

async function start(...drivers: Flaky[]) {
  const clock = new FakeClock();
  const log: string[] = [];
  const keys: string[] = [];
  const report: Report = (level, message) => level !== 'debug' && void log.push(message);
  const driverSet = new DriverSet(clock, report, new Trace(report));
  const settings = settingsFrom('');
  const found = drivers.map(({ module }, index): FoundDriver => {
    const { schema } = module;
    return {
      name: `d${index}`,
      origin: 'built-in',
      filename: `/d${index}.js`,
      module,
      schema,
      ...resolveSection(settings, '', schema),
    };
  });
  await driverSet.open({ drivers: found, failures: [] }, settings, 'nobody');
  driverSet.listen({ key: (key) => void keys.push(key), started() {} });
  return { clock, log, keys, driverSet };
}

test('a device that is missing at start has its configured size, is logged once, and gets the picture when it comes', async () => {
  const driver = new Flaky();
  driver.faults.init = fail('no such device');
  const { clock, log, driverSet } = await start(driver);
  expect(driverSet.geometry.size).toEqual({ width: 16, height: 2 });
  driverSet.show(picture('early'));
  await clock.advanceAsync(60_000);
  // After 0.25, 0.75, 1.75, 3.75 and 7.75 s, and then every 5 s.
  expect(driver.inits).toBe(16);
  driver.faults = {};
  await clock.advanceAsync(5000);
  expect([driver.shown, log]).toEqual([
    ['early'],
    ['d0: no such device; trying again until it works', 'd0: the device is back'],
  ]);
  expect(clock.pendingTimers).toBe(0);
});

describe.each<[string, (driver: Flaky, driverSet: DriverSet) => unknown]>([
  ['throws in a drawing call', (driver) => (driver.faults.string = fail('thrown'))],
  ['rejects a flush', (driver) => (driver.faults.flush = fail('rejected'))],
  ['hangs in flush and in close', (driver) => (driver.faults = { flush: never, close: never })],
  ['reports its device lost', (driver) => driver.host.device_lost('unplugged')],
  ['throws in a timer', (driver) => driver.host.clock.after(1, fail('late'))],
  [
    'throws in a callback of its own',
    (driver, driverSet) =>
      (driver.faults.string = () => void Promise.resolve().then(() => driverSet.blame('uncaught'))),
  ],
])('a driver that %s', (_, breakIt) => {
  test('holds up no other, is closed, and is repainted', async () => {
    const [broken, sound] = [new Flaky(), new Flaky()];
    const { clock, log, driverSet } = await start(broken, sound);
    breakIt(broken, driverSet);
    driverSet.show(picture('during'));
    await clock.advanceAsync(2);
    expect(sound.shown).toEqual(['during']);
    await clock.advanceAsync(10_000);
    [broken.faults, broken.shown] = [{}, []];
    driverSet.show(picture('after'));
    await clock.advanceAsync(15_000);
    expect([broken.shown.at(-1), broken.open, broken.inits > 1, sound.inits]).toEqual(['after', 1, true, 1]);
    expect(log).toEqual([expect.stringMatching(/^d0: .*trying again/), 'd0: the device is back']);
  });
});

test("a device that comes and goes does not fill the log, and the log's last word is true", async () => {
  const driver = new Flaky();
  const { clock, log, driverSet } = await start(driver);
  driverSet.show(picture('x'));
  for (let round = 0; round < 20; round++) {
    driver.host.device_lost('loose plug');
    await clock.advanceAsync(6000);
  }
  const gone = 'd0: loose plug; trying again until it works';
  expect(log).toEqual([gone, 'd0: the device is back', gone]);
  await clock.advanceAsync(30_000);
  expect(log.slice(3)).toEqual(['d0: the device is back']);
});

test('an init that finishes after it was given up is closed', async () => {
  const driver = new Flaky();
  const { clock } = await start(driver);
  driver.faults.init = () => new Promise<void>((resolve) => clock.after(10_100, resolve));
  driver.host.device_lost('unplugged');
  await clock.advanceAsync(10_300);
  driver.faults = {};
  await clock.advanceAsync(5000);
  expect([driver.inits, driver.open]).toEqual([3, 1]);
});

test("a dead instance's host can do no harm", async () => {
  const driver = new Flaky();
  const { clock } = await start(driver);
  const old = driver.host;
  old.device_lost('once');
  await clock.advanceAsync(1000);
  old.device_lost('twice');
  await clock.advanceAsync(10_000);
  expect([driver.inits, driver.open]).toEqual([2, 1]);
});

test.each([0, 1, 2, 3, 4, 5, 6, 7, 8, 9])(
  'a loss %i promises after init is not overlooked',
  async (delay) => {
    const driver = new Flaky();
    const { init } = driver.module;
    const loseSoon = async (host: DriverHost) => {
      for (let count = 0; count < delay; count++) await undefined;
      host.device_lost('no port');
    };
    driver.module.init = (host) => (driver.inits === 0 && void loseSoon(host), init(host));
    const { clock, driverSet } = await start(driver);
    driverSet.show(picture('x'));
    await clock.advanceAsync(1000);
    expect([driver.inits, driver.open, driver.shown.at(-1)]).toEqual([2, 1, 'x']);
  },
);

test('a driver that reports its loss while it draws is closed afterwards, and not flushed', async () => {
  const driver = new Flaky();
  const { clock, driverSet } = await start(driver);
  let openInCall;
  driver.faults.string = () => (driver.host.device_lost('unplugged'), (openInCall = driver.open));
  driverSet.show(picture('x'));
  await clock.advanceAsync(1);
  expect([openInCall, driver.open, driver.shown]).toEqual([1, 0, []]);
});

test.each([undefined, 'Up'])('a get_key that signals and gives %s lets the server go on', async (key) => {
  const driver = new Flaky();
  let calls = 0;
  const get_key = () => (++calls < 10_000 ? (driver.host.key_ready(), key) : undefined);
  driver.extras = { get_key, signals_keys: true };
  const { clock } = await start(driver);
  await clock.advanceAsync(0);
  expect(calls).toBe(key ? 64 : 1);
});

test.each([fail('no idea'), () => ({ width: NaN, height: 2 })])(
  'a useless expected_size stops nothing',
  async (expected_size) => {
    const driver = new Flaky();
    driver.faults.init = fail('no such device');
    driver.module.expected_size = expected_size;
    expect((await start(driver, new Flaky())).driverSet.geometry.size).toEqual({ width: 16, height: 2 });
  },
);

test('an init that returns nothing is told so', async () => {
  const driver = new Flaky();
  driver.module.init = () => undefined as never;
  await expect(start(driver)).rejects.toThrow('init returns nothing');
});

test.each([
  ['plain', 'plain'],
  [Object.assign(new AggregateError([]), { code: 'ECONNREFUSED' }), 'ECONNREFUSED'],
  [Object.assign(Object.create(null), { errno: 5 }), 'errno: 5'],
])('whatever a driver throws has a cause in the log', async (thrown, cause) => {
  const driver = new Flaky();
  driver.faults.init = () => Promise.reject(thrown);
  expect((await start(driver)).log).toEqual([expect.stringContaining(cause)]);
});

test('a slow device gets the newest frame, and the last one before it is closed', async () => {
  const driver = new Flaky();
  const { clock, driverSet } = await start(driver);
  driver.faults.flush = () => new Promise<void>((resolve) => clock.after(500, resolve));
  for (const text of ['1', '2', '3', 'bye']) driverSet.show(picture(text));
  const closed = driverSet.close();
  await clock.advanceAsync(1000);
  await closed;
  expect([driver.shown, driver.open]).toEqual([['1', 'bye'], 0]);
});

test('a level from the Options menu survives the loss of the device', async () => {
  const driver = new Flaky();
  const set: number[] = [];
  driver.extras = { get_contrast: () => 500, set_contrast: (value) => void set.push(value) };
  const { clock, driverSet } = await start(driver);
  driverSet.adjustables()[0]!.levels[0]!.set(750);
  driver.host.device_lost('unplugged');
  await clock.advanceAsync(1000);
  expect(set).toEqual([750, 750]);
});

test('a config error is fatal only if it leaves no output', async () => {
  const broken = new Flaky();
  broken.faults.init = () => Promise.reject(new ConfigError('bad wiring'));
  await expect(start(broken)).rejects.toThrow('d0: bad wiring');
  const { clock, log } = await start(broken, new Flaky());
  expect([log, clock.pendingTimers]).toEqual([['d0: bad wiring; going on without that driver'], 0]);
});

test('get_key is polled 32 times a second, unless the driver signals', async () => {
  const [polled, signalling] = [new Flaky(), new Flaky()];
  let polls = 0;
  const waiting: string[] = [];
  polled.extras = { get_key: () => void polls++ };
  signalling.extras = { get_key: () => waiting.shift(), signals_keys: true };
  const { clock, keys } = await start(polled, signalling);
  await clock.advanceAsync(0);
  waiting.push('Up', 'Down');
  polls = 0;
  await clock.advanceAsync(1000);
  expect([polls, keys]).toEqual([32, []]);
  signalling.host.key_ready();
  await clock.advanceAsync(0);
  expect(keys).toEqual(['Up', 'Down']);
});

test('the server is not blamed on a driver that called it', async () => {
  const driver = new Flaky();
  const keys = ['Up'];
  driver.extras = {
    get_key: () => (driver.inits > 0 && driver.shown.length > 0 ? keys.pop() : null),
    signals_keys: true,
  };
  const { clock, driverSet } = await start(driver);
  const blamed: boolean[] = [];
  driverSet.listen({ key: () => void blamed.push(driverSet.blame('a fault of ours')), started() {} });
  driver.faults.flush = () => Promise.resolve().then(() => (driver.shown.push(''), driver.host.key_ready()));
  driverSet.show(picture('x'));
  await clock.advanceAsync(1000);
  expect([blamed, driverSet.blame('outside'), driver.inits]).toEqual([[false], false, 1]);
});

describe('a display that comes late with another size', () => {
  async function plugInLater(late: Flaky, ...drivers: Flaky[]) {
    late.width = 24;
    late.faults.init = fail('no such device');
    const running = await start(...drivers);
    expect(running.driverSet.geometry.size.width).toBe(16);
    late.faults = {};
    await running.clock.advanceAsync(1000);
    return running;
  }

  test('sets the size if it is the first, and those that follow it start again', async () => {
    const [late, follower, fixed] = [new Flaky(), new Flaky(), new Flaky()];
    follower.width = 0;
    const { driverSet, log } = await plugInLater(late, late, follower, fixed);
    expect(driverSet.geometry.size).toEqual({ width: 24, height: 2 });
    expect(driverSet.devices.map(({ geometry }) => geometry?.size.width)).toEqual([24, 24, 16]);
    expect([follower.inits, fixed.inits]).toEqual([2, 1]);
    expect(log).toContainEqual(
      expect.stringMatching(/^d0: the display is 24x2, not 16x2.*Size=24x2 in \[d0]/),
    );
  });

  test('does not if it is the second', async () => {
    const late = new Flaky();
    const { driverSet, log } = await plugInLater(late, new Flaky(), late);
    expect(driverSet.geometry.size.width).toBe(16);
    expect(log).toContain('d1: the display is 24x2, but clients draw for 16x2');
  });
});
