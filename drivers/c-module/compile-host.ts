import { execFile } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { ConfigError, errorCode, errorMessage } from '../../shared/errors.ts';

// This file and its bundle are both two folders below the package.
export const PACKAGE_ROOT = fileURLToPath(new URL('../../', import.meta.url));
export const COMPILER_FLAGS = ['-std=gnu11', '-O2', '-Wall', '-Wextra', '-fvisibility=hidden', '-rdynamic'];
const USUAL_COMPILERS = ['cc', 'gcc', 'clang'];
const ADVICE =
  'install one with the C library\'s headers (on Debian, "apt install gcc libc6-dev") and start again';

export function hostSources(): string[] {
  const folder = join(PACKAGE_ROOT, 'drivers/c-module/host');
  return fs
    .readdirSync(folder)
    .sort()
    .map((name) => join(folder, name));
}

/** Compiles the C host with the first of `compilers` that is installed. */
export async function compileHost(target: string, compilers = USUAL_COMPILERS): Promise<void> {
  const sources = hostSources().filter((file) => file.endsWith('.c'));
  // Two servers may build at once, and neither must run half a file. Only we can enter this folder.
  const folder = fs.mkdtempSync(`${target}.`);
  const draft = join(folder, 'host');
  // Scratch files go there too, as a hardened service may have no other place to write.
  const env = { ...process.env, TMPDIR: folder };
  try {
    for (const compiler of compilers) {
      try {
        await promisify(execFile)(compiler, [...COMPILER_FLAGS, '-o', draft, ...sources, '-ldl'], { env });
      } catch (error) {
        if (errorCode(error) === 'ENOENT') continue;
        const [, ...output] = errorMessage(error).trim().split('\n');
        const cause = output.find((line) => line.includes('error')) ?? output[0] ?? 'no message';
        throw new ConfigError(
          `LCDproc's C modules need a working C compiler, and ${compiler} failed (${cause}); ${ADVICE}`,
        );
      }
      fs.chmodSync(draft, 0o755);
      fs.renameSync(draft, target);
      return;
    }
    throw new ConfigError(`LCDproc's C modules need a C compiler, and there is none; ${ADVICE}`);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
