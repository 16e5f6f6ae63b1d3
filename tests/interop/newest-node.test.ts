// The built server on a newer Node than the other tests use. This downloads it.
import { execFileSync, spawnSync } from 'node:child_process';
import { afterAll, afterEach, beforeAll, expect, test } from '@jest/globals';
import { AsustorEmulator } from '../../drivers/testing/index.ts';
import { Pty } from '../support/pty.ts';
import { OUR_SERVER, startServer } from '../support/running-server.ts';
import { Sandbox } from '../support/sandbox.ts';
import { eventually } from '../support/wait.ts';

const FROM_CONDA_FORGE = 'nodejs=26.10.0';
// For a machine that has no micromamba, or whose conda-forge lacks that build.
const FROM_NPM = `node-linux-${process.arch}@26.15.1`;

const [download, sandbox] = [new Sandbox(), new Sandbox()];
const command = () => [download.path('package/bin/node'), OUR_SERVER[1]!];
afterEach(() => sandbox.cleanUp());
afterAll(() => download.cleanUp());

beforeAll(() => {
  const options = { cwd: download.path(), encoding: 'utf8' } as const;
  const create = [
    'create',
    '-qy',
    '-p',
    download.path('package'),
    '--override-channels',
    '-c',
    'conda-forge',
  ];
  if (spawnSync('micromamba', [...create, FROM_CONDA_FORGE], options).status === 0) return;
  const tarball = execFileSync('npm', ['pack', '--silent', FROM_NPM], options).trim();
  execFileSync('tar', ['-xf', tarball, 'package/bin/node'], options);
}, 600_000);

test('a key is heard while nothing else wakes the server', async () => {
  const server = await startServer(sandbox, { command: command(), keys: true, size: '40x4' });
  for (let round = 0; round < 5; round++) {
    server.press('Escape');
    await server.shows('LCDproc Menu');
    server.press('Escape');
    await server.shows('LCDproc Server');
  }
});

test('so is a serial device that is unplugged, and then its button', async () => {
  const pty = await Pty.open(sandbox);
  const panel = new AsustorEmulator(pty);
  sandbox.defer(() => panel.setPower(false));
  const server = await startServer(sandbox, {
    command: command(),
    drivers: ['asustor-lcm'],
    config: `[asustor-lcm]\nDevice=${pty.path}`,
  });
  const client = await server.client();
  await client.send('screen_add s', 'client_add_key Up');
  await eventually(async () => expect(await client.send('info')).toEqual([expect.stringContaining('MCU')]));
  await pty.unplug();
  await pty.plugIn();
  await eventually(() => expect(server.program.stderr).toContain('the device is back'));
  panel.press('Up');
  await eventually(() => expect(client.events).toContain('key Up'));
});
