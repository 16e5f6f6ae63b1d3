import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { DEBIAN_MODULES } from '../../support/running-server.ts';
import { ROOT, Sandbox, required } from '../../support/sandbox.ts';

const NOBODY = 65534;
const INPUT_ONLY = ['joy.so', 'lirc.so'];

const sandbox = new Sandbox();
afterAll(() => sandbox.cleanUp());

beforeAll(() => {
  const host = join(ROOT, 'drivers/c-module/host');
  const sources = [
    join(ROOT, 'tests/interop/c-module/load-only.c'),
    `${host}/module.c`,
    `${host}/services.c`,
  ];
  const flags = ['-fvisibility=hidden', '-rdynamic', `-I${host}`];
  execFileSync('cc', [...flags, '-o', sandbox.path('load-only'), ...sources, '-ldl']);
});

function load(module: string) {
  const user = process.getuid!() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  const options = { ...user, encoding: 'utf8' } as const;
  return spawnSync(sandbox.path('load-only'), [DEBIAN_MODULES + module], options).stdout.split('\n');
}

const hasLibraries = (module: string) =>
  !execFileSync('ldd', [DEBIAN_MODULES + module]).includes('not found');
const modules = readdirSync(required(DEBIAN_MODULES)).filter((name) => name !== 'linux_input.so');

test('the modules of both Debian packages are there', () => {
  expect(modules.filter(hasLibraries).length).toBeGreaterThanOrEqual(41);
});

test.each(modules)('%s loads, or names the library that it lacks', (module) => {
  const calls = INPUT_ONLY.includes(module)
    ? ['get_key']
    : ['width', 'height', 'clear', 'flush', 'string', 'chr'];
  const expected = hasLibraries(module)
    ? ['init', 'close', ...calls]
    : [expect.stringMatching(/^failed cannot be loaded: lib.*No such file/)];
  expect(load(module)).toEqual(expect.arrayContaining(expected));
});

test('linux_input.so needs more of LCDd than the host has, and says so; ours takes its place', () => {
  expect(load('linux_input.so')[0]).toMatch(/cannot be loaded: .*undefined symbol: LL_/);
});
