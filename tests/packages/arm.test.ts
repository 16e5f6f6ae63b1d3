// The ARM packages under qemu's user mode, with the libraries and LCDproc modules of Debian 13 for ARM.
import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, jest, test } from '@jest/globals';
import { startServer } from '../support/running-server.ts';
import { ROOT, Sandbox, required } from '../support/sandbox.ts';
import { plugInDisplay } from './support/display.ts';
import { SLOW_MS, deb, expectAllToLoad, run, unpackArchive } from './support/release.ts';

jest.setTimeout(SLOW_MS);
const [unpacked, sandbox] = [new Sandbox(), new Sandbox()];
afterEach(() => sandbox.cleanUp());
afterAll(() => unpacked.cleanUp());

/** Unpacks Debian's packages, and lcdproc without all that it depends on. Nothing is run. */
async function unpackDebian(arch: string, packages: string) {
  const folder = unpacked.path(arch);
  const lcdproc =
    'cd "$1" && APT_CONFIG=$MMDEBSTRAP_APT_CONFIG apt-get download lcdproc && dpkg-deb -x lcdproc_*.deb .';
  const flags = [`--architectures=${arch}`, `--include=${packages}`, `--extract-hook=${lcdproc}`];
  await run('mmdebstrap', ['--variant=extract', '--skip=check/qemu', ...flags, 'trixie', folder]);
  await run('ln', ['-sfT', 'usr/lib', join(folder, 'lib')]);
  return folder;
}

const TARGETS = {
  async arm64() {
    const [root, top] = await Promise.all([
      unpackDebian('arm64', 'libstdc++6'),
      unpackArchive(unpacked, 'arm64'),
    ]);
    const qemu = [required('/usr/bin/qemu-aarch64-static'), '-L', root];
    const modules = `${root}/usr/lib/aarch64-linux-gnu/lcdproc/`;
    return {
      cpu: 'arm64',
      qemu,
      node: [...qemu, `${top}/lib/node`],
      program: `${top}/lib/lcdproc-ts`,
      modules,
    };
  },
  async armhf() {
    const root = await unpackDebian('armhf', 'nodejs');
    await run('dpkg-deb', ['--extract', deb('armhf'), root]);
    const qemu = [required('/usr/bin/qemu-arm-static'), '-L', root];
    const modules = `${root}/usr/lib/arm-linux-gnueabihf/lcdproc/`;
    return {
      cpu: 'arm',
      qemu,
      node: [...qemu, `${root}/usr/bin/node`],
      program: `${root}/usr/lib/lcdproc-ts`,
      modules,
    };
  },
};

describe.each([
  ['the arm64 archive', 'arm64'],
  ["the armhf .deb on Debian's Node", 'armhf'],
] as const)('%s', (_, arch) => {
  let target: Awaited<ReturnType<typeof TARGETS.arm64>>;
  const server = () => [...target.node, `${target.program}/dist/server/main.js`];

  beforeAll(async () => {
    target = await TARGETS[arch]();
    // This kernel cannot start an ARM program, so a script hands the packaged host to qemu.
    const host = `${target.program}/dist/native/module-host-${target.cpu}`;
    renameSync(host, `${host}.elf`);
    writeFileSync(host, `#!/bin/sh\nexec ${target.qemu.join(' ')} ${host}.elf "$@"\n`, { mode: 0o755 });
  }, SLOW_MS);

  test('loads all its parts', () => expectAllToLoad(target.node, target.program, target.cpu));

  test("draws through Debian's C module", async () => {
    const display = await plugInDisplay(sandbox);
    const config = `[server]\nDriverPath=${target.modules}\n${display.section}File=${target.modules}MtxOrb.so`;
    const client = await (
      await startServer(sandbox, { command: server(), drivers: ['MtxOrb'], config })
    ).client();
    await client.send('screen_add s', 'widget_add s w string', `widget_set s w 1 2 ${arch}`);
    await client.send('widget_add s b hbar', 'widget_set s b 7 2 15');
    await display.shows(`${arch} ███`);
  });

  if (arch === 'arm64') {
    test('passes the transcripts', async () => {
      const flags = ['--slow', '3', '--jobs', '4', '--retries', '8', '--server', server().join(' ')];
      const report = await run(process.execPath, [join(ROOT, 'tests/conformance/run.mjs'), ...flags]);
      expect(report).toMatch(/^\d\d+ passed, 0 failed$/m);
    });
  }
});
