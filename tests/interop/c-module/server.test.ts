import { execFileSync } from 'node:child_process';
import { appendFileSync, chmodSync, statSync } from 'node:fs';
import { afterEach, describe, expect, test } from '@jest/globals';
import { Pty } from '../../support/pty.ts';
import { type ServerOptions, startServer } from '../../support/running-server.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { until } from '../../support/wait.ts';
import { Probe, isGone, statusOf } from './probe.ts';

const NOBODY = Number(execFileSync('id', ['-u', 'nobody']));

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

/** The probe beside the text driver, and a client whose screen is on both. */
async function start(keys = '', options: ServerOptions = {}) {
  const probe = new Probe(sandbox);
  const config = `[server]\nDriverPath=${sandbox.path()}\nGoodBye=Bye\nReportLevel=4\n[probe]\n${probe.config}${keys}`;
  const server = await startServer(sandbox, { config, drivers: ['probe', 'text'], ...options });
  const client = await server.client();
  await client.send('screen_add s', 'widget_add s w string', 'widget_set s w 1 1 picture');
  await probe.gets('string 1 1 picture');
  return { probe, server, client };
}

test('a Driver= with no module of ours finds NAME.so, and the log says so', async () => {
  const { probe, server, client } = await start();
  expect(server.program.stderr).toContain(probe.file);
  expect(server.program.stderr).toContain('ready with 100%');
  expect(server.program.stderr).not.toContain('unknown key');
  expect((await client.send('hello'))[0]).toContain('wid 16 hgt 2 cellwid 6 cellhgt 9');
  expect((await client.send('info'))[0]).toContain('A probe');
  await client.send('client_add_key A');
  probe.press('A');
  await until(() => client.events.includes('key A'));
});

test('the Options menu sets its contrast', async () => {
  const { probe, server } = await start('[menu]\nMenuKey=M\nEnterKey=E\nUpKey=U\nDownKey=D');
  probe.press('MEDDD');
  await server.shows('>probe');
  probe.press('EEU');
  await probe.gets('set_contrast 425');
});

test('the module opens its device as root, and then runs as the user with the group of the device', async () => {
  const pty = await Pty.open(sandbox, 'tty', 'mode=660,group=dialout');
  const { probe } = await start(`Device=${pty.path}`);
  expect(probe.runs[0]!.uid).toBe(0);
  expect(statusOf(probe.worker, 'Uid')).toBe(Array(4).fill(NOBODY).join('\t'));
  const groups = statusOf(probe.worker, 'Groups')!.split(' ').map(Number);
  expect(groups).toContain(statSync(pty.device).gid);
  expect(groups).not.toContain(0);
  expect(statusOf(probe.worker, 'CapEff')).toMatch(/^0+$/);
});

describe('no client is disturbed and the picture comes back', () => {
  test.each(['SIGKILL', 'SIGSTOP'])(
    'after %s to the worker, which is root again for init',
    async (signal) => {
      const { probe, server, client } = await start();
      expect(statusOf(server.program.child.pid!, 'Uid')).toContain(String(NOBODY));
      const events = [...client.events];
      process.kill(probe.worker, signal);
      await probe.gets('string 1 1 picture', 2);
      expect(probe.runs.map(({ uid }) => uid)).toEqual([0, 0]);
      expect(server.program.stderr).toMatch(/probe.so was (ended by SIGKILL|stopped)/);
      expect(await client.send('widget_set s w 1 1 again')).toEqual(['success']);
      await probe.gets('string 1 1 again', 2);
      expect(client.events).toEqual(events);
    },
  );

  test('after both processes were stopped', async () => {
    const { probe, server, client } = await start();
    for (const id of [probe.keeper, probe.worker]) process.kill(id, 'SIGSTOP');
    await client.send('widget_set s w 1 1 again');
    await server.shows('again');
    await probe.gets('string 1 1 again', 2);
  });

  test('after the keeper was killed, if the user can open the device', async () => {
    const { probe } = await start();
    chmodSync(probe.log, 0o666);
    const { worker } = probe;
    process.kill(probe.keeper, 'SIGKILL');
    await probe.gets('string 1 1 picture', 2);
    expect(probe.runs.map(({ uid }) => uid)).toEqual([0, NOBODY]);
    expect(isGone(worker)).toBe(true);
  });

  test('while the module blocks', async () => {
    const { probe, server, client } = await start();
    await client.send('widget_set s w 1 1 block');
    await probe.gets('string 1 1 block');
    await client.send('widget_set s w 1 1 meanwhile');
    await server.shows('meanwhile');
    await probe.gets('string 1 1 meanwhile', 2);
    expect(server.program.stderr).toContain('blocked for 5 s in string');
  });
});

test('a reload gives root no new settings, and asks for a restart', async () => {
  const { probe, server } = await start();
  appendFileSync(server.configFile, '[probe]\nHex=2\n[server]\nFrameInterval=50000\n');
  server.program.child.kill('SIGHUP');
  await until(() =>
    server.program.stderr.includes('restart LCDd to apply probe.Hex, server.FrameInterval to probe'),
  );
  process.kill(probe.worker, 'SIGKILL');
  await probe.gets('string 1 1 picture', 2);
  expect(probe.calls.findLast((call) => call.startsWith('config'))).toMatch(/^config probe 7 7 7 /);
});

describe('the host ends with the server', () => {
  test('after the goodbye, when the whole service is signalled', async () => {
    const { probe, server } = await start('', { spawn: { detached: true } });
    const ids = [probe.keeper, probe.worker];
    process.kill(-server.program.child.pid!, 'SIGTERM');
    expect(await server.program.exited).toBe(0);
    await until(() => ids.every(isGone));
    expect(probe.frames.at(-1)).toContainEqual(expect.stringContaining('Bye'));
    expect(probe.calls.at(-1)).toBe('close');
  });

  test.each(['running', 'blocked', 'stopped'])('on SIGKILL, while it is %s', async (state) => {
    const { probe, server, client } = await start();
    const ids = [probe.keeper, probe.worker];
    if (state === 'blocked') {
      await client.send('widget_set s w 1 1 block');
      await probe.gets('string 1 1 block');
    }
    if (state === 'stopped') for (const id of ids) process.kill(id, 'SIGSTOP');
    server.program.child.kill('SIGKILL');
    await until(() => ids.every(isGone), 4000);
    expect(probe.calls.includes('close')).toBe(state === 'running');
  });
});

test('a module for another API leaves the server running', async () => {
  const probe = new Probe(sandbox, 'VERSION="0.4"');
  const server = await startServer(sandbox, {
    config: `[old]\nFile=${probe.file}\nSize=16x2`,
    drivers: ['old'],
  });
  expect((await (await server.client()).send('hello'))[0]).toContain('wid 16 hgt 2');
  expect(server.program.stderr).toContain('is built for driver API 0.4');
});
