// The package as users get it. These tests download its dependencies.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test } from '@jest/globals';
import { startServer } from '../support/running-server.ts';
import { ROOT, Sandbox } from '../support/sandbox.ts';

const INSTALL_MS = 600_000;
const COMPILER = /(^|-)(cc|c\+\+|gcc|g\+\+|clang|c89|c99|tcc|make)(-[\d.]+)?$/;

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

/** A folder with links to every program on the path but the compilers. */
function pathWithoutCompiler() {
  const folder = sandbox.path('tools');
  mkdirSync(folder);
  const programs = new Map<string, string>();
  for (const directory of process.env.PATH!.split(':').reverse()) {
    try {
      for (const name of readdirSync(directory)) programs.set(name, join(directory, name));
    } catch {
      // A path may name folders that do not exist.
    }
  }
  for (const [name, file] of programs) if (!COMPILER.test(name)) symlinkSync(file, join(folder, name));
  return folder;
}

type Npm = (...args: string[]) => string;

/** Each installs the package and gives the folder of its commands. */
const WAYS = {
  'npm pack'(npm: Npm) {
    const file = sandbox.path(npm('pack', '--silent', ROOT).trim());
    npm('install', '--global', '--prefix', sandbox.path('prefix'), file);
    const licences = sandbox.path('prefix/lib/node_modules/lcdproc-ts/dist/LICENSES.txt');
    expect(readFileSync(licences, 'utf8')).toMatch(/== winston [^=]*==\s+Copyright[^]*== yargs /);
    return sandbox.path('prefix/bin');
  },
  'a git URL'(npm: Npm) {
    sandbox.write('package.json', '{}');
    npm(
      'install',
      `git+file://${ROOT}#${execFileSync('git', ['rev-parse', 'HEAD'], { cwd: ROOT }).toString().trim()}`,
    );
    return sandbox.path('node_modules/.bin');
  },
};

describe.each(Object.entries(WAYS))('installed from %s', (_, install) => {
  test.each(['with', 'without'])(
    '%s a C compiler, it serves a client',
    async (compiler) => {
      // The npm that runs the tests has put the checkout's settings and tools into the environment.
      const inherited = Object.entries(process.env).filter(
        ([name]) => !/^npm_(package|lifecycle|config_(local_|global_)?prefix)/.test(name),
      );
      const path = compiler === 'with' ? process.env.PATH! : pathWithoutCompiler();
      const env = { ...Object.fromEntries(inherited), PATH: path };
      const run = (command: string, ...args: string[]) =>
        execFileSync(command, args, { cwd: sandbox.path(), env, encoding: 'utf8', stdio: 'pipe' });
      const bin = install((...args) => run('npm', ...args, '--no-audit', '--no-fund', '--prefer-offline'));

      const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
      for (const command of Object.keys(manifest.bin)) {
        expect(run(join(bin, command), '--version')).toBe(`${command} (lcdproc-ts) ${manifest.version}\n`);
      }
      const server = await startServer(sandbox, { command: [join(bin, 'LCDd')], keys: true, spawn: { env } });
      sandbox.spawn(join(bin, 'lcdctl'), ['say', '-p', `${server.port}`, 'Installed'], { env });
      await server.shows('Installed');
      server.press('Escape');
      await server.shows('LCDproc Menu');
    },
    INSTALL_MS,
  );
});
