import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test } from '@jest/globals';
import { RawClient } from '../../support/raw-client.ts';
import { isRunning } from '../../support/processes.ts';
import { freePort } from '../../support/free-port.ts';
import { ROOT, Sandbox } from '../../support/sandbox.ts';
import { openTerminal } from '../../support/tmux.ts';
import { eventually, until } from '../../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

/**
 * Types `line` into a shell in tmux, with `LCDD` standing for the server's command. The shell is dash,
 * which does not mend the terminal's modes after a program as bash does.
 */
async function start({ line = 'LCDD', config = '', lang = 'C.UTF-8' } = {}) {
  const port = await freePort();
  const base = `[server]\nDriver=curses\nPort=${port}\nServerScreen=no\nHeartbeat=off\n[menu]\nMenuKey=Escape\nEnterKey=Enter\nUpKey=Up\nDownKey=Down\n`;
  const file = sandbox.write('LCDd.conf', `${config}\n${base}`);
  const pidFile = sandbox.path('pid');
  const script = sandbox.write(
    'lcdd',
    `echo $$ >${pidFile}\nexec ${process.execPath} ${join(ROOT, 'dist/server/main.js')} -c ${file}`,
  );

  const { tmux, screen, shows, tty, modes: state } = await openTerminal(sandbox, 'sh -i', { LANG: lang });
  const before = state();
  tmux('send-keys', line.replace('LCDD', `sh ${script}`), 'Enter');

  const pid = await until(() => existsSync(pidFile) && (Number(readFileSync(pidFile, 'utf8')) || undefined));
  sandbox.defer(() => isRunning(pid) && process.kill(pid, 'SIGKILL'));
  const client = await until(() => RawClient.connect(sandbox, port));
  await client.send('hello', 'screen_add s', 'widget_add s t string', 'widget_set s t 1 1 Café');
  const restored = () => eventually(() => expect([isRunning(pid), state()]).toEqual([false, before]));
  return { tmux, screen, shows, client, pid, tty, restored, file };
}

test("it draws a client's screen, passes keys on, and opens the menu", async () => {
  const { tmux, shows, client } = await start();
  await client.send('widget_add s b hbar', 'widget_set s b 1 2 13', 'client_add_key Left Right x é');
  await shows(/^ {7}▐Café {16}▌\n {7}▐██▋ {17}▌$/m);
  tmux('send-keys', 'Left', 'Right', 'F5', 'x', 'é');
  await eventually(() =>
    expect(client.events.filter((event) => event.startsWith('key'))).toEqual([
      'key Left',
      'key Right',
      'key x',
      'key é',
    ]),
  );
  tmux('send-keys', 'Escape');
  await shows('►Options');
  tmux('send-keys', 'Enter', 'Down');
  await shows('►Backlight');
});

test('Ctrl-C ends the server and the program beside it, and restores the terminal', async () => {
  const { tmux, shows, restored } = await start({ line: '(sleep 600; :) | (LCDD </dev/tty)' });
  await shows('Ctrl-C quits');
  tmux('send-keys', 'C-c');
  await restored();
  // The shell reads this only once the whole job has ended.
  tmux('send-keys', 'echo $((6 * 7))nd', 'Enter');
  await shows('42nd');
});

test.each(['SIGTERM', 'SIGQUIT', 'SIGUSR2'])('%s restores the terminal', async (signal) => {
  const { shows, pid, restored } = await start({ line: 'ulimit -c 0; LCDD' });
  await shows('Café');
  process.kill(pid, signal);
  await restored();
});

test('closing the terminal ends the server, with status 0', async () => {
  const { tmux, shows } = await start({ line: `exec sh -c 'trap : HUP; LCDD; echo $? >status'` });
  await shows('Café');
  tmux('kill-session');
  await eventually(() => expect(readFileSync(sandbox.path('status'), 'utf8')).toBe('0\n'));
});

test('Ctrl-Z gives the terminal back, and fg takes it again', async () => {
  const { tmux, shows, screen } = await start();
  await shows('Café');
  tmux('send-keys', 'C-z');
  await shows('Stopped');
  expect(screen()).not.toContain('Café');
  tmux('send-keys', 'fg', 'C-j');
  await shows('Café');
  tmux('send-keys', 'Escape');
  await shows('►Options');
});

test('the log scrolls below the display, survives a resize, and is there afterwards', async () => {
  const { tmux, shows, pid, restored } = await start({ config: '[server]\nReportLevel=3' });
  await shows('Café');
  process.kill(pid, 'SIGHUP');
  await shows(/Café[^]*Ctrl-C quits.\n[^]*reloaded the config/);
  tmux('resize-window', '-x', '50', '-y', '11');
  await shows(/^\n{0,2} {7}▗[^]*Café[^]*reloaded the config/);
  tmux('send-keys', 'C-c');
  await restored();
  await shows('reloaded the config');
});

test('after a reload that changes its section it draws, takes keys and restores the terminal', async () => {
  const { tmux, shows, pid, restored, file } = await start({ config: '[curses]\nTopLeftX=7' });
  await shows(/^ {7}▐Café/m);
  writeFileSync(file, readFileSync(file, 'utf8').replace('TopLeftX=7', 'TopLeftX=2'));
  process.kill(pid, 'SIGHUP');
  await shows(/^ {2}▐Café/m);
  tmux('send-keys', 'Escape');
  await shows('►Options');
  tmux('send-keys', 'C-c');
  await restored();
});

test('Ctrl-L mends what another program has wrecked', async () => {
  const { tmux, shows, screen, tty } = await start();
  await shows('Café');
  execFileSync('sh', ['-c', `printf '\\033[2Jwreck' >${tty}`]);
  await shows('wreck');
  tmux('send-keys', 'C-l');
  await shows('Café');
  expect(screen()).not.toContain('wreck');
});

test('a terminal that is stopped with Ctrl-S holds up no client', async () => {
  const { tmux, shows, screen, client } = await start({ line: 'LCDD </dev/null' });
  await shows('Café');
  expect(screen()).not.toContain('Keys:');
  tmux('send-keys', 'C-s');
  // This one is logged, to the same terminal.
  await client.send('nonsense');
  const stoppedAt = performance.now();
  for (let count = 0; performance.now() - stoppedAt < 600; count++)
    await client.send(`widget_set s t 1 1 ${count}`);
  await client.send('widget_set s t 1 1 last');
  expect(screen()).not.toContain('last');
  tmux('send-keys', 'C-q');
  await shows(/last[^]*Invalid command/);
});

test('outside a UTF-8 locale it is ASCII', async () => {
  const { shows } = await start({ lang: 'C' });
  await shows(/^ {7}\+-{20}\+\n {7}\|Cafe {16}\|$/m);
});

test('into a pipe it prints frames', async () => {
  const { shows } = await start({ line: 'LCDD | cat' });
  await shows(/^\+-{20}\+\n\|Café {16}\|$/m);
});
