// lcdconf as a process of its own.
import { execFileSync } from 'node:child_process';
import { appendFileSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test } from '@jest/globals';
import { ROOT, Sandbox } from '../../support/sandbox.ts';
import { until } from '../../support/wait.ts';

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

test('edits that run at once all get into the file', async () => {
  const file = sandbox.write('LCDd.conf', TEXT);
  const names = [...'abcdefgh'];
  const results = await Promise.all(names.map((name) => run(['set', '-c', file, `server.Hello+=${name}`])));
  expect(results.map(({ status }) => status)).toEqual(names.map(() => 0));
  expect(
    readFileSync(file, 'utf8')
      .match(/(?<=^Hello=).$/gm)
      ?.sort(),
  ).toEqual(names);
});

test("an edit waits while another saves, and then starts from the other's file", async () => {
  const file = sandbox.write('LCDd.conf', TEXT);
  const other = sandbox.spawn('flock', [
    sandbox.path(),
    'sh',
    '-c',
    `echo held; read _; echo Port=1 >>${file}`,
  ]);
  await until(() => other.stdout);
  const waiting = run(['set', '-c', file, 'text.Size=16x2']);
  const { ino } = statSync(sandbox.path());
  await until(() => new RegExp(`-> FLOCK.*:${ino} `).test(readFileSync('/proc/locks', 'utf8')));
  other.child.stdin.end('\n');
  expect((await waiting).status).toBe(0);
  expect(readFileSync(file, 'utf8')).toMatch(/Port=1\n[^]*Size=16x2/);
});

test('an edit removes what a killed one left, and no other file', async () => {
  const file = sandbox.write('LCDd.conf', TEXT);
  for (const name of ['0123456789ab', 'bak.0123456789ab', 'swp']) sandbox.write(`.LCDd.conf.${name}`, '');
  await run(['set', '-c', file, 'server.Port=1']);
  expect(readdirSync(sandbox.path()).sort()).toEqual(['.LCDd.conf.swp', 'LCDd.conf']);
});

test('an error in JSON does not quote the text, which may hold a secret', async () => {
  const { stderr } = await run(
    ['import', '-c', sandbox.write('LCDd.conf', TEXT)],
    '{"web":{"Token":s3cret}}',
  );
  expect(stderr).toMatch(/^lcdconf: standard input is not JSON: (?!.*3cret).*\n$/);
});
