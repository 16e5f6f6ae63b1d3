// What reaches a command: its own text from the file, and its parameters from the server.
import { afterEach, expect, test } from '@jest/globals';
import { mkdirSync, readdirSync } from 'node:fs';
import { Sandbox } from '../../support/sandbox.ts';
import { eventually, until } from '../../support/wait.ts';
import { MockServer } from '../support/mock-server.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

function lcdexec(port: number, lines: string[]) {
  const args = ['-f', '-r', '4', '-a', '127.0.0.1', '-p', `${port}`];
  const file = sandbox.write('x.conf', lines.join('\n'));
  return sandbox.command('clients/lcdexec', ['-c', file, ...args], {
    cwd: sandbox.path(),
    env: { SHELL: '/bin/sh' },
  });
}

async function start(lines: string[]) {
  const server = await MockServer.start(sandbox);
  const program = lcdexec(server.port, lines);
  await until(() => server.commands.some((line) => line.includes('-next')));
  const outcomes = () => program.stderr.match(/" (succeeded|failed|not started).*/g) ?? [];
  /** Sends menu events, of which the last runs a command, and gives what the log says of it. */
  async function run(...events: string[]) {
    const before = outcomes().length;
    server.say(...events.map((event) => `menuevent ${event}`));
    await until(() => outcomes().length > before);
    return outcomes().at(-1)!.slice(2);
  }
  return { program, run };
}

test('a command runs as it was typed', async () => {
  mkdirSync(sandbox.path('share'));
  const commands = ['touch share/#recycle', 'touch "share/TV old"', 'touch share/Cafe\u0301'];
  const { program, run } = await start([
    '[MainMenu]',
    ...commands.map((_, index) => `Entry=C${index}`),
    ...commands.flatMap((command, index) => [`[C${index}]`, `Exec=${command}`]),
  ]);
  for (const id of ['m1', 'm2', 'm3']) expect(await run(`select ${id}`)).toBe('succeeded');
  expect(readdirSync(sandbox.path('share')).sort()).toEqual(['#recycle', 'Cafe\u0301', 'TV old']);
  expect(program.stderr).toMatch(/x\.conf:6: Exec includes the # .* write Exec="touch share\/#recycle"/);
});

test('a command that could be read in two ways stops the start', async () => {
  const server = await MockServer.start(sandbox);
  const program = lcdexec(server.port, ['[MainMenu]', 'Entry=A', '[A]', 'Exec=touch "a b" ; touch c']);
  expect(await program.exited).toBe(1);
  expect(program.stderr).toMatch(/x\.conf:4: Exec has a ; .* write Exec="touch \\"a b\\" ; touch c"/);
});

test('a command that has ended makes room for another', async () => {
  const { run } = await start(['[MainMenu]', 'Entry=A', '[A]', 'Exec=true']);
  for (let count = 0; count < 33; count++) expect(await run('select m1')).toBe('succeeded');
});

const PARAMETERS: [declaration: string, good: Record<string, string>, bad: string[], rule: string][] = [
  ['Alpha|AllowedChars=ABC', { CAB: 'CAB' }, ['../../etc', 'abc', 'A B', 'A;'], 'made of the characters ABC'],
  ['Alpha|MinLength=2|MaxLength=3', { AB: 'AB' }, ['', 'A', 'ABCD'], '2 to 3 characters long'],
  ['Alpha|Value=a./', { 'a./': 'a./', 'B.': 'B.' }, ['../', '/'], 'made of the characters'],
  [
    'Numeric|MinValue=5|MaxValue=240',
    { 5: '5', 240: '240' },
    ['-1', '241', '6.5', 'x'],
    'a whole number from 5 to 240',
  ],
  ['Slider|MaxValue=10', { 10: '10' }, ['11', '-1', 'Infinity'], 'a whole number from 0 to 10'],
  ['IP', { '10.0.0.1': '10.0.0.1' }, ['--not an address', '1.2.3.256', '::1', ''], 'an IPv4 address'],
  ['IP|V6=yes', { '::1': '::1' }, ['10.0.0.1', '::1%-rf'], 'an IPv6 address'],
  [
    'Ring|String=a|String=share/#recycle',
    { 1: 'share/#recycle' },
    ['2', '-1', 'length'],
    'one of its String=',
  ],
  ['Checkbox', { on: '1', off: '0' }, ['gray', 'constructor'], 'off or on'],
];

test.each(PARAMETERS)(
  'Type=%s runs only with a value that it allows',
  async (declaration, good, bad, rule) => {
    const command = ['[MainMenu]', 'Entry=A', '[A]', 'Exec=echo "<$P>"', 'Parameter=P'];
    const { program, run } = await start([...command, '[P]', ...`Type=${declaration}`.split('|')]);
    for (const value of bad) {
      expect(await run(`update m2 ${value}`, 'select m3')).toContain(`not started: P must be ${rule}`);
    }
    for (const value of Object.keys(good))
      expect(await run(`update m2 ${value}`, 'select m3')).toBe('succeeded');
    const printed = Object.values(good).map((text) => `<${text}>\n`);
    await eventually(() => expect(program.stdout).toBe(printed.join('')));
  },
);
