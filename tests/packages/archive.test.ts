import { mkdirSync, readFileSync, realpathSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { startServer } from '../support/running-server.ts';
import { Sandbox } from '../support/sandbox.ts';
import { plugInDisplay } from './support/display.ts';
import { COMMANDS, expectAllToLoad, manifest, run, unpackArchive } from './support/release.ts';

const sandbox = new Sandbox();
afterAll(() => sandbox.cleanUp());

let top: string;
beforeAll(async () => {
  top = await unpackArchive(sandbox, 'x64');
  mkdirSync(sandbox.path('empty'));
});

/** The command, with the folder mounted read-only and nothing at all on PATH. */
const readOnly = (command: string) => [
  ...['unshare', '--mount', 'sh', '-c', 'mount --bind -o ro "$0" "$0" && exec "$@"', top],
  ...['env', `PATH=${sandbox.path('empty')}`, `${top}/bin/${command}`],
];

test.each(COMMANDS)('%s runs', async (command) => {
  const [program, ...args] = readOnly(command);
  expect(await run(program!, [...args, '-v'])).toBe(`${command} (lcdproc-ts) ${manifest.version}\n`);
});

test('its Node is an LTS release, and comes with its licence', async () => {
  expect(await run(`${top}/lib/node`, ['-p', 'typeof process.release.lts'])).toBe('string\n');
  expect(readFileSync(`${top}/share/doc/lcdproc-ts/copyright`, 'utf8')).toContain(
    'Copyright Node.js contributors',
  );
});

test('all its parts load', () => expectAllToLoad([`${top}/lib/node`], `${top}/lib/lcdproc-ts`, 'x64'));

test.each([
  ["LCDproc's C module", 'File=MtxOrb.so'],
  ['our own driver', ''],
])('read-only, with neither node nor cc on PATH, it draws through %s', async (_, file) => {
  const display = await plugInDisplay(sandbox, `tty${file}`);
  const server = await startServer(sandbox, {
    command: readOnly('LCDd'),
    drivers: ['MtxOrb'],
    config: display.section + file,
  });
  const [program, ...args] = readOnly('lcdctl');
  sandbox.spawn(program!, [...args, 'say', '-p', `${server.port}`, '-t', '0', 'Unpacked']);
  await display.shows('Unpacked');
  const { pid } = server.program.child;
  expect(realpathSync(`/proc/${pid}/exe`)).toBe(`${top}/lib/node`);
  const children = await run('sh', ['-c', `ps -o args= --ppid ${pid} || true`]);
  expect(children.includes('LCDd-module')).toBe(file !== '');
  expect(await server.program.stop()).toBe(0);
});
