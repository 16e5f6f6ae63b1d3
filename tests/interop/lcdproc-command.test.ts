// The lcdproc command on this machine.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test } from '@jest/globals';
import { readConfig } from '../../clients/lcdproc/config.ts';
import { TimeFormatter } from '../../clients/lcdproc/layout/strftime.ts';
import { SCREENS } from '../../clients/lcdproc/screens/index.ts';
import { followSystemZone } from '../../shared/time-zone/system-zone.ts';
import { MockServer } from '../clients/support/mock-server.ts';
import { type RunningServer, startServer } from '../support/running-server.ts';
import { freePort } from '../support/free-port.ts';
import { ROOT, Sandbox, required } from '../support/sandbox.ts';
import { eventually, until } from '../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const run = (command: string, ...args: string[]) =>
  execFileSync(command, args, { encoding: 'utf8', env: { ...process.env, LC_ALL: 'C' } });

const flags = (port: number, screens: string[], config = '') => [
  ...['-c', sandbox.write('lcdproc.conf', config), '-s', '127.0.0.1', '-p', String(port)],
  ...SCREENS.map(({ name }) => `!${name}`),
  ...screens,
];
const lcdproc = (port: number, screens: string[], config = '') =>
  sandbox.command('clients/lcdproc', ['-f', ...flags(port, screens, config)]);

describe('the figures agree with', () => {
  async function showing(screen: string, config = '') {
    const server = await startServer(sandbox, { size: '80x20' });
    lcdproc(server.port, [screen], config);
    return server;
  }
  const figures = (server: RunningServer, pattern: RegExp) => pattern.exec(server.frame.join('\n'))!.slice(1);

  test('free', async () => {
    const server = await showing('Memory', '[Memory]\nOnTime=1');
    await eventually(() => {
      const [total, used, , , cache, available] = /Mem:(.*)/.exec(run('free', '-b'))![1]!.trim().split(/ +/);
      const ours = figures(server, /of +(\S+) .*\nUsed +(\S+) +Cache +(\S+) +Avail +(\S+)/);
      [total, used, cache, available].forEach((bytes, index) => {
        const [, digits, decimal, prefix] = /^(\d+(\.\d)?)(\w)$/.exec(ours[index]!)!;
        const theirs = Number(bytes) / 1024 ** ' KMGT'.indexOf(prefix!);
        // To the last digit shown.
        expect(Math.abs(Number(digits) - theirs)).toBeLessThan(decimal ? 0.1 : 1);
      });
    });
  });

  test('df', async () => {
    const server = await showing('Disk');
    await eventually(() => {
      const theirs = run('df', '-h', '--output=used,size,pcent', '/').trim().split(/\s+/).slice(3);
      expect(figures(server, /^\/ .*\] +(\S+) of +(\S+) +(\S+)$/m)).toEqual(theirs);
    }, 45_000);
  });

  test('uptime', async () => {
    const server = await showing('Uptime');
    await eventually(() => {
      const [days, time, load] = figures(server, /(\d+) days? (\S+)\s+Load (\S+ \S+ \S+)/);
      expect(run('uptime').replaceAll(',', '')).toContain(`load average: ${load}`);
      const seconds = Number(days) * 86_400 + Date.parse(`1970-01-01T${time}Z`) / 1000;
      const booted = new Date(run('uptime', '-s').trim()).getTime();
      expect(Math.abs((Date.now() - booted) / 1000 - seconds)).toBeLessThan(3);
    });
  });

  test('date, for every conversion and every day around New Year', () => {
    const pattern = [...'aAbBcCdDeFgGhHIjklmMpPrRsSTuUVwWxXyYz%', '-d', '_m', '0e', '^a', '4S', 'Oy']
      .map((conversion) => `%${conversion}`)
      .join('|');
    const dates = Array.from(
      { length: 280 },
      (_, index) => new Date(2020 + Math.floor(index / 20), 11, 22 + (index % 20), index % 24, 7, index % 60),
    );
    const list = sandbox.write('dates', dates.map((date) => `@${date.getTime() / 1000}\n`).join(''));
    const formatter = new TimeFormatter(undefined, followSystemZone(process.env));
    expect(dates.map((date) => formatter.format(pattern, date))).toEqual(
      run('date', '-f', list, `+${pattern}`).trimEnd().split('\n'),
    );
  });
});

describe.each([
  ['our server', false],
  ["Debian's server", true],
])('with %s', (_, debian) => {
  test('it waits for the server, and a choice in the menu outlasts a restart at another size', async () => {
    const port = await freePort();
    const client = lcdproc(port, ['About'], '[lcdproc]\nDisplayName=Figures');
    await until(() => client.stderr.includes('waiting'));
    const server = await startServer(sandbox, { debian, port, keys: true });
    await server.shows('lcdproc-ts');

    /** Moves down to an item and presses Enter. */
    async function choose(label: string) {
      const selected = () => server.frame.find((row) => row.startsWith('>'));
      for (let row; !(row = await until(selected)).startsWith(`>${label}`);) {
        server.press('Down');
        await until(() => selected()?.slice(0, 12) !== row.slice(0, 12));
      }
      server.press('Enter');
    }
    server.press('Escape');
    await choose('Figures');
    await server.shows('>CPU');
    await choose('Memory');
    await server.shows(/>Memory +Y/);
    await choose('About');
    await server.shows(/>About +N/);
    server.press('Escape', 'Escape');
    await server.shows('## Memory');

    await server.program.stop('SIGKILL');
    const next = await startServer(sandbox, { debian, port, size: '16x2' });
    await next.shows(/^RAM .*%\nSwap/);
    expect(await client.stop()).toBe(0);
    expect(client.stderr).not.toContain('did not take');
  });

  test('all screens take their turns on this machine with nothing on standard error', async () => {
    const config = '[server]\nFrameInterval=20000\nWaitTime=1';
    const server = await startServer(sandbox, { debian, size: '40x4', config, keys: true });
    const example = readFileSync(join(ROOT, 'packaging/lcdproc.conf'), 'utf8');
    const client = lcdproc(
      server.port,
      SCREENS.map(({ letter }) => letter),
      example,
    );
    await server.shows('## CPU');
    const seen = (text: string) => server.frames.some((frame) => frame.join().includes(text));
    await until(() => ['Cores', 'Battery', 'Top memory', 'Disks', '## Temp', '## RAID'].every(seen), 45_000);
    expect(await client.stop('SIGINT')).toBe(0);
    expect(client.stderr).toBe('');
  });
});

test('without -f it goes to the background, and its pid file goes when it ends', async () => {
  const server = await startServer(sandbox);
  const pidFile = sandbox.path('lcdproc.pid');
  const command = sandbox.command(
    'clients/lcdproc',
    flags(server.port, ['A'], `[lcdproc]\nPidFile=${pidFile}`),
  );
  expect(await command.exited).toBe(0);
  const pid = Number(readFileSync(pidFile, 'utf8'));
  try {
    await server.shows('lcdproc-ts');
  } finally {
    process.kill(pid);
  }
  await until(() => !existsSync(pidFile));
});

test('mounts that never answer hold up neither the other figures nor the exit', async () => {
  const server = await startServer(sandbox, { size: '80x20', keys: true });
  // More than Node has threads. A FUSE mount that nobody serves hangs as a dead NFS server's does.
  const mounts = [3, 4, 5, 6, 7].map((descriptor) => {
    const path = sandbox.path(`dead ${descriptor} $(x)`);
    mkdirSync(path);
    const options = `fd=${descriptor},rootmode=40000,user_id=0,group_id=0`;
    return `exec ${descriptor}<>${required('/dev/fuse')}; mount -i -t fuse -o ${options} dead '${path}'`;
  });
  // The shell keeps the mounts dead after the client has ended, and takes them with it.
  const script = `${mounts.join('\n')}\n"$@" & echo $!; wait $!; echo "status $?"; read _`;
  const client = [
    process.execPath,
    join(ROOT, 'dist/clients/lcdproc.js'),
    '-f',
    ...flags(server.port, ['D', 'H']),
  ];
  const shell = sandbox.spawn('unshare', ['--mount', 'sh', '-ec', script, 'sh', ...client]);
  const pid = await until(() => parseInt(shell.stdout) || undefined);
  const askers = () =>
    readdirSync('/proc').filter((id) => {
      try {
        const command = readFileSync(`/proc/${id}/cmdline`, 'utf8');
        return command.includes('\0lcdproc-disk\0') && command.includes(sandbox.path('dead'));
      } catch {
        return false;
      }
    });

  try {
    await server.shows(/^\/ .*%$[^]*(dead \d \$\(x\) +not responding[^]*){5}/m);
    // One for each dead mount, and the shell that waits for them.
    expect(askers()).toHaveLength(6);
    server.press('Right');
    await server.shows('Debian');
  } finally {
    process.kill(pid);
  }
  await until(() => shell.stdout.includes('status 0'));
  await eventually(() => expect(askers()).toEqual([]));
});

test("Debian's lcdproc.conf reads without a warning, and switches on what it does for Debian's client", () => {
  const { screens, warnings } = readConfig({ file: required('/etc/lcdproc.conf'), overrides: [], words: [] });
  expect(warnings).toEqual([]);
  expect(screens.filter(({ active }) => active).map(({ name }) => name)).toEqual([
    'CPU',
    'Iface',
    'Memory',
    'Load',
    'TimeDate',
    'MiniClock',
  ]);
});

test.each([
  ["Debian's", () => [required('/usr/bin/lcdproc')]],
  ['our', () => [process.execPath, join(ROOT, 'dist/clients/lcdproc.js')]],
])('with no file, %s client shows only the screen that is named', async (_, command) => {
  const server = await MockServer.start(sandbox);
  const withoutEtc = ['--mount', 'sh', '-ec', 'mount -t tmpfs none /etc; exec "$@"', 'sh'];
  sandbox.spawn('unshare', [...withoutEtc, ...command(), '-s127.0.0.1', `-fp${server.port}`, 'D']);
  // The default screens would come before it.
  await until(() => server.commands.some((line) => /^screen_set .*Disk/.test(line)));
  expect(server.commands.filter((line) => line.startsWith('screen_add'))).toHaveLength(1);
});

test('systemd accepts the unit', async () => {
  const verify = sandbox.spawn('systemd-analyze', ['verify', join(ROOT, 'packaging/lcdproc-client.service')]);
  expect([await verify.exited, verify.stderr]).toEqual([0, '']);
});
