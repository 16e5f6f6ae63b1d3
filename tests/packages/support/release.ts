// What `npm run package` wrote.
import { type ExecFileOptions, execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from '@jest/globals';
import { ROOT, type Sandbox, required } from '../../support/sandbox.ts';

export const SLOW_MS = 900_000;
export const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
export const COMMANDS = Object.keys(manifest.bin);

export const deb = (arch: string) =>
  required(join(ROOT, `release/lcdproc-ts_${manifest.version}_${arch}.deb`));
export const archiveName = (cpu: string) => `lcdproc-ts-${manifest.version}-linux-${cpu}`;
export const archive = (cpu: string) => required(join(ROOT, `release/${archiveName(cpu)}.tar.gz`));

/** Gives the standard output. A failure shows both outputs. */
export async function run(command: string, args: string[], options: ExecFileOptions = {}) {
  try {
    return (await promisify(execFile)(command, args, { ...options, encoding: 'utf8', maxBuffer: 1e8 }))
      .stdout;
  } catch (error) {
    throw new Error(`${(error as Error).message}\n${(error as { stdout?: string }).stdout}`, {
      cause: error,
    });
  }
}

/** Gives the archive's top folder. */
export async function unpackArchive(sandbox: Sandbox, cpu: string) {
  await run('tar', ['-xf', archive(cpu), '-C', sandbox.path()]);
  return sandbox.path(archiveName(cpu));
}

/** Runs load-all.mjs on the program in `folder`, with the command `node`. */
export async function expectAllToLoad(node: string[], folder: string, arch: string) {
  const script = readFileSync(new URL('load-all.mjs', import.meta.url), 'utf8');
  const output = await run(node[0]!, [...node.slice(1), '--input-type=module', '--eval', script], {
    cwd: folder,
  });
  expect(JSON.parse(output)).toEqual({
    arch,
    callsC: true,
    libraries: expect.arrayContaining(['koffi', '@inquirer/prompts', '@serialport/bindings-cpp']),
  });
}
