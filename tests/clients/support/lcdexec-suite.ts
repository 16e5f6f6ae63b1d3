import { afterEach, expect, test } from '@jest/globals';
import { existsSync, readFileSync } from 'node:fs';
import { type RunningServer, startServer } from '../../support/running-server.ts';
import { ROOT, Sandbox } from '../../support/sandbox.ts';
import { eventually, until } from '../../support/wait.ts';
import { choose, step } from './menu-walk.ts';

/** lcdexec against a real server: ours, or with `debian` LCDproc's. */
export function lcdexecSuite(debian: boolean) {
  const sandbox = new Sandbox();
  afterEach(() => sandbox.cleanUp());

  async function openMenu(server: RunningServer) {
    await step(server, 'Escape');
    await choose(server, 'System');
  }

  async function start(config: string, size = '20x4') {
    const server = await startServer(sandbox, { debian, keys: true, size });
    const file = sandbox.write('lcdexec.conf', `${config}\n[lcdexec]\nDisplayName=System\n`);
    const args = ['-f', '-c', file, '-a', '127.0.0.1', '-p', `${server.port}`];
    const program = sandbox.command('clients/lcdexec', args, { cwd: sandbox.path() });
    await openMenu(server);
    return { server, program };
  }

  test('runs a command of a nested menu with its parameters as variables, and never as code', async () => {
    const { server, program } = await start(String.raw`
      [MainMenu]
      Entry=Tools
      [Tools]
      Entry=Print
      [Print]
      Exec="printf '%s|' \"$LEVEL\" \"$MODE\" \"$BOX\" \"$PLAIN\" \"$COUNT\" \"$WORD\" \"$HOST\""
      Parameter=LEVEL
      Parameter=MODE
      Parameter=BOX
      Parameter=PLAIN
      Parameter=COUNT
      Parameter=WORD
      Parameter=HOST
      [LEVEL]
      Type=Slider
      Value=10
      StepSize=5
      [MODE]
      Type=ring
      String=safe
      String="é'; touch made; $(touch made)"
      [BOX]
      Type=Checkbox
      OnText=yes
      [PLAIN]
      Type=Checkbox
      [COUNT]
      Type=Numeric
      Value=7
      [WORD]
      Type=Alpha
      Value=AB
      [HOST]
      Type=IP
      Value=10.0.0.1`);
    await choose(server, 'Tools', 'Print', 'LEVEL');
    await step(server, 'Up');
    await step(server, 'Enter');
    await choose(server, 'MODE', 'BOX', 'WORD');
    await step(server, 'Up');
    await step(server, 'Enter');
    await choose(server, 'Apply!');
    await eventually(() =>
      expect(program.stdout).toBe("15|é'; touch made; $(touch made)|yes|0|7|BB|10.0.0.1|"),
    );
    expect([existsSync(sandbox.path('made')), program.stderr]).toEqual([false, '']);
  });

  test.each([
    ['true', '20x4', /## Job #+\nsucceeded +\nafter \d+ s/],
    ['exit 3', '16x2', /^Job +\nfailed: code 3/],
    ['kill -9 $$', '16x2', /killed: SIGKILL/],
  ])('gives feedback on %s at %s', async (command, size, picture) => {
    const { server } = await start(`[MainMenu]\nEntry=Job\n[Job]\nExec="${command}"\nFeedback=yes`, size);
    await choose(server, 'Job');
    expect((await server.shows(picture)).join('\n')).toMatch(picture);
  });

  test('the shipped file asks first, starts on No, and is back after a restart of the server', async () => {
    // This shell prints a command and does not run it.
    const shell = sandbox.write('shell', '#!/bin/sh\necho "$2 ($MINUTES)"\n', 0o755);
    const shipped = readFileSync(`${ROOT}packaging/lcdexec.conf`, 'utf8').replaceAll('"shutdown', '"echo');
    const { server, program } = await start(
      `[lcdexec]\nShell=${shell}\n${shipped.replace('DisplayName="System"', '')}`,
    );
    await choose(server, 'Reboot');
    await server.shows(/## Reboot #+\n>No +\n Yes/);
    await step(server, 'Enter');
    await choose(server, 'Shut down', 'Yes');
    await eventually(() => expect(program.stdout).toBe('echo -h now ()\n'));
    expect(program.stderr).toBe('');

    await server.program.stop();
    const again = await startServer(sandbox, { debian, keys: true, port: server.port });
    await until(() => program.stderr.includes('connected to LCDd'));
    await openMenu(again);
    await choose(again, 'Later', 'Shut down in', 'Apply!', 'Yes');
    await eventually(() => expect(program.stdout).toBe('echo -h now ()\necho -h "+$MINUTES" (30)\n'));
    expect(await program.stop()).toBe(0);
  });

  test('a question starts on No again after a Yes', async () => {
    const { server, program } = await start('[MainMenu]\nEntry=Job\n[Job]\nExec="echo ran"\nConfirm=yes');
    await choose(server, 'Job', 'Yes');
    await until(() => program.stdout === 'ran\n');
    await openMenu(server);
    await choose(server, 'Job');
    expect(server.frame[1]).toMatch(/^>No/);
  });
}
