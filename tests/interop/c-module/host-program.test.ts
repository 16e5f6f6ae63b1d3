import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { ROOT, Sandbox, freePort } from '../../support/sandbox.ts';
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

function runInstallScript(env = process.env) {
  const script = sandbox.path('package/packaging/build-module-host.mjs');
  return spawnSync(process.execPath, [script], { env, encoding: 'utf8' });
}

async function serve(env = process.env) {
  const probe = new Probe(sandbox);
  const lines = `[server]\nDriver=probe\nHello=Hi\n[probe]\nFile=${probe.file}\n${probe.config}`;
  const flags = ['-f', '-p', String(await freePort()), '-c', sandbox.write('LCDd.conf', lines)];
  const server = sandbox.spawn(process.execPath, [sandbox.path('package/dist/server/main.js'), ...flags], {
    env,
  });
  return { probe, server };
}

test('what the install script built runs with no compiler', async () => {
  expect(runInstallScript()).toMatchObject({ status: 0, stdout: '', stderr: '' });
  await (await serve(noCompiler)).probe.gets('flush');
});

test('a host built from other source is not run', () => {
  runInstallScript();
  appendFileSync(sandbox.path('package/drivers/c-module/host/host.h'), '\n');
  runInstallScript();
  expect(built()).toHaveLength(2);
});

test('without a compiler the install succeeds, and the server says what to install', async () => {
  expect(runInstallScript(noCompiler).status).toBe(0);
  const { server } = await serve(noCompiler);
  expect(await server.exited).toBe(1);
  expect(server.stderr).toMatch(/need a C compiler.*apt install gcc libc6-dev/);
  expect(built()).toEqual([]);
});

test('a compiler that fails is quoted', () => {
  sandbox.write('bin/cc', '#!/bin/sh\necho "fatal error: stdio.h: No such file" >&2\nexit 1\n', 0o755);
  const { status, stderr } = runInstallScript({ PATH: sandbox.path('bin') });
  expect(status).toBe(0);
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

test('the tarball has the source of the host and no binary', () => {
  runInstallScript();
  // Some versions of npm run `prepare` in spite of --ignore-scripts.
  execFileSync('npm', ['pkg', 'delete', 'scripts'], { cwd: sandbox.path('package') });
  const listing = execFileSync('npm', ['pack', '--dry-run', '--json'], { cwd: sandbox.path('package') });
  const files = JSON.parse(listing.toString())[0].files.map(({ path }: { path: string }) => path);
  expect(files).toContain('drivers/c-module/host/keeper.c');
  expect(files.filter((path: string) => path.startsWith('build'))).toEqual([]);
});
