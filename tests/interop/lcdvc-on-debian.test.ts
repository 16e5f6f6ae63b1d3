import { chmodSync, chownSync, cpSync, readFileSync } from 'node:fs';
import { afterEach, expect, test } from '@jest/globals';
import { pattern, patternRow, writeConfig, writeConsole } from '../clients/lcdvc/console-files.ts';
import { lcdvcSuite } from '../clients/support/lcdvc-suite.ts';
import { startServer } from '../support/running-server.ts';
import { freePort } from '../support/free-port.ts';
import { ROOT, Sandbox, required } from '../support/sandbox.ts';

lcdvcSuite(true);

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

test.each([
  ["Debian's", [required('/usr/bin/lcdvc')]],
  ['our', [process.execPath, `${ROOT}dist/clients/lcdvc.js`]],
])('%s lcdvc shows the same views for the same console and keys', async (_, [program, ...args]) => {
  const rows = pattern(80, 25).with(1, '"\\{}\x01\xe9'.padEnd(80));
  writeConsole(sandbox, rows, 0, 0);
  const server = await startServer(sandbox, { keys: true });
  const config = writeConfig(sandbox, 'LeftKey=Enter');
  sandbox.spawn(program!, [...args, '-f', '-c', config, '-p', `${server.port}`, '-r', '2', '-s', '0']);
  const showsFrom = (x, y) =>
    server.shows([0, 1, 2, 3].map((row) => patternRow(y + row, 80).slice(x, x + 20)).join('\n'));

  await server.shows('\n"\\{}?? ');
  for (const [cursorX, cursorY, x, y] of [
    [50, 10, 31, 7],
    [10, 2, 10, 2],
    [79, 24, 60, 21],
  ]) {
    writeConsole(sandbox, rows, cursorX!, cursorY!);
    await showsFrom(x, y);
  }
  server.press('Down', 'Right', 'Up', 'Enter', 'Enter');
  await showsFrom(58, 20);
});

test("Debian's lcdvc.conf is read with no warning", async () => {
  writeConsole(sandbox, pattern(80, 25), 0, 0);
  const server = await startServer(sandbox);
  const text = readFileSync(required('/etc/lcdvc.conf'), 'utf8')
    .replaceAll('=/dev/', `=${sandbox.path()}/`)
    .replace(/^#(?=\w+Key=|Address=|Port=|PidFile=|Foreground=)/gm, '');
  const args = ['-f', '-c', sandbox.write('lcdvc.conf', text), '-p', `${server.port}`];
  const program = sandbox.command('clients/lcdvc', args);
  await server.shows(patternRow(3, 20));
  expect(program.stderr).toBe('');
});

test('a user who may not read the console is told which group to join', async () => {
  const TTY_GROUP = 5;
  const { vcsaDevice } = writeConsole(sandbox, pattern(80, 25), 0, 0);
  chownSync(vcsaDevice, 0, TTY_GROUP);
  chmodSync(vcsaDevice, 0o660);
  // The checkout may be in a folder that only root can enter.
  cpSync(`${ROOT}dist`, sandbox.path('dist'), { recursive: true });
  cpSync(`${ROOT}package.json`, sandbox.path('package.json'));
  const args = ['-f', '-c', writeConfig(sandbox), '-p', `${await freePort()}`];
  const script = sandbox.path('dist/clients/lcdvc.js');
  const program = sandbox.spawn(process.execPath, [script, ...args], { uid: 65534, gid: 65534, cwd: '/' });
  expect(await program.exited).toBe(1);
  expect(program.stderr).toBe(
    `lcdvc: cannot read ${vcsaDevice}: permission denied; add your user to the group tty, or run lcdvc as root\n`,
  );
});
