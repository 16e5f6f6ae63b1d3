// What every long-running command must do, since each may run as root.
import {
  closeSync,
  constants,
  existsSync,
  openSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeSync,
} from 'node:fs';
import { afterEach, describe, expect, test } from '@jest/globals';
import { MockServer } from '../clients/support/mock-server.ts';
import { isRunning } from '../support/processes.ts';
import { Pty } from '../support/pty.ts';
import { startServer } from '../support/running-server.ts';
import { freePort } from '../support/free-port.ts';
import { Sandbox } from '../support/sandbox.ts';
import { until } from '../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const [XOFF, XON] = [0x13, 0x11];
const CLIENTS: Record<string, () => string> = {
  lcdproc: () => 'Server=127.0.0.1',
  lcdexec: () => 'Address=127.0.0.1\n[MainMenu]\nEntry=A\n[A]\nExec=true',
  lcdvc: () =>
    `Address=127.0.0.1\nvcsDevice=${sandbox.write('vcs', 'a')}\nvcsaDevice=${sandbox.write('vcsa', '\x01\x01\0\0a\x07')}`,
};

function startClient(name: string, port: number, keys = 'Foreground=yes', options = {}) {
  const file = sandbox.write(`${name}.conf`, `[${name}]\n${keys}\nPort=${port}\n${CLIENTS[name]!()}\n`);
  return sandbox.command(`clients/${name}`, ['-c', file], options);
}

/** A terminal whose output is held, as after Ctrl-S. */
async function heldTerminal() {
  const pty = await Pty.open(sandbox, 'tty', 'mode=666,ixon=1');
  const descriptor = openSync(pty.path, constants.O_RDWR | constants.O_NOCTTY);
  const probe = openSync(pty.path, constants.O_WRONLY | constants.O_NOCTTY | constants.O_NONBLOCK);
  sandbox.defer(() => [descriptor, probe].forEach((each) => closeSync(each)));
  pty.send([XOFF]);
  await until(() => {
    try {
      return writeSync(probe, '.') === 0;
    } catch {
      return true;
    }
  });
  return { pty, descriptor };
}

describe('SIGUSR1 opens no debugger', () => {
  // If the guard failed, the debugger would take a free port and say so.
  const env = { ...process.env, NODE_OPTIONS: '--inspect-port=127.0.0.1:0' };

  test('LCDd', async () => {
    const server = await startServer(sandbox, { spawn: { env } });
    server.program.child.kill('SIGUSR1');
    await server.client();
    expect([await server.program.stop(), server.program.stderr]).toEqual([
      0,
      expect.not.stringContaining('ebugger'),
    ]);
  });

  test.each([...Object.keys(CLIENTS), 'lcdctl'])('%s', async (name) => {
    const server = await MockServer.start(sandbox);
    const program =
      name === 'lcdctl'
        ? sandbox.command(
            'clients/lcdctl',
            ['-s', '127.0.0.1', '-p', `${server.port}`, 'say', '--seconds', '600', 'x'],
            { env },
          )
        : startClient(name, server.port, undefined, { env });
    await until(() => server.commands.length > 1);
    program.child.kill('SIGUSR1');
    // The signal has been taken once it is no longer pending.
    await until(() => /ShdPnd:\s+0+\n/.test(readFileSync(`/proc/${program.child.pid}/status`, 'utf8')));
    for (let check = 0; check < 20; check++) await until(() => program.running);
    await program.stop();
    expect(program.stderr).not.toContain('ebugger');
  });
});

describe.each(Object.keys(CLIENTS))('the pid file of %s', (name) => {
  // Level 0 keeps it out of this machine's syslog.
  const start = async () =>
    startClient(name, await freePort(), `ReportLevel=0\nPidFile=${sandbox.path('pid')}`);
  function pid() {
    const number = Number(readFileSync(sandbox.path('pid'), 'utf8'));
    sandbox.defer(() => isRunning(number) && process.kill(number, 'SIGKILL'));
    return number;
  }

  test('is not taken by a second start', async () => {
    expect(await (await start()).exited).toBe(0);
    const first = pid();
    const second = await start();
    expect([await second.exited, pid()]).toEqual([1, first]);
    expect(second.stderr).toContain(`${name} is already running as process ${first}`);
  });

  test("is left at exit if it has become another's", async () => {
    await (
      await start()
    ).exited;
    const first = pid();
    sandbox.write('pid', '1\n');
    process.kill(first, 'SIGTERM');
    await until(() => !isRunning(first));
    expect(existsSync(sandbox.path('pid'))).toBe(true);
  });

  test('replaces a stale file or a link, with mode 644 under any umask', async () => {
    const target = sandbox.write('target', `${process.pid}\n`);
    symlinkSync(target, sandbox.path('pid'));
    const umask = process.umask(0);
    const program = await start().finally(() => process.umask(umask));
    expect(await program.exited).toBe(0);
    expect([isRunning(pid()), statSync(sandbox.path('pid')).mode & 0o777]).toEqual([true, 0o644]);
    expect(readFileSync(target, 'utf8')).toBe(`${process.pid}\n`);
  });
});

describe('a log on a terminal that is held', () => {
  test('stops neither the server nor SIGTERM', async () => {
    const { descriptor } = await heldTerminal();
    const server = await startServer(sandbox, { spawn: { stdio: ['ignore', 'pipe', descriptor] } });
    const client = await server.client();
    expect(await client.send('nonsense', 'noop')).toEqual([expect.stringContaining('huh?'), 'noop complete']);
    expect(await server.program.stop()).toBe(0);
  });

  test('drops lines, and counts them when it is released', async () => {
    const { pty, descriptor } = await heldTerminal();
    const config = '[server]\nReportLevel=5';
    const server = await startServer(sandbox, { config, spawn: { stdio: ['ignore', 'pipe', descriptor] } });
    await (await server.client()).send(...Array(5000).fill('noop'));
    pty.send([XON]);
    await until(() => /\d+ log lines were dropped/.test(Buffer.from(pty.written).toString()));
  });

  test.each(Object.keys(CLIENTS))('does not stop %s', async (name) => {
    const { descriptor } = await heldTerminal();
    const server = await MockServer.start(sandbox);
    const stdio = ['ignore', 'ignore', descriptor];
    const program = startClient(name, server.port, 'Foreground=yes\nColour=red', { stdio });
    await until(() => server.commands.length > 1);
    expect(await program.stop()).toBe(0);
  });
});

test('the text driver on a terminal that is held stops neither the server nor SIGTERM', async () => {
  const { descriptor } = await heldTerminal();
  const config = '[out]\nFile=text';
  const server = await startServer(sandbox, {
    drivers: ['out'],
    config,
    spawn: { stdio: ['ignore', descriptor, 'pipe'] },
  });
  expect(await (await server.client()).send('screen_add s', 'noop')).toEqual(['success', 'noop complete']);
  expect(await server.program.stop()).toBe(0);
});
