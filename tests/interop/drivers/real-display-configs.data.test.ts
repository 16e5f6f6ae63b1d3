// People's own files for hd44780 and MtxOrb, as they are. A drop-in moves only the socket and the serial port.
import { existsSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { afterEach, expect, test } from '@jest/globals';
import type { CharacterScreen } from '../../../drivers/testing/character-screen.ts';
import { BuiltinDrivers } from '../../../server/supervision/builtin-drivers.ts';
import { findDriver } from '../../../server/supervision/find-driver.ts';
import { schema as hd44780 } from '../../../drivers/hd44780/index.ts';
import { schema as MtxOrb } from '../../../drivers/MtxOrb/index.ts';
import { loadSettings } from '../../../shared/config/load.ts';
import { findKey } from '../../../shared/config/schema.ts';
import { parseSize } from '../../../shared/config/values.ts';
import { LCDPROC_BOARD, PI_PINS } from '../../support/character-screens.ts';
import { Pty } from '../../support/pty.ts';
import { RawClient } from '../../support/raw-client.ts';
import { freePort } from '../../support/free-port.ts';
import { ROOT, Sandbox, material, required } from '../../support/sandbox.ts';
import { type SerialDriver, plugDisplay } from '../../support/serial-displays.ts';
import { eventually, until } from '../../support/wait.ts';
import { FakeKernel } from '../shim/fake-kernel.ts';
import { displayOn } from '../shim/wired-display.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const folder = material('data/configs');
const OUR_CONNECTIONS = ['i2c', 'raspberrypi', 'gpiod', 'lcdserializer'];
// Number 32 leaves the pin_ off its keys, which LCDd ignores in silence.
const UNKNOWN_KEYS: Record<string, number> = { '32-hd44780': 6 };

/** The displays are wired from what LCDproc's parser reads in each file. One file does not parse. */
const FILES = readdirSync(folder)
  .flatMap((file) => /^\d+-(hd44780|mtxorb)(?=\.conf$)/.exec(file)?.[0] ?? [])
  .filter((name) => existsSync(join(folder, `${name}.json`)))
  .map((name) => {
    const driver: SerialDriver = name.endsWith('hd44780') ? 'hd44780' : 'MtxOrb';
    const section = JSON.parse(readFileSync(join(folder, `${name}.json`), 'utf8'))[driver.toLowerCase()];
    const value = (key: string): string | undefined => section[key.toLowerCase()]?.[0];
    const ours = driver === 'MtxOrb' || OUR_CONNECTIONS.includes(value('ConnectionType')!);
    return { name, file: join(folder, `${name}.conf`), driver, value, ours };
  });

function overridden<T extends Record<string, number>>(
  defaults: T,
  value: (line: string) => string | undefined,
) {
  return Object.fromEntries(
    Object.entries(defaults).map(([line, usual]) => [line, Number(value(line) ?? usual)]),
  ) as T;
}

test('there are files of both kinds', () => {
  expect(FILES.filter(({ ours }) => ours).length).toBeGreaterThanOrEqual(15);
  expect(FILES.filter(({ ours }) => !ours).length).toBeGreaterThanOrEqual(9);
});

test.each(FILES)('$name gets the right module', async ({ name, file, driver, ours }) => {
  const builtins = new BuiltinDrivers(join(ROOT, 'dist/drivers'));
  const found = await findDriver(driver, { settings: loadSettings(file), builtins });
  expect(found.origin).toBe(ours ? 'built-in' : 'C module');
  expect(found.problems.map(({ kind }) => kind)).toEqual(Array(UNKNOWN_KEYS[name] ?? 0).fill('unknown-key'));
});

test.each(FILES.filter(({ ours }) => ours))('$name draws', async ({ file, driver, value }) => {
  const kernel = new FakeKernel(sandbox);
  const size = parseSize(value('Size')!)!;
  const port = await freePort();
  let dropIn = `[server]\nDriver=${driver}\nBind=127.0.0.1\nPort=${port}\nReportToSyslog=no\n`;
  let look: () => CharacterScreen;
  if (value('ConnectionType') === 'i2c') {
    const [device, address] = [value('Device')!.slice('/dev/'.length), Number(value('Port'))];
    const board = {
      ...LCDPROC_BOARD,
      lines: overridden(LCDPROC_BOARD.lines, (line) => value(`i2c_line_${line}`)),
    };
    kernel.i2cBus(Number(device.slice('i2c-'.length)), [address]);
    look = () => displayOn(kernel, { device, size, address, board });
  } else if (value('ConnectionType') === 'raspberrypi') {
    const wires = overridden(PI_PINS, (line) => value(`pin_${line}`));
    kernel.gpioChip(0, 'pinctrl-bcm2835');
    look = () => displayOn(kernel, { device: 'gpiochip0', size, wires });
  } else {
    const pty = await Pty.open(sandbox);
    const lcd = plugDisplay(pty, driver, size);
    dropIn += `[${driver}]\nDevice=${pty.path}\n`;
    look = () => lcd;
  }
  sandbox.write('LCDd.conf.d/test.conf', dropIn);
  symlinkSync(file, sandbox.path('LCDd.conf'));
  const server = sandbox.command('server/main', ['-f', '-c', sandbox.path('LCDd.conf')], { env: kernel.env });
  const client = await until(() =>
    server.running ? RawClient.connect(sandbox, port) : Promise.reject(new Error(server.stderr)),
  );

  await client.send('hello', 'screen_add s', 'screen_set s -priority alert', 'widget_add s w string');
  await client.send(`widget_set s w ${size.width - 4} ${size.height} works`);
  await eventually(() => expect(look().rows.at(-1)).toBe('works'.padStart(size.width)));
  expect(look().faults).toEqual([]);
});

test.each(Object.entries({ hd44780, MtxOrb }))(
  "[%s] declares every key of Debian's example",
  (name, schema) => {
    const example = gunzipSync(readFileSync(required('/usr/share/doc/lcdproc/LCDd.conf.gz'))).toString();
    const section = example.split(/^(?=\[)/m).find((text) => text.startsWith(`[${name}]`))!;
    const keys = [...section.matchAll(/^#?(\w+)=/gm)].map(([, key]) => key!);
    expect(keys.length).toBeGreaterThan(10);
    expect(keys.filter((key) => !findKey(schema, key))).toEqual([]);
  },
);
