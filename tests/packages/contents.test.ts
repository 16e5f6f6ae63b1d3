import { readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { ROOT, Sandbox } from '../support/sandbox.ts';
import { COMMANDS, SLOW_MS, archive, archiveName, deb, manifest, run } from './support/release.ts';

const sandbox = new Sandbox();
afterAll(() => sandbox.cleanUp());

const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) =>
    statSync(join(folder, file)).isFile(),
  );

test('the checksums cover all five files', async () => {
  const report = await run('sha256sum', ['--check', 'SHA256SUMS'], { cwd: join(ROOT, 'release') });
  expect(report.match(/: OK$/gm)).toHaveLength(5);
});

describe.each([
  ['amd64', 'x64', 'X86-64'],
  ['arm64', 'arm64', 'AArch64'],
  ['armhf', 'arm', 'ARM'],
])('the .deb for %s', (arch, cpu, machine) => {
  const path = (name = '') => sandbox.path(join(arch, name));
  beforeAll(() => run('dpkg-deb', ['--extract', deb(arch), path()]));

  test('is under 5 MB, has the version of package.json, and depends on nodejs', async () => {
    expect(statSync(deb(arch)).size).toBeLessThan(5e6);
    expect(await run('dpkg-deb', ['--show', '--showformat=${Version} ${Depends}', deb(arch)])).toMatch(
      `${manifest.version} nodejs (>= 20.19),`,
    );
  });

  test('has the whole build, the manual and the examples', () => {
    const from = (folder: string, to: string) => filesIn(join(ROOT, folder)).map((file) => `${to}/${file}`);
    const wanted = [
      ...from('dist', 'lib/lcdproc-ts/dist').filter((file) => !file.includes('/native/')),
      ...from('docs', 'share/doc/lcdproc-ts/docs'),
      ...from('packaging/examples', 'share/doc/lcdproc-ts/examples'),
      ...['LCDd', 'lcdproc', 'lcdexec', 'lcdvc'].map((name) => `share/doc/lcdproc-ts/examples/${name}.conf`),
      ...['LCDd', 'lcdproc-client', 'lcdexec', 'lcdvc'].map((name) => `lib/systemd/system/${name}.service`),
      'lib/udev/rules.d/60-lcdproc-ts.rules',
      'lib/lcdproc-ts/dist/server/main.js.map',
    ];
    const present = filesIn(path('usr'));
    expect(wanted.filter((file) => !present.includes(file))).toEqual([]);
  });

  test('has the C host and both add-ons, and only for its processor', async () => {
    const binaries = filesIn(path()).filter(
      (file) => readFileSync(path(file)).toString('latin1', 0, 4) === '\x7fELF',
    );
    expect(binaries.sort()).toEqual(
      expect.arrayContaining([
        `usr/lib/lcdproc-ts/dist/native/module-host-${cpu}`,
        expect.stringMatching(/koffi\.node$/),
        expect.stringMatching(/bindings-cpp.*\.node$/),
      ]),
    );
    for (const file of binaries)
      expect(await run('readelf', ['-h', path(file)])).toMatch(new RegExp(`Machine:.* ${machine}\n`));
  });

  test('has the licence of each library, and nothing under the GPL', () => {
    const copyright = readFileSync(path('usr/share/doc/lcdproc-ts/copyright'), 'utf8');
    for (const name of Object.keys(manifest.dependencies)) expect(copyright).toContain(`== ${name} `);
    expect(copyright).not.toMatch(/GPL|General Public/);
    expect(filesIn(path()).filter((file) => file.includes('node-gpiod'))).toEqual([]);
  });
});

test(
  'lintian finds no error or warning',
  async () => {
    const packages = ['amd64', 'arm64', 'armhf'].map(deb);
    expect(await run('lintian', ['--allow-root', '--fail-on', 'error,warning', ...packages])).toBe('');
  },
  SLOW_MS,
);

test.each(['x64', 'arm64'])(
  "the archive for %s is one folder of root's, with the commands in bin",
  async (cpu) => {
    const rows = (await run('tar', ['-tvf', archive(cpu)])).trim().split('\n');
    const top = archiveName(cpu);
    expect(rows.filter((row) => !row.includes(` ${top}/`) || !/^[d-]rw.r-.r-. 0\/0 /.test(row))).toEqual([]);
    expect(rows.flatMap((row) => /^-rwx.* [^/]+\/bin\/(.+)/.exec(row)?.[1] ?? []).sort()).toEqual(
      [...COMMANDS, 'lcdproc-ts-services'].sort(),
    );
  },
);
