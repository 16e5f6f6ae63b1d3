// The wizard and the shell's completion, as a user meets them.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test } from '@jest/globals';
import { RunningServer } from '../../support/running-server.ts';
import { freePort } from '../../support/free-port.ts';
import { ROOT, Sandbox } from '../../support/sandbox.ts';
import { openTerminal } from '../../support/tmux.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

/** A shell in the sandbox, with `lcdconf` on its path. */
async function openShell() {
  sandbox.write(
    'bin/lcdconf',
    `#!/bin/sh\nexec "${process.execPath}" "${join(ROOT, 'dist/server/lcdconf.js')}" "$@"\n`,
    0o755,
  );
  const env = { PATH: `${sandbox.path('bin')}:${process.env.PATH}`, HOME: sandbox.path() };
  const { tmux, screen, shows } = await openTerminal(sandbox, 'bash --norc', env, 50);
  const shell = {
    screen,
    press: (...keys) => tmux('send-keys', ...keys),
    type: (text) => tmux('send-keys', '-l', '--', text),
    enter: (text) => shell.type(`${text}\r`),
    shows,
    /** Waits until the question is the last one on the screen, and still open. */
    asks: (title) => shell.shows(new RegExp(`^\\? ${title}(?![^]*^[?✔] )`, 'm')),
  };
  return shell;
}

test('a new user makes a file, with a slip and a step back, and the server starts on it', async () => {
  const shell = await openShell();
  shell.enter('lcdconf wizard -c LCDd.conf; echo "status $?"');
  await shell.asks('Which driver');
  shell.type('Mtx');
  await shell.shows(/❯ MtxOrb[^]*Matrix Orbital character displays/);
  shell.press('Enter');
  await shell.asks('MtxOrb.Device');
  shell.press('Escape');
  await shell.asks('Which driver');
  await shell.shows(/Going back[^]*❯ MtxOrb/);
  shell.type('text');
  await shell.shows(/❯ text/);
  shell.press('Enter');
  await shell.asks('text.Size');
  shell.enter('16by2');
  await shell.shows(/text.Size must be columns x rows/);
  shell.press('C-u');
  shell.enter('16x2');
  await shell.asks('server.Bind');
  shell.press('Enter');
  await shell.asks('Which keys work the menu');
  shell.press('Enter');
  await shell.asks('Save these changes');
  expect(shell.screen()).toMatch(/^\+Driver=text$[^]*^\+Size=16x2$/m);
  const file = sandbox.path('LCDd.conf');
  expect(existsSync(file)).toBe(false);
  shell.press('Enter');
  await shell.asks('Test the display now');
  shell.press('Enter');
  await shell.shows(/Saved LCDd.conf[^]*#Row 2 89012345#[^]*Type y or n/);
  shell.enter('y');
  await shell.shows(/2 of 4: Signs/);
  shell.press('C-d');
  await shell.shows(/Size: right[^]*status 0/);
  expect(readFileSync(file, 'utf8')).toBe(
    '[server]\nDriver=text\nBind=127.0.0.1\n\n[text]\nSize=16x2\n\n[menu]\nMenuKey=Escape\nEnterKey=Enter\nUpKey=Up\nDownKey=Down\n',
  );

  const port = await freePort();
  const program = sandbox.command('server/main', ['-f', '-c', file, '-p', String(port)]);
  await new RunningServer(sandbox, program, port, file).shows(/^.{16}\n.{16}$/);
});

test('the wizard says what is wrong, and Ctrl-C leaves the file and the terminal as they were', async () => {
  const broken = '[server]\nDriver=text\nHello="oops\n';
  const file = sandbox.write('LCDd.conf', broken);
  const shell = await openShell();
  shell.enter('lcdconf wizard -c LCDd.conf; echo "status $?"');
  await shell.asks('Line 3 cannot be read');
  expect(shell.screen()).toContain('LCDd.conf:3: a quote in the value of Hello is left open');
  shell.press('Enter');
  await shell.asks('Which driver');
  shell.press('C-c');
  await shell.shows(/Nothing was saved.\nstatus 130\nready>$/);
  shell.enter('stty -a | grep -o " icanon"');
  await shell.shows(/^ icanon$/m);
  expect(readFileSync(file, 'utf8')).toBe(broken);
});

test('bash completes a command, a key and a value', async () => {
  const shell = await openShell();
  shell.enter('source <(lcdconf completion); echo loaded');
  await shell.shows(/^loaded\nready>$/m);
  for (const [typed, line] of [
    ['lcdconf mig', /lcdconf migrate$/],
    ['\x15lcdconf set server.Hea', /lcdconf set server.Heartbeat$/],
    ['\x7f=op', /lcdconf set server.Heartbeat=open$/],
  ]) {
    shell.type(`${typed}\t`);
    await shell.shows(line);
  }
});

test.each([
  ['offers to start the service', 3, 'restart'],
  ['stops a service that runs for its test, and starts it again', 0, 'stop restart'],
])('the wizard %s', async (_, isActiveStatus, calls) => {
  const menu = ['MenuKey=Escape', 'EnterKey=Enter', 'UpKey=Up'].join('\n');
  const file = sandbox.write('LCDd.conf', `[server]\nDriver=text\n[text]\n[menu]\n${menu}\n`);
  const systemctl = `case $1 in show) echo "LCDd -c ${file} ;" ;; is-active) exit ${isActiveStatus} ;; *) echo $1 >>${sandbox.path('calls')} ;; esac`;
  sandbox.write('bin/systemctl', `#!/bin/sh\n${systemctl}\n`, 0o755);
  const shell = await openShell();
  shell.enter('lcdconf wizard -c LCDd.conf; echo "status $?"');
  for (const question of ['Which driver', 'text.Size', 'server.Bind', 'Test the display now']) {
    await shell.asks(question);
    shell.press('Enter');
  }
  for (const pattern of [1, 2, 3, 4]) {
    await shell.shows(new RegExp(`${pattern} of 4[^]*Type y or n`));
    shell.enter('y');
  }
  if (isActiveStatus !== 0) {
    await shell.asks('Start LCDd');
    shell.press('Enter');
  }
  await shell.shows(/LCDd is running. To show[^]*status 0/);
  expect(readFileSync(sandbox.path('calls'), 'utf8').trim().split('\n').join(' ')).toBe(calls);
});

test('set says when a section is not in use', async () => {
  sandbox.write('LCDd.conf', '[server]\nDriver=text\n');
  const shell = await openShell();
  shell.enter('lcdconf set -c LCDd.conf hd44780.Size=16x2');
  await shell.shows('[hd44780] has no effect yet, because Driver is text');
});
