import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { afterEach, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { init, schema } from '../../drivers/pipe/index.ts';
import { COMMAND_LINE, splitWords } from '../../drivers/pipe/words.ts';
import { createTestHost } from '../../drivers/testing/index.ts';
import { isRunning } from '../support/processes.ts';
import { seeded } from '../support/property.ts';
import { Sandbox } from '../support/sandbox.ts';
import { eventually, until } from '../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

/** The script gets the path of a file that it may write as $1. */
async function start(script: string, config = 'Size=6x2') {
  const out = sandbox.write('out', '');
  execFileSync('chmod', ['666', out]);
  const command = `/bin/sh ${sandbox.write('the driver.sh', script).replace(/.*/, "'$&'")} ${out}`;
  const host = createTestHost(schema, { config: `Command="${command}"\n${config}` });
  const driver = await init(host);
  sandbox.defer(() => driver.close());
  const show = (...rows: string[]) => {
    driver.clear();
    rows.forEach((row, y) => driver.string(1, y + 1, row));
    return driver.flush();
  };
  await show('one');
  return { host, driver, show, output: (encoding: BufferEncoding = 'utf8') => readFileSync(out, encoding) };
}

test('every row at first, then only the changed ones, whole', async () => {
  const { show, driver, output, host } = await start('cat >"$1"');
  await show('one', 'a    b');
  await show('one', 'a    b');
  await show('ode', 'a    b');
  await driver.close();
  expect(output()).toBe('0 one   \n1       \n1 a    b\n0 ode   \n');
  expect(host.losses).toEqual([]);
});

test.each([
  ['utf8', '0 é ő 😀 \n'],
  ['latin1', '0 é ö ? \n'],
] as const)('in %s, text cannot start a line of its own', async (encoding, line) => {
  const { show, driver, output } = await start('cat >"$1"', `Size=6x1\nEncoding=${encoding}`);
  await show('é\nő\r😀\x85');
  await driver.close();
  expect(output(encoding)).toBe(`0 one   \n${line}`);
});

test('each line that it prints is a key, and its complaints are logged', async () => {
  const { host, driver } = await start(
    String.raw`printf 'Up\r\n\n \nEn'; echo oops >&2; printf 'ter\né\n'; cat >"$1"`,
  );
  await until(() => host.keySignals === 3);
  expect([1, 2, 3, 4].map(() => driver.get_key!())).toEqual(['Up', 'Enter', 'é', undefined]);
  await eventually(() => expect(host.reports).toEqual(['warning: /bin/sh: oops']));
});

test('a flood of complaints is cut short', async () => {
  const { host, driver } = await start('seq 100 >&2; cat >"$1"');
  await driver.close();
  expect(host.reports.slice(19)).toEqual([
    'warning: /bin/sh: 20 (more such lines are left out for a minute)',
  ]);
});

test('the command is not root', async () => {
  const { driver, output } = await start('id -u >"$1"; id -G >>"$1"; cat >/dev/null');
  await driver.close();
  expect(output()).toMatch(/^\d+\n\d/);
  expect(output().split(/\s/)).not.toContain('0');
});

test.each([
  ['read line; exit 3', '/bin/sh exited with status 3'],
  ['read line; kill -9 $$', '/bin/sh was killed by SIGKILL'],
])('a command that dies is a lost device: %s', async (script, loss) => {
  const { host, show } = await start(script);
  await until(() => host.losses.length > 0);
  await show('more');
  expect(host.losses).toEqual([loss]);
});

test('a command that closes its input fails the flush', async () => {
  const { show, output } = await start('read line; exec <&-; echo closed >"$1"; exec sleep 60');
  await until(() => output() !== '');
  await expect(show('more')).rejects.toThrow('/bin/sh closed its standard input');
});

test('a command that stops reading holds the flush up, and close ends it and its children', async () => {
  const { show, driver, output } = await start(
    'trap "" TERM; sleep 60 & echo $$ $! >"$1"; wait',
    'Size=256x64',
  );
  const pids = await until(() => output().endsWith('\n') && output().split(' '));
  const stuck = () => new Promise((resolve) => setTimeout(resolve, 300, 'stuck'));
  let frames = 0;
  while ((await Promise.race([show(...Array(64).fill(String(frames))), stuck()])) !== 'stuck')
    expect(++frames).toBeLessThan(1000);
  expect((pids as string[]).map(isRunning)).toEqual([true, true]);
  await driver.close();
  await eventually(() => expect((pids as string[]).map(isRunning)).toEqual([false, false]));
});

test('a command that cannot run says why', async () => {
  const run = async (config: string) =>
    (await init(createTestHost(schema, { name: 'pipe', config }))).flush();
  await expect(run('')).rejects.toMatchObject({ code: 'ERR_LCD_CONFIG' });
  await expect(run(`Command="cat 'x"`)).rejects.toThrow('with every quote closed');
  await expect(run(`Command=${sandbox.path('none')}`)).rejects.toThrow('none: it does not exist');
  await expect(run(`Command=${sandbox.write('plain', '')}`)).rejects.toThrow('plain: permission denied');
});

test('nothing but blanks and quotes is special in a command', () => {
  expect(splitWords(` a  'b "c"' --d="e f" '' $HOME;*\\ `)).toEqual([
    'a',
    'b "c"',
    '--d=e f',
    '',
    '$HOME;*\\',
  ]);
  fc.assert(
    fc.property(fc.array(fc.string(), { minLength: 1 }), (words) => {
      const line = words.map((word) => `'${word.replaceAll("'", `'"'"'`)}'`).join(' ');
      expect([COMMAND_LINE.test(line), splitWords(line)]).toEqual([words[0] !== '', words]);
    }),
    seeded(),
  );
});

test('a command that fails the same way at every start is heard once', async () => {
  const host = createTestHost(schema, { config: `Command="sh -c 'echo no display >&2; exit 3'"` });
  for (let run = 1; run <= 3; run++) {
    const driver = await init(host);
    await Promise.resolve(driver.flush()).catch(() => undefined);
    await until(() => host.losses.length === run);
    await driver.close();
  }
  expect(host.reports).toEqual(['warning: sh: no display']);
});

test('a restart gives a flood of complaints no new room', async () => {
  const host = createTestHost(schema, { config: `Command="sh -c 'seq -f $$:%g 15 >&2; cat >/dev/null'"` });
  for (let run = 1; run <= 3; run++) {
    const driver = await init(host);
    await driver.flush();
    await driver.close();
  }
  expect(host.reports.slice(19)).toEqual([expect.stringContaining('left out')]);
});

test("only ASCII blanks part a command's words", () => {
  expect(splitWords('show /srv/TV\u3000old\u00a0one\tb')).toEqual(['show', '/srv/TV\u3000old\u00a0one', 'b']);
});
