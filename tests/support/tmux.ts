import { execFileSync } from 'node:child_process';
import { expect } from '@jest/globals';
import { type Sandbox, required } from './sandbox.ts';
import { eventually } from './wait.ts';

/** A shell in a terminal of 80 columns, in the sandbox's folder. It is ready at its prompt, `ready>`. */
export async function openTerminal(sandbox: Sandbox, shell: string, env: NodeJS.ProcessEnv = {}, rows = 24) {
  const tmux = (...args: string[]) =>
    execFileSync(required('/usr/bin/tmux'), ['-u', '-f', '/dev/null', '-S', sandbox.path('tmux'), ...args], {
      encoding: 'utf8',
      env: { PATH: process.env.PATH, LANG: 'C.UTF-8', SHELL: '/bin/sh', HISTFILE: '/dev/null', ...env },
    });
  const session = [
    'new-session',
    '-d',
    '-x',
    '80',
    '-y',
    `${rows}`,
    '-c',
    sandbox.path(),
    `PS1="ready> " exec ${shell}`,
  ];
  tmux(...session, ';', 'set', '-s', 'exit-empty', 'off');
  sandbox.defer(() => tmux('kill-server'));
  const screen = () => tmux('capture-pane', '-p').trimEnd();
  const shows = (text: string | RegExp, timeoutMs?: number) =>
    eventually(() => expect(screen()).toMatch(text), timeoutMs);
  await shows('ready>');
  const tty = tmux('display', '-p', '#{pane_tty}').trim();
  /** The modes that a program must leave as it found them. */
  const modes = () =>
    tmux('display', '-p', '#{alternate_on} #{cursor_flag} #{scroll_region_upper}') +
    execFileSync('stty', ['-g', '-F', tty]);
  return { tmux, screen, shows, tty, modes };
}
