// The lcdproc command with screens of the user's own, on both servers.
import { readFileSync } from 'node:fs';
import { totalmem } from 'node:os';
import { afterEach, describe, expect, test } from '@jest/globals';
import { startServer } from '../support/running-server.ts';
import { freePort } from '../support/free-port.ts';
import { ROOT, Sandbox } from '../support/sandbox.ts';
import { until } from '../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const BUILT_IN_OFF = ['!CPU', '!Memory', '!Load', '!TimeDate', '!About'];
const example = (name: string) => readFileSync(`${ROOT}/packaging/examples/${name}.conf`, 'utf8');

function startClient(port: number, config: string) {
  const args = ['-f', '-s', '127.0.0.1', '-p', `${port}`, '-c', sandbox.write('lcdproc.conf', config)];
  const env = { ...process.env, PATH: `${sandbox.path()}:${process.env.PATH}` };
  return sandbox.command('clients/lcdproc', [...args, ...BUILT_IN_OFF], { env });
}

describe.each([
  ['our server', false],
  ["Debian's server", true],
])('on %s', (_, debian) => {
  test.each([
    ['nas-16x2', '16x2', /^Disk .* \d+%\nCPU \d+% +\S+C$/],
    ['nas-20x4', '20x4', /\d\d:\d\d\n.*C\nCPU .* \d+%\nDisk .* \d+%$/],
    ['ups', '16x2', /^UPS -+ +80%\nMains +25m 0s$/],
    ['ups', '20x4', /^## UPS on .*\nUPS -+ +80%\nMains +25m 0s\n/],
  ])('the example %s draws at %s', async (name, size, frame) => {
    const upsc = '[ "$2" ] && echo OL || printf "battery.charge: 80\\nbattery.runtime: 1500\\n"';
    sandbox.write('upsc', `#!/bin/sh\n${upsc}\n`, 0o755);
    const server = await startServer(sandbox, { debian, size });
    const client = startClient(server.port, example(name));
    await server.shows(frame);
    expect(client.stderr).not.toMatch(/is off|did not take/);
  });

  test('an alert comes first, and a key sends it back', async () => {
    const server = await startServer(sandbox, { debian, keys: true, config: '[server]\nWaitTime=600' });
    sandbox.write('level', '1');
    const alert = '[Screen.b]\nLine="Level {level}"\nShowIf="level > 9"\nAlertIf="level > 5"';
    const client = startClient(
      server.port,
      `[Screen.a]\nLine=calm\n${alert}\n[Value.level]\nFile=level\nEvery=0.2`,
    );
    await server.shows(/calm/);
    sandbox.write('level', '6');
    await server.shows(/Level 6/);
    await server.press('Enter');
    await server.shows(/calm/);
    expect(client.stderr).toBe('');
  });

  test('SIGHUP reads the file again, and keeps the screens if it cannot', async () => {
    const server = await startServer(sandbox, { debian });
    const client = startClient(server.port, '');
    await until(() => server.frames.some((rows) => /Clients: 1/.test(rows.join())));
    const reload = (config: string) => {
      sandbox.write('lcdproc.conf', config);
      client.child.kill('SIGHUP');
    };
    for (const word of ['first', 'second']) {
      reload(`[Screen.a]\nLine=${word}`);
      await server.shows(new RegExp(word));
    }
    reload('[Screen.a\n');
    await until(() => client.stderr.includes('keeping the old config'));
    expect(server.frame[0]).toContain('second');
  });
});

test('--values reads a real node exporter, and lists the built-in names', async () => {
  const address = `127.0.0.1:${await freePort()}`;
  const collectors = ['disable-defaults', 'meminfo', 'cpu'].map((name) => `--collector.${name}`);
  const exporter = sandbox.spawn('prometheus-node-exporter', [
    `--web.listen-address=${address}`,
    ...collectors,
  ]);
  await until(() => exporter.stderr.includes('Listening on'));
  const value = (name: string, metric: string) =>
    `[Value.${name}]\nUrl=http://${address}/metrics\nMetric=${metric}\n`;
  const config =
    value('ram', 'node_memory_MemTotal_bytes') + value('idle', 'node_cpu_seconds_total{mode="idle",cpu="0"}');

  const client = sandbox.command('clients/lcdproc', [
    '--values',
    '-c',
    sandbox.write('lcdproc.conf', config),
  ]);
  expect(await client.exited).toBe(0);
  const values = Object.fromEntries(
    client.stdout
      .trim()
      .split('\n')
      .map((line) => line.split(/ {2,}/)),
  );
  expect(values).toMatchObject({ ram: `${totalmem()}`, 'mem.total': `${totalmem()}` });
  for (const name of ['idle', 'cpu', 'load', 'uptime', 'net.rx']) expect(values[name]).toMatch(/^[\d.]+$/);
  expect(client.stderr).toBe('');
});

test('--values names a core, disk or sensor that this computer lacks', async () => {
  const file = sandbox.write('lcdproc.conf', '[Screen.a]\nLine={cpu.o}');
  const client = sandbox.command('clients/lcdproc', ['--values', '-c', file]);
  await client.exited;
  expect(client.stderr).toMatch(/lcdproc.conf:2: this computer has no value "cpu.o"; did you mean cpu\.\d/);
});
