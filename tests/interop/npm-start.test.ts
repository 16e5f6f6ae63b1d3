import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test } from '@jest/globals';
import { isRunning } from '../support/processes.ts';
import { parseFrames } from '../support/running-server.ts';
import { freePort } from '../support/free-port.ts';
import { ROOT, Sandbox } from '../support/sandbox.ts';
import { openTerminal } from '../support/tmux.ts';
import { eventually, until } from '../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

/** The shipped file, with ports of the test's own. */
async function shippedConfig() {
  const webPort = await freePort();
  sandbox.write('LCDd.conf.d/ports.conf', `[server]\nPort=${await freePort()}\n[web]\nPort=${webPort}\n`);
  return {
    file: sandbox.write('LCDd.conf', readFileSync(join(ROOT, 'LCDd.conf'))),
    page: `http://127.0.0.1:${webPort}/`,
  };
}

function descendants(pid: number): number[] {
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);
  return children.map(Number).flatMap((child) => [child, ...descendants(child)]);
}

test('on a terminal it shows live figures, the address of the page and the menu, and Ctrl-C ends it all', async () => {
  const { file, page } = await shippedConfig();
  const { tmux, screen, shows, modes } = await openTerminal(sandbox, 'sh -i');
  const before = modes();
  tmux('send-keys', `npm --prefix ${ROOT} start -- -c ${file}`, 'Enter');
  await shows(/▐.*CPU.*▌[^]*\d%/, 50_000);
  expect(screen()).toContain(page);
  expect(screen()).not.toContain('warning');
  expect((await fetch(page)).status).toBe(200);
  tmux('send-keys', 'Escape');
  await shows(/LCDproc Menu[^]*Options/);

  const started = descendants(Number(tmux('display', '-p', '#{pane_pid}')));
  tmux('send-keys', 'C-c');
  await eventually(() => expect([started.filter(isRunning), modes()]).toEqual([[], before]));
});

test('without a terminal it prints frames', async () => {
  const { file, page } = await shippedConfig();
  const start = sandbox.spawn(process.execPath, [join(ROOT, 'packaging/start.mjs'), '-c', file]);
  sandbox.defer(() => start.stop());
  await until(() => parseFrames(start.stdout).some((rows) => rows.join().includes('CPU')));
  expect(start.stderr).toContain(page);
  expect(await start.stop()).toBe(0);
});
