// The built command, with values of the user's own.
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { afterEach, expect, test } from '@jest/globals';
import { freePort } from '../../../support/free-port.ts';
import { isRunning } from '../../../support/processes.ts';
import { Sandbox } from '../../../support/sandbox.ts';
import { until } from '../../../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

function lcdproc(config: string, args: string[], mode = 0o600) {
  const file = sandbox.write('lcdproc.conf', config);
  chmodSync(file, mode);
  return sandbox.command('clients/lcdproc', ['-c', file, ...args]);
}

(process.getuid!() === 0 ? test : test.skip)(
  '--values warns root of a config that others can write',
  async () => {
    const program = lcdproc('[Value.v]\nCommand=true\n', ['--values'], 0o666);
    await program.exited;
    expect(program.stderr).toMatch(/lcdproc.conf: root uses this file, but every user can write/);
  },
);

test.each(['SIGINT', 'SIGTERM', 'SIGHUP'] as const)('%s ends the commands of --values', async (signal) => {
  const file = sandbox.path('pid');
  const program = lcdproc(`[Value.v]\nCommand="echo $$ > ${file}; exec sleep 50"\nTimeout=50\n`, [
    '--values',
  ]);
  const pid = await until(() => existsSync(file) && (readFileSync(file, 'utf8').trim() || false));
  program.child.kill(signal);
  expect(await until(() => !isRunning(pid as string), 10_000)).toBe(true);
});

test('asking for a screen that a mistake turned off shows the mistake', async () => {
  const program = lcdproc('[Screen.ups]\nLine="{load"\n', ['-f', '-p', String(await freePort()), 'ups']);
  expect(await program.exited).toBe(1);
  expect(program.stderr).toMatch(/lcdproc.conf:2: .*a \{ with no \}/);
});
