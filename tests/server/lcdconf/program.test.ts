// lcdconf as a process of its own.
import { execFileSync } from 'node:child_process';
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test } from '@jest/globals';
import { ROOT, Sandbox } from '../../support/sandbox.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const TEXT = '[server]\nDriver=text\n';

async function run(args, input = '') {
  const program = sandbox.command('server/lcdconf', args);
  program.child.stdin.end(input);
  return { status: await program.exited, stdout: program.stdout, stderr: program.stderr };
}

test('check opens no device: a FIFO with nobody at its other end would hold it for ever', async () => {
  execFileSync('mkfifo', [sandbox.path('device')]);
  const file = sandbox.write(
    'LCDd.conf',
    `[server]\nDriver=MtxOrb\n[MtxOrb]\nDevice=${sandbox.path('device')}\nSpeed=1\n`,
  );
  expect(await run(['check', '-c', file])).toEqual({
    status: 1,
    stdout: expect.stringMatching(/^\S+:5: error: Speed must be .*\n$/),
    stderr: '',
  });
});

test.each([
  ['get server.Port --no-config', /^lcdconf: Unknown arguments?: no-config.*\n$/],
  ['get --config.x=1 server.Port', /^lcdconf: Unknown arguments?: config\.x.*\n$/],
  ['get --key a --key b c', /^lcdconf: [^\n]*section\.Key.*\n$/],
  ['describe --topic a --topic nowhere', /^lcdconf: [^\n]*nowhere.*\n$/],
])('the odd flags of "%s" get one line', async (line, message) => {
  const file = sandbox.write('LCDd.conf', TEXT);
  expect(await run([...line.split(' '), '-c', file])).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test.each([[[]], [['-']]])('import %j reads standard input', async (args) => {
  const file = sandbox.write('LCDd.conf', TEXT);
  expect(await run(['import', ...args, '-c', file], '{"server":{"Port":2}}')).toMatchObject({
    status: 0,
    stderr: '',
  });
  expect(readFileSync(file, 'utf8')).toBe(`${TEXT}Port=2\n`);
});

test.each([
  [['mi'], expect.arrayContaining(['migrate'])],
  [['set', '--d'], expect.arrayContaining(['--dry-run'])],
  [
    ['get', 'server.back'],
    ['server.Backlight', 'server.BacklightTimeout'],
  ],
  [
    ['set', 'server.Backlight', '=', 'o'],
    ['on', 'off', 'open'],
  ],
  [['set', 'hd44780.ConnectionType=r'], ['hd44780.ConnectionType=raspberrypi']],
  [['set', 'server.Port=2'], []],
  [['migrate', ''], expect.anything()],
])('completion of %j offers %j and runs nothing', async (words, offers) => {
  const content = `${TEXT}InitialBacklight=on\n`;
  const file = sandbox.write('LCDd.conf', content);
  const { stdout, stderr } = await run(['--get-yargs-completions', 'lcdconf', '-c', file, ...words]);
  expect(
    stdout
      .split('\n')
      .filter(Boolean)
      .map((line) => line.split(':')[0]),
  ).toEqual(offers);
  expect(stderr).toBe('');
  expect(readFileSync(file, 'utf8')).toBe(content);
});

test('the reference is generated from the schemas, and --check fails when it is stale', async () => {
  const page = sandbox.path('reference.md');
  const generate = (...flags) =>
    sandbox.spawn(
      process.execPath,
      ['--import', 'tsx', join(ROOT, 'server/lcdconf/commands/write-reference.ts'), '--page', page, ...flags],
      { cwd: ROOT },
    ).exited;
  expect(await generate()).toBe(0);
  expect(readFileSync(page, 'utf8')).toMatch(
    /## \[server\][^#]*`TitleSpeed` +\| a whole number from 0 to 10 +\| `10`[^]*## \[hd44780\]/,
  );
  expect(await generate('--check')).toBe(0);
  appendFileSync(page, 'By hand.\n');
  expect(await generate('--check')).toBe(1);
});
