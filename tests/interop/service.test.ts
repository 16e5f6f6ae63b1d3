import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, chownSync, mkdirSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeAll, describe, expect, test } from '@jest/globals';
import { OUR_SERVER, startServer } from '../support/running-server.ts';
import { freePort } from '../support/free-port.ts';
import { ROOT, Sandbox, required } from '../support/sandbox.ts';
import { until } from '../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const packaged = (name: string) => join(ROOT, 'packaging', name);

test.each(readdirSync(packaged('')).filter((name) => name.endsWith('.service')))(
  'systemd finds no fault in %s',
  (unit) => {
    const { status, stderr } = spawnSync(required('/usr/bin/systemd-analyze'), ['verify', packaged(unit)]);
    expect([status, String(stderr)]).toEqual([0, '']);
  },
);

describe('started as root', () => {
  beforeAll(() => {
    if (process.getuid!() !== 0) throw new Error('these tests need root');
  });

  const identity = (pid?: number) => {
    const status = readFileSync(`/proc/${pid}/status`, 'utf8');
    const field = (name: string) => [
      ...new Set(new RegExp(`^${name}:(.*)`, 'm').exec(status)![1]!.trim().split(/\s+/)),
    ];
    return { uid: field('Uid'), gid: field('Gid'), groups: field('Groups'), capabilities: field('CapPrm') };
  };
  const id = (flag: string, user: string) => execFileSync('id', [flag, user], { encoding: 'utf8' }).trim();

  test.each([
    ['nobody', 4242],
    ['daemon', 0],
  ])("it becomes %s for good, and keeps its device's group %i unless that is root's", async (user, group) => {
    const device = sandbox.path('keys');
    execFileSync('mkfifo', ['-m', '660', device]);
    chownSync(device, 0, group);
    const config = `[linux_input]\nDevice=${device}`;
    const server = await startServer(sandbox, {
      config,
      drivers: ['text', 'linux_input'],
      args: ['-u', user],
    });
    expect(identity(server.program.child.pid)).toEqual({
      uid: [id('-u', user)],
      gid: [id('-g', user)],
      groups: [...(group ? [`${group}`] : []), id('-g', user)],
      capabilities: ['0000000000000000'],
    });
  });

  test('it warns of a driver that every user can change', async () => {
    const driver = sandbox.write('mine.mjs', `export * from '${ROOT}dist/drivers/text.js';`);
    chmodSync(driver, 0o666);
    const server = await startServer(sandbox, { config: `[text]\nFile=${driver}` });
    await until(() => server.program.stderr.includes(`every user can write to ${driver}`));
  });

  test.each(['server/main', 'clients/lcdproc', 'clients/lcdexec'])(
    '%s warns of a drop-in folder that is open to all',
    async (command) => {
      const port = await freePort();
      const file = sandbox.write('a.conf', '[server]\nDriver=text\n[MainMenu]\nEntry=A\n[A]\nExec=true');
      mkdirSync(`${file}.d`);
      chmodSync(`${file}.d`, 0o777);
      const program = sandbox.command(command, ['-f', '-c', file, '-p', `${port}`]);
      await until(() => program.stderr.includes(`every user can write to ${file}.d`));
    },
  );

  test('an unknown user is one line', async () => {
    await expect(startServer(sandbox, { args: ['-u', 'no-such-user'] })).rejects.toThrow(
      /ended with 1: LCDd: cannot become no-such-user: there is no such user; correct User[^\n]*\n$/,
    );
  });

  test("it runs within the unit's capabilities", async () => {
    const wanted = /^CapabilityBoundingSet=(.*)/m.exec(readFileSync(packaged('LCDd.service'), 'utf8'))![1]!;
    const bounds = wanted.toLowerCase().replaceAll('cap_', '+').split(' ');
    const server = await startServer(sandbox, {
      command: [
        required('/usr/bin/setpriv'),
        '--no-new-privs',
        `--bounding-set=-all,${bounds.join()}`,
        ...OUR_SERVER,
      ],
    });
    expect(identity(server.program.child.pid).uid).toEqual([id('-u', 'nobody')]);
    expect(await server.program.stop()).toBe(0);
  });
});

test.each([
  ['off', '', false],
  ['on', 'Driver=web\n[displayd]\nEnable=yes', true],
])('with displayd and the web driver %s', async (_, lines, loaded) => {
  const ports = `[displayd]\nPort=${await freePort()}\n[web]\nPort=${await freePort()}`;
  const trace = sandbox.path('trace');
  // With -D the server is our child, and strace is its.
  const command = [required('/usr/bin/strace'), '-Df', '-e', 'trace=openat', '-o', trace, ...OUR_SERVER];
  await startServer(sandbox, { command, config: `[server]\n${lines}\n${ports}` });
  const files = readFileSync(trace, 'utf8').match(/[^"]*\/dist\/[^"]*\.js(?=")/g)!;
  const code = files.map((file) => readFileSync(file, 'utf8')).join('');
  expect(['// server/displayd/', '// drivers/web/'].map((folder) => code.includes(folder))).toEqual([
    loaded,
    loaded,
  ]);
});
