import { execFileSync, spawnSync } from 'node:child_process';
import {
  appendFileSync,
  chmodSync,
  chownSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { freePort } from '../../support/free-port.ts';
import { ROOT, Sandbox } from '../../support/sandbox.ts';
import { Probe } from './probe.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

// The package as an install leaves it when no script has run.
beforeEach(() => {
  for (const part of ['package.json', 'dist', 'packaging', 'drivers/c-module/host']) {
    const filter = (path: string) => !path.endsWith('dist/types');
    cpSync(join(ROOT, part), sandbox.path(`package/${part}`), { recursive: true, filter });
  }
  symlinkSync(join(ROOT, 'node_modules'), sandbox.path('package/node_modules'));
});

const noCompiler = { PATH: '/absent' };
const built = () => readdirSync(sandbox.path('package/build'));

function runBuildScript(env = process.env, ...args: string[]) {
  const script = sandbox.path('package/packaging/build-module-host.mjs');
  return spawnSync(process.execPath, [script, ...args], { env, encoding: 'utf8' });
}

async function serve(env = process.env, probe = new Probe(sandbox)) {
  const lines = `[server]\nDriver=probe\nHello=Hi\n[probe]\nFile=${probe.file}\n${probe.config}`;
  const flags = ['-f', '-p', String(await freePort()), '-c', sandbox.write('LCDd.conf', lines)];
  const server = sandbox.spawn(process.execPath, [sandbox.path('package/dist/server/main.js'), ...flags], {
    env,
  });
  return { probe, server };
}

test('what the script built runs with no compiler', async () => {
  expect(runBuildScript()).toMatchObject({ status: 0, stdout: '', stderr: '' });
  await (await serve(noCompiler)).probe.gets('flush');
});

test('a host built from other source is not run', () => {
  runBuildScript();
  appendFileSync(sandbox.path('package/drivers/c-module/host/host.h'), '\n');
  runBuildScript();
  expect(built()).toHaveLength(2);
});

test('without a compiler the server says what to install', async () => {
  const { server } = await serve(noCompiler);
  expect(await server.exited).toBe(1);
  expect(server.stderr).toMatch(/need a C compiler.*apt install gcc libc6-dev/);
  expect(built()).toEqual([]);
});

test('a compiler that fails is quoted', () => {
  sandbox.write('bin/cc', '#!/bin/sh\necho "fatal error: stdio.h: No such file" >&2\nexit 1\n', 0o755);
  const { status, stderr } = runBuildScript({ PATH: sandbox.path('bin') });
  expect(status).toBe(1);
  expect(stderr).toMatch(/cc failed \(fatal error: stdio.h: No such file\).*libc6-dev/);
});

test('if the script was not run, the first use builds the host', async () => {
  await (await serve()).probe.gets('flush');
  expect(built()).toHaveLength(1);
});

test('if the package cannot be written to, it is built in a temporary folder that does not stay', async () => {
  sandbox.write('package/build', 'a file in the way, which stops root too');
  mkdirSync(sandbox.path('tmp'));
  await (await serve({ ...process.env, TMPDIR: sandbox.path('tmp') })).probe.gets('flush');
  expect(readdirSync(sandbox.path('tmp'))).toEqual([]);
});

const SHIPPED = `package/dist/native/module-host-${process.arch}`;

function shipHost() {
  const host = sandbox.path(SHIPPED);
  expect(runBuildScript(process.env, 'cc', host).status).toBe(0);
  rmSync(sandbox.path('package/drivers'), { recursive: true });
}

test('a shipped host needs no compiler and no source, and nothing is written', async () => {
  shipHost();
  await (await serve({ ...noCompiler, TMPDIR: '/absent' })).probe.gets('flush');
  expect(existsSync(sandbox.path('package/build'))).toBe(false);
});

test.each<[string, (host: string) => void, RegExp]>([
  ['every user can write to', (host) => chmodSync(host, 0o777), /every user .* chmod go-w \S+module-host/],
  ['is in an open folder', (host) => chmodSync(dirname(host), 0o777), /chmod go-w \S+native\n/],
  [
    'is in a package that is open',
    () => chmodSync(sandbox.path('package'), 0o777),
    /chmod go-w \S+package\n/,
  ],
  ['another user owns', (host) => chownSync(host, 4242, 0), /user 4242 .* chown root/],
  [
    'a group can write to',
    (host) => (chownSync(host, 0, 4242), chmodSync(host, 0o775)),
    /group 4242 .* chmod g-w/,
  ],
])('root refuses a shipped host that %s', async (_, expose, message) => {
  expose(sandbox.write(SHIPPED, '#!/bin/sh\n', 0o755));
  const { server } = await serve();
  expect(await server.exited).toBe(1);
  expect(server.stderr).toMatch(message);
});

test('root runs the host of the user who owns the whole package', async () => {
  shipHost();
  execFileSync('chown', ['-hR', '4242', sandbox.path('package')]);
  await (await serve(noCompiler)).probe.gets('flush');
});

test('under umask 000, only the owner can write to the host and its folder', async () => {
  const probe = new Probe(sandbox);
  const umask = process.umask(0);
  const serving = serve(process.env, probe).finally(() => process.umask(umask));
  await (await serving).probe.gets('flush');
  const modes = ['', ...built()].map((name) => statSync(sandbox.path(`package/build/${name}`)).mode & 0o777);
  expect(modes).toEqual([0o755, 0o755]);
});

test('a host in an open build folder is not run, and a fresh one is', async () => {
  runBuildScript();
  chmodSync(sandbox.path('package/build'), 0o777);
  writeFileSync(sandbox.path(`package/build/${built()[0]}`), `#!/bin/sh\ntouch ${sandbox.path('ran')}\n`);
  const { probe, server } = await serve();
  await probe.gets('flush');
  expect(existsSync(sandbox.path('ran'))).toBe(false);
  expect(server.stderr).toMatch(/not using \S+build, because another user/);
});

test('root compiles no source that another user could have changed', async () => {
  chmodSync(sandbox.path('package/drivers/c-module/host/keeper.c'), 0o666);
  const { server } = await serve();
  expect(await server.exited).toBe(1);
  expect(server.stderr).toMatch(/chmod go-w \S+keeper.c/);
});

test('the tarball has the source of the host and no binary', () => {
  runBuildScript();
  // Some versions of npm run `prepare` in spite of --ignore-scripts.
  execFileSync('npm', ['pkg', 'delete', 'scripts'], { cwd: sandbox.path('package') });
  const listing = execFileSync('npm', ['pack', '--dry-run', '--json'], { cwd: sandbox.path('package') });
  const files = JSON.parse(listing.toString())[0].files.map(({ path }: { path: string }) => path);
  expect(files).toContain('drivers/c-module/host/keeper.c');
  expect(files.filter((path: string) => path.startsWith('build'))).toEqual([]);
});
