import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test } from '@jest/globals';
import { init, schema } from '../../../drivers/c-module/index.ts';
import { createTestHost } from '../../../drivers/testing/index.ts';
import type { Driver } from '../../../shared/driver-api.ts';
import { isConfigError } from '../../../shared/errors.ts';
import { Pty } from '../../support/pty.ts';
import { DEBIAN_MODULES } from '../../support/running-server.ts';
import { ROOT, Sandbox } from '../../support/sandbox.ts';
import { until } from '../../support/wait.ts';
import { Probe, isGone } from './probe.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

function hostFor(filename: string, config: string) {
  const host = createTestHost(schema, { name: 'probe', filename, config });
  sandbox.defer(() => host.release());
  return host;
}

async function start(config = '', ...defines: string[]) {
  const probe = new Probe(sandbox, ...defines);
  const host = hostFor(probe.file, probe.config + config);
  return { probe, host, driver: (await init(host)) as Required<Driver> };
}

function show(driver: Required<Driver>, text: string) {
  driver.clear();
  driver.string(1, 1, text);
  return driver.flush();
}

test('the host compiles without a warning', () => {
  const folder = join(ROOT, 'drivers/c-module/host');
  const sources = readdirSync(folder).filter((name) => name.endsWith('.c'));
  const flags = '-std=gnu11 -O2 -Wall -Wextra -Wpedantic -Wconversion -Wshadow -D_FORTIFY_SOURCE=2'.split(
    ' ',
  );
  const command = ['cc', ...flags, '-o', sandbox.path('host'), ...sources, '-ldl', '2>&1'];
  expect(execFileSync('sh', ['-c', command.join(' ')], { cwd: folder, encoding: 'utf8' })).toBe('');
});

describe('the API', () => {
  test('every call crosses, and only at flush', async () => {
    const { probe, driver } = await start();
    driver.clear();
    driver.string(2, 1, ' two  words ');
    driver.chr(3, 2, 'é');
    driver.hbar(1, 2, 4, 500);
    driver.vbar(5, 2, 2, 250);
    driver.num(7, 10);
    driver.icon(1, 1, 'CHECKBOX_GRAY');
    driver.set_char(3, [31, 0, 0, 0, 0, 0, 0, 17]);
    driver.cursor(4, 2, 'under');
    driver.heartbeat('open');
    driver.backlight(true);
    driver.output(-1);
    expect(probe.calls).not.toContain('clear');
    await driver.flush();
    expect(probe.frames[0]).toEqual([
      ...['backlight 1', 'output -1', 'string 2 1  two  words ', 'chr 3 2 é', 'hbar 1 2 4 500 0'],
      ...[
        'vbar 5 2 2 250 0',
        'num 7 10',
        'icon 1 1 0x122',
        'set_char 3 31 17',
        'cursor 4 2 5',
        'heartbeat 1',
      ],
    ]);
    expect([driver.width(), driver.height(), driver.cellwidth(), driver.cellheight()]).toEqual([16, 2, 6, 9]);
    expect([driver.get_free_chars(), driver.get_info()]).toEqual([7, 'A probe']);
    await driver.close();
    expect(probe.calls.at(-1)).toBe('close');
  });

  test('a declined icon gets its stand-in, cut at the edge', async () => {
    const { probe, driver } = await start();
    driver.icon(1, 1, 'NEXT');
    driver.icon(16, 2, 'STOP');
    await driver.flush();
    expect(probe.frames[0]).toEqual(['chr 1 1 >', 'chr 2 1 |', 'chr 16 2 [']);
  });

  test('text is ISO-8859-1 without controls, and nothing is drawn outside the display', async () => {
    const { probe, driver } = await start();
    driver.string(1, 1, 'é€ł“\x1b\n\0\x9b😀%s');
    driver.string(-1, 2, 'abcdefghijklmnopqrstuvwxyz');
    driver.string(1, 3, 'below');
    driver.chr(17, 1, 'x');
    driver.hbar(15, 1, 4, 250);
    driver.vbar(17, 1, 1, 1000);
    await driver.flush();
    expect(probe.frames[0]).toEqual([
      'string 1 1 éEl"    ?%s',
      'string 1 2 cdefghijklmnopqr',
      'hbar 15 1 2 500 0',
    ]);
  });

  test('contrast and brightness are read, and set once', async () => {
    const { probe, driver } = await start();
    expect([driver.get_contrast(), driver.get_brightness(true), driver.get_brightness(false)]).toEqual([
      400, 900, 100,
    ]);
    driver.set_contrast(425);
    driver.set_brightness(false, 75);
    await driver.flush();
    await until(() => probe.frames.length > 2);
    expect(probe.calls.filter((call) => call.startsWith('set_'))).toEqual([
      'set_contrast 425',
      'set_brightness 0 75',
    ]);
    expect([driver.get_contrast(), driver.get_brightness(false)]).toEqual([425, 75]);
  });

  test('the last frame is drawn again and again', async () => {
    const { probe, driver } = await start();
    await show(driver, 'still');
    await until(() => probe.frames.length >= 4);
    expect(new Set(probe.frames.flat())).toEqual(new Set(['string 1 1 still']));
  });

  test('keys are signalled, also by a module that is no display', async () => {
    const { probe, host, driver } = await start('', 'KEYS_ONLY');
    expect(Object.keys(driver).sort()).toEqual(['close', 'get_key', 'signals_keys']);
    probe.press('AB');
    await until(() => host.keySignals === 2);
    expect([driver.get_key(), driver.get_key(), driver.get_key()]).toEqual(['A', 'B', undefined]);
  });

  test("calls that a module lacks are left to the server, and libc's close is not taken for its own", async () => {
    const { host, driver } = await start('', 'MINIMAL');
    const calls = ['chr', 'clear', 'close', 'flush', 'height', 'icon', 'string', 'width'];
    expect(Object.keys(driver).sort()).toEqual(calls);
    await driver.close();
    expect(host.losses).toEqual([]);
  });

  test('the module reads the config file', async () => {
    const probe = new Probe(sandbox);
    const host = hostFor(
      probe.file,
      `${probe.config}YES=On\nHex=0x10\nHalf=.5\nWord=1a\nWord="b c"\nWord=d\n[empty]`,
    );
    await init({ ...host, request_display_width: () => 40, request_display_height: () => 4 });
    expect(probe.calls[1]).toBe('config probe 1 7 16 7 0.5 [b c] [d] [none] 3 1 0 40x4');
  });

  test('reports and standard error reach the log, without repeats', async () => {
    const { probe, host, driver } = await start();
    await show(driver, 'grumble');
    await until(() => probe.frames.length >= 3 && host.reports.length >= 3);
    expect(host.reports.sort()).toEqual(['notice: ready with 100%', 'warning: grumble', 'warning: mumble']);
  });

  test('ModuleLayout=pbar runs a newer module', async () => {
    const { probe, driver } = await start('ModuleLayout=pbar', 'PBAR', 'OWN_PBAR');
    driver.pbar(2, 1, 10, 300);
    await driver.flush();
    expect(probe.frames[0]).toEqual(['pbar 2 1 10 300']);
  });
});

describe('a module that does not start', () => {
  test.each([
    ['Init=crash', [], /probe.so crashed in init \(SIGSEGV\)/],
    ['Init=exit', [], /probe.so exited with status 3 in init/],
    ['Init=block', [], /probe.so blocked for 10 s in init/],
    ['Width=0', [], /probe.so claims a width of 0/],
    ['', ['VERSION="0.4"'], /probe.so is built for driver API 0.4, and only 0.5/],
    ['', ['PBAR'], /is newer than LCDproc 0.5.9: set ModuleLayout=pbar/],
    ['ModuleLayout=pbar', [], /crashed in init .*try the other ModuleLayout/],
    ['', ['PBAR', 'OWN_PBAR'], /set ModuleLayout=pbar/],
    ['', ['KEYS_ONLY', 'MINIMAL'], /has neither the calls of a display nor keys/],
    ['', ['symbol_prefix=other'], /is no LCDproc 0.5 module: it lacks symbol_prefix/],
  ])('%s %j is a lost device', async (config, defines, message) => {
    const error = await start(config, ...defines).catch((cause) => cause);
    expect(error.message).toMatch(message);
    expect(isConfigError(error)).toBe(false);
  });

  test('a file that is no library', async () => {
    const host = hostFor(sandbox.write('x.so', 'not a library'), '');
    await expect(init(host)).rejects.toThrow(/x.so cannot be loaded: .*too short/);
  });

  test("the module's error is in the message, and not in the log at every retry", async () => {
    const host = hostFor(`${DEBIAN_MODULES}CFontz.so`, `Device=${sandbox.path('absent')}`);
    await expect(init(host)).rejects.toThrow(/CFontz.so could not start: .*absent.*No such file/);
    expect(host.reports.filter((report) => !report.startsWith('debug'))).toEqual([]);
  });

  test('an unknown user', async () => {
    const probe = new Probe(sandbox);
    const host = { ...hostFor(probe.file, probe.config), user: 'no-such-user' };
    await expect(init(host)).rejects.toThrow(/cannot be run as no-such-user/);
  });
});

describe('a running module', () => {
  test.each([
    ['crash', /crashed in string \(SIGSEGV\)$/],
    ['block', /blocked for 5 s in string$/],
  ])('that does a %s is lost, and starts again', async (fault, message) => {
    const { probe, host, driver } = await start();
    await expect(show(driver, fault)).rejects.toThrow(message);
    expect(host.losses).toEqual([expect.stringMatching(message)]);
    await driver.close();
    await show((await init(host)) as Required<Driver>, 'back');
    await probe.gets('string 1 1 back', 2);
  });

  test('gets nothing of a large frame that was meant for the one before it', async () => {
    const { probe, host, driver } = await start();
    const { worker, keeper } = probe;
    process.kill(keeper, 'SIGSTOP');
    process.kill(worker, 'SIGSTOP');
    for (let count = 0; count < 50_000; count++) driver.string(1, 1, 'stale');
    await expect(driver.flush()).rejects.toThrow(/was stopped by a signal/);
    await show((await init(host)) as Required<Driver>, 'fresh');
    expect(new Set(probe.frames.flat())).toEqual(new Set(['string 1 1 fresh']));
  });

  test('that blocks in close is killed', async () => {
    const { probe, host, driver } = await start('Close=block');
    await driver.close();
    await until(() => isGone(probe.worker), 3000);
    expect(host.losses).toEqual([]);
  });

  test('whose device is unplugged is lost, though it takes no notice', async () => {
    const pty = await Pty.open(sandbox);
    const { host } = await start(`Device=${pty.path}`);
    await pty.unplug();
    await until(() => host.losses.length > 0);
    expect(host.losses).toEqual([expect.stringMatching(/has lost its device/)]);
  });
});
