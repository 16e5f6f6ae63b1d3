import { afterEach, describe, expect, test } from '@jest/globals';
import { existsSync, openSync, readFileSync } from 'node:fs';
import type { SpawnOptions } from 'node:child_process';
import { isRunning } from '../support/processes.ts';
import { freePort } from '../support/free-port.ts';
import { Sandbox } from '../support/sandbox.ts';
import { eventually, until } from '../support/wait.ts';
import { MockServer } from './support/mock-server.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const read = (name: string) => readFileSync(sandbox.path(name), 'utf8');

describe.each([
  ['lcdproc', 'Server=127.0.0.1'],
  ['lcdexec', 'Address=127.0.0.1\n[MainMenu]\nEntry=A\n[A]\nExec=true'],
])('%s', (name, ownLines) => {
  /** Starts it without a server, and with a `logger` that keeps its arguments and input in a file. */
  async function start(keys: string, options: SpawnOptions = {}, logger = 'cat') {
    const record = sandbox.write('syslog', '');
    sandbox.write('bin/logger', `#!/bin/sh\nexec >>${record}\necho "$@"\n${logger}\n`, 0o755);
    const env = { ...process.env, PATH: `${sandbox.path('bin')}:${process.env.PATH}` };
    const [port, pidFile] = [await freePort(), sandbox.path('pid')];
    const file = sandbox.write('x.conf', `[${name}]\n${keys}\nPort=${port}\nPidFile=${pidFile}\n${ownLines}`);
    sandbox.defer(() => existsSync(pidFile) && process.kill(Number(read('pid')), 'SIGKILL'));
    return { port, program: sandbox.command(`clients/${name}`, [`-c${file}`], { env, ...options }) };
  }

  test('ReportToSyslog sends the whole log there', async () => {
    const { port, program } = await start('Foreground=yes\nReportToSyslog=yes\nColour=red');
    await until(() => read('syslog').includes('waiting'));
    await MockServer.start(sandbox, port);
    await eventually(() =>
      expect(read('syslog').split('\n')).toEqual([
        `--prio-prefix -t ${name}`,
        expect.stringMatching(/^<28>.*x\.conf:4: unknown key Colour/),
        `<28>no connection to LCDd at 127.0.0.1:${port}: nothing listens there; waiting for it`,
        '<28>connected to LCDd, whose display is 16x2',
        '',
      ]),
    );
    expect([await program.stop(), program.stderr, existsSync(sandbox.path('pid'))]).toEqual([0, '', false]);
  });

  test('without a working logger the log goes to standard error', async () => {
    const { program } = await start('Foreground=yes\nReportToSyslog=yes', {}, 'exit 1');
    await eventually(() => expect(program.stderr).toMatch(/cannot log to syslog.*\n.*no connection/));
  });

  test.each(['SIGTERM', 'SIGINT'])(
    'in the background it lets go of a pipe, goes on in syslog, and ends on %s',
    async (signal) => {
      const { port, program } = await start('Colour=red');
      expect([await program.exited, program.stderr]).toEqual([0, expect.stringContaining('unknown key')]);
      await until(() => read('syslog').includes('waiting'));
      await MockServer.start(sandbox, port);
      await until(() => read('syslog').includes('connected'));
      const pid = Number(read('pid'));
      process.kill(pid, signal);
      await until(() => !isRunning(pid));
      expect(existsSync(sandbox.path('pid'))).toBe(false);
    },
  );

  test('in the background it keeps a log file', async () => {
    const { program } = await start('', { stdio: ['ignore', 'ignore', openSync(sandbox.path('log'), 'w')] });
    expect(await program.exited).toBe(0);
    await until(() => read('log').includes(`${name}: warning: no connection`));
    expect(read('syslog')).toBe('');
  });
});
