import { afterEach, expect, test } from '@jest/globals';
import { existsSync, readFileSync } from 'node:fs';
import { freePort } from '../../support/free-port.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { eventually, until } from '../../support/wait.ts';
import { MockServer } from '../support/mock-server.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

function lcdexec(port: number, general: string, exec: string, ...args: string[]) {
  const config = `[lcdexec]\n${general}\nAddress=127.0.0.1\nPort=${port}\n[MainMenu]\nEntry=A\n[A]\nExec="${exec}"\n`;
  return sandbox.command('clients/lcdexec', ['-c', sandbox.write('x.conf', config), ...args]);
}

const menuIsUp = (server: MockServer) => until(() => server.commands.some((line) => line.includes('-next')));

test('goes to the background without a server, runs a command later, and cleans up on SIGTERM', async () => {
  const [port, pidFile, mark] = [await freePort(), sandbox.path('pid'), sandbox.path('mark')];
  // Level 0 keeps it out of this machine's syslog. Writing to the closed pipes must not end the command.
  const launcher = lcdexec(port, `PidFile=${pidFile}`, `echo out; echo err >&2 && touch ${mark}`, '-r', '0');
  expect(await launcher.exited).toBe(0);
  const pid = Number(readFileSync(pidFile, 'utf8'));
  sandbox.defer(() => existsSync(pidFile) && process.kill(pid, 'SIGKILL'));
  const server = await MockServer.start(sandbox, port);
  await menuIsUp(server);
  server.say('menuevent select m1');
  await until(() => existsSync(mark));
  process.kill(pid, 'SIGTERM');
  await until(() => !existsSync(pidFile));
});

test.each([
  ['', ['-p', '99999'], '-p: Port must be a whole number from 1 to 65535, not "99999"'],
  ['', ['-r', 'loud'], '-r: ReportLevel must be a whole number from 0 to 5, not "loud"'],
  ['', ['-c', '/no/such.conf'], 'cannot read /no/such.conf: it does not exist'],
  ['', ['-x'], 'Unknown argument: x; see lcdexec --help'],
  ['Port=http', [], ':2: Port must be a whole number'],
  ['PidFile=/no/such/pid', [], 'cannot write the pid file /no/such/pid'],
])('%s %j ends with one line', async (general, args, message) => {
  const program = lcdexec(await freePort(), general, 'true', ...args);
  expect(await program.exited).toBe(1);
  expect(program.stderr).toMatch(/^lcdexec: .*\n$/);
  expect(program.stderr).toContain(message);
});

test('only select runs a command', async () => {
  const server = await MockServer.start(sandbox);
  const program = lcdexec(server.port, '', 'true', '-f', '-r', '4');
  await menuIsUp(server);
  server.say(
    ...['enter m1', 'leave m1', 'update m1 1', 'select m9', 'select m1'].map((e) => `menuevent ${e}`),
  );
  await until(() => program.stderr.includes('succeeded'));
  expect(program.stderr.match(/running "A"/g)).toHaveLength(1);
});

test('a missing shell is logged, and so is a command past the limit', async () => {
  const server = await MockServer.start(sandbox);
  const program = lcdexec(server.port, 'Shell=/no/shell', 'true', '-f');
  await menuIsUp(server);
  server.say(...Array(33).fill('menuevent select m1'));
  await eventually(() =>
    expect(program.stderr.match(/cannot run \/no\/shell: it does not exist/g)).toHaveLength(32),
  );
  expect(program.stderr).toContain('"A" not started: 32 commands are still running');
  expect(await program.stop('SIGINT')).toBe(0);
});

test('a value may follow its flag with no blank, as with getopt', async () => {
  const server = await MockServer.start(sandbox);
  const file = sandbox.write('x.conf', '[MainMenu]\nEntry=A\n[A]\nExec=true');
  const args = [`-c${file}`, '-a127.0.0.1', `-fp${server.port}`, '-sno', '-r4'];
  const program = sandbox.command('clients/lcdexec', args);
  await until(() => program.stderr.includes('info: connected to LCDd'));
});
