import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  closeSync,
  cpSync,
  existsSync,
  openSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:net';
import { networkInterfaces } from 'node:os';
import { join } from 'node:path';
import { afterEach, describe, expect, test } from '@jest/globals';
import { RawClient } from '../support/raw-client.ts';
import { type RunningServer, startServer } from '../support/running-server.ts';
import { freePort } from '../support/free-port.ts';
import { ROOT, Sandbox } from '../support/sandbox.ts';
import { until } from '../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

/** Stands in for a program that the server runs, and keeps its arguments and input in a file. */
function recorded(program: string, readsInput = true) {
  const record = sandbox.write(`${program}.record`, '');
  // The server may have given up root by then.
  chmodSync(record, 0o666);
  sandbox.write(
    `bin/${program}`,
    `#!/bin/sh\necho "$@" >>${record}\n${readsInput ? `cat >>${record}` : ''}\n`,
    0o755,
  );
  return () => readFileSync(record, 'utf8');
}
const recordingEnv = () => ({ ...process.env, PATH: `${sandbox.path('bin')}:${process.env.PATH}` });

/** A driver that keeps its process id in a file, and never finishes a flush once it has shown `stick`. */
const PROBE = `
  import { writeFileSync } from 'node:fs';
  export const api_version = '0.5';
  export const schema = { help: '', keys: { Label: { type: 'string', default: 'none', help: '' } } };
  export function init(host) {
    if (host.config.Label === 'pid') writeFileSync(new URL('pid', import.meta.url), String(process.pid));
    let stuck = false;
    const string = (x, y, text) => void (stuck ||= text === 'stick');
    const flush = () => (stuck ? new Promise(() => {}) : undefined);
    return { width: () => 20, height: () => 4, clear() {}, string, chr() {}, flush, close() {}, get_info: () => host.config.Label };
  }`;
const probeConfig = () =>
  `[server]\nDriverPath=${sandbox.write('probe.mjs', PROBE).replace(/probe.mjs$/, '')}\n`;

describe('a failure to start is one line that says what to do', () => {
  async function failure(config: string, ...args: string[]) {
    const file = sandbox.write(
      'LCDd.conf',
      `[server]\n${config}\n[server]\nDriver=text\nPort=${await freePort()}\n`,
    );
    const results = [];
    for (const foreground of [['-f'], []]) {
      const program = sandbox.command('server/main', ['-c', file, ...foreground, ...args]);
      results.push({ status: await program.exited, stderr: program.stderr });
    }
    expect(results).toEqual(Array(2).fill({ status: 1, stderr: expect.stringMatching(/^LCDd: [^\n]+\n$/) }));
    return results[1]!.stderr;
  }

  test.each([
    ['', ['-c', '/no/such/file'], 'cannot read /no/such/file: it does not exist'],
    ['', ['-d', 'txet'], 'unknown driver txet; did you mean text?'],
    ['', ['-p', '70000'], '-p must be a whole number from 1 to 65535'],
    ['', ['--colour'], 'Unknown argument: colour; see LCDd --help'],
    ['Port=soon', [], 'LCDd.conf:2: Port must be'],
    ['Bind=127.0.0', [], 'LCDd.conf:2: Bind must be'],
    ['Hello="open', [], 'LCDd.conf:2:'],
  ])('%s %j', async (config, args, message) => {
    expect(await failure(config, ...args)).toContain(message);
  });

  test('a port in use', async () => {
    const port = await freePort();
    const other = createServer().listen(port, '127.0.0.1');
    sandbox.defer(() => other.close());
    await once(other, 'listening');
    expect(await failure(`Port=${port}`)).toContain(
      'the port is in use; stop the other server, or change Port',
    );
  });
});

test('the command returns when the daemon serves, and the daemon logs to syslog', async () => {
  const env = recordingEnv();
  const syslog = recorded('logger');
  const port = await freePort();
  const file = sandbox.write('LCDd.conf', `${probeConfig()}Driver=probe\n[probe]\nLabel=pid\n`);
  const program = sandbox.command('server/main', [`-c${file}`, `-p${port}`, '-s', '1'], { env });
  expect(await program.exited).toBe(0);
  const pid = Number(readFileSync(sandbox.path('pid'), 'utf8'));
  sandbox.defer(() => process.kill(pid, 'SIGKILL'));

  const client = await RawClient.connect(sandbox, port);
  expect(await client.send('hello', 'info')).toEqual([expect.stringContaining('connect LCDproc'), 'pid']);
  if (existsSync('/proc/self')) expect(readFileSync(`/proc/${pid}/comm`, 'utf8')).toBe('LCDd\n');
  await until(() => /--prio-prefix -t LCDd\n<28>client .*Invalid command/.test(syslog()));
});

test('the log goes on to syslog after its helper was killed', async () => {
  const syslog = recorded('logger');
  sandbox.write('bin/logger', `#!/bin/sh\nhead -n 1 >>${sandbox.path('logger.record')}\nkill -KILL $$\n`);
  const server = await startServer(sandbox, { args: ['-s', '1'], spawn: { env: recordingEnv() } });
  const client = await server.client();
  await until(() => syslog().includes('Invalid command'));
  await until(async () => (await client.send('later')) && syslog().includes('later'));
  expect(server.program.stderr).toBe('');
});

test.each([
  ['is the journal', 0n, /^<4>client .*Invalid command/],
  ["is not the journal, though its parent's is", 1n, /^LCDd: warning: client .*Invalid command/],
])('the log has its own form where standard error %s', async (_, offset, line) => {
  const file = sandbox.write('log', '');
  const { dev, ino } = statSync(file, { bigint: true });
  const descriptor = openSync(file, 'a');
  sandbox.defer(() => closeSync(descriptor));
  const env = { ...process.env, JOURNAL_STREAM: `${dev}:${ino + offset}` };
  const server = await startServer(sandbox, { spawn: { env, stdio: ['ignore', 'pipe', descriptor] } });
  await server.client();
  expect(await until(() => readFileSync(file, 'utf8'))).toMatch(line);
});

test('systemd is told when the server is ready', async () => {
  const env = { ...recordingEnv(), NOTIFY_SOCKET: sandbox.path('unused') };
  const notified = recorded('systemd-notify', false);
  await startServer(sandbox, { spawn: { env } });
  await until(() => notified() === '--ready\n');
});

test('flags beat drop-ins, which beat the file', async () => {
  const port = await freePort();
  sandbox.write(
    `LCDd-${port}.conf.d/10.conf`,
    '[text]\nSize=16x2\n[server]\nServerScreen=blank\nDriver=nothing\n',
  );
  const server = await startServer(sandbox, { port, args: ['--driver', 'text', '-i', 'no'] });
  expect(server.frame[1]).toBe('Cli: 0  Scr: 0  ');
});

const loopback = Object.entries(networkInterfaces()).find(([, addresses]) => addresses?.[0]?.internal)!;
test.each([
  ['localhost', '127.0.0.1'],
  ...loopback[1]!.flatMap(({ address }) => [address, loopback[0]].map((bind) => [bind, address])),
])('Bind=%s serves %s', async (bind, host) => {
  const server = await startServer(sandbox, { config: `[server]\nBind=${bind}` });
  const client = await RawClient.connect(sandbox, server.port, host);
  expect(await client.send('test_func')).toHaveLength(1);
});

describe('SIGHUP', () => {
  async function reload(server: RunningServer, front: string, logged: string) {
    writeFileSync(server.configFile, `${front}\n${readFileSync(server.configFile, 'utf8')}`);
    server.program.child.kill('SIGHUP');
    await until(() => server.program.stderr.includes(logged));
  }

  test('applies what it can, names what needs a restart, and keeps the clients', async () => {
    const server = await startServer(sandbox, { config: probeConfig(), drivers: ['probe', 'text'] });
    const client = await server.client();
    const front = '[server]\nPort=1\nServerScreen=blank\n[text]\nSize=8x1\n[probe]\nLabel=new';
    await reload(server, front, 'restart LCDd to apply server.Port, text.Size');
    await server.shows(/^( {20}\n?){4}$/);
    await until(async () => (await client.send('info'))[0] === 'new');
  });

  test('with a bad file changes nothing', async () => {
    const server = await startServer(sandbox);
    await reload(server, '[server]\nGoodBye=changed\nHello="open', 'keeping the old config');
    await server.program.stop();
    expect(server.frame[1]).toContain('Thanks for using');
  });
});

test.each(['SIGINT', 'SIGTERM'] as const)(
  '%s ends with GoodBye and status 0, although a device hangs',
  async (signal) => {
    const server = await startServer(sandbox, {
      config: `${probeConfig()}GoodBye=stick`,
      drivers: ['probe', 'text'],
    });
    await server.client();
    expect([await server.program.stop(signal), server.frame[0]!.trim()]).toEqual([0, 'stick']);
  },
);

describe('a driver that misbehaves', () => {
  const THROWER = PROBE.replace('let stuck', "setTimeout(() => { throw new Error('stray'); }); let stuck");
  const startWith = (file: string, command?: string[]) =>
    startServer(sandbox, { config: `[probe]\nFile=${file}`, drivers: ['text', 'probe'], command });

  test.each<[string, () => Promise<RunningServer>]>([
    ['a file', () => startWith(sandbox.write('my drivers/thrower.mjs', THROWER))],
    [
      'a link',
      () => {
        symlinkSync(sandbox.write('thrower.mjs', THROWER), sandbox.path('link.mjs'));
        return startWith(sandbox.path('link.mjs'));
      },
    ],
    [
      'a package',
      () => {
        cpSync(join(ROOT, 'dist'), sandbox.path('dist'), { recursive: true });
        sandbox.write('package.json', '{ "type": "module" }');
        sandbox.write('node_modules/thrower/package.json', '{ "main": "main.mjs" }');
        sandbox.write('node_modules/thrower/main.mjs', "export * from './lib/inner.mjs';");
        sandbox.write('node_modules/thrower/lib/inner.mjs', THROWER);
        return startWith('thrower', [process.execPath, sandbox.path('dist/server/main.js')]);
      },
    ],
  ])('loses its device by throwing in a callback of its own, in %s', async (_, start) => {
    const server = await start();
    await until(() => server.program.stderr.includes('probe: stray; trying again'));
    expect(await (await server.client()).send('noop')).toEqual(['noop complete']);
  });

  test('does not stop the start with a rejection as it loads', async () => {
    const server = await startWith(sandbox.write('early.mjs', `Promise.reject(new Error('early'));${PROBE}`));
    await until(() => server.program.stderr.includes(': early'));
    expect(await (await server.client()).send('noop')).toEqual(['noop complete']);
  });

  test('does not hold up the exit with a read that never returns', async () => {
    execFileSync('mkfifo', [sandbox.path('silent')]);
    const read = `read(openSync('${sandbox.path('silent')}', 'r+'), () => {});`;
    const source = `import { openSync, read } from 'node:fs'; ${read} ${PROBE}`;
    const server = await startWith(sandbox.write('reader.mjs', source));
    expect([await server.program.stop(), server.frame[1]!.trim()]).toEqual(['SIGTERM', 'Thanks for using']);
  });

  test.each(['SIGKILL', 'SIGTERM'])(
    'fails the command, if it ends the daemon by %s in init',
    async (signal) => {
      const init = `process.kill(process.pid, '${signal}'); return new Promise(() => {}); let stuck`;
      const module = sandbox.write('killer.mjs', PROBE.replace('let stuck', init));
      const file = sandbox.write('LCDd.conf', `[server]\nDriver=probe\n[probe]\nFile=${module}\n`);
      const program = sandbox.command('server/main', ['-c', file, `-p${await freePort()}`]);
      expect([await program.exited, program.stderr]).toEqual([
        1,
        expect.stringContaining('before it was ready'),
      ]);
    },
  );
});
