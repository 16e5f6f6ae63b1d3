// Builds the C host. The package ships only its source, so this runs at install or else at first use.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { ConfigError, errorCode, errorMessage } from '../../shared/errors.ts';

// This file and its bundle are both two folders below the package.
const PACKAGE_ROOT = fileURLToPath(new URL('../../', import.meta.url));
const FLAGS = ['-std=gnu11', '-O2', '-Wall', '-Wextra', '-fvisibility=hidden', '-rdynamic'];
const COMPILERS = ['cc', 'gcc', 'clang'];
const ADVICE =
  'install one with the C library\'s headers (on Debian, "apt install gcc libc6-dev") and start again';

/** The built host. The descriptor reaches it even when the path is gone, or closed to the server's user. */
export interface HostProgram {
  readonly path: string;
  readonly descriptor: number;
}

function sourcesIn(root: string): string[] {
  const folder = join(root, 'drivers/c-module/host');
  return fs
    .readdirSync(folder)
    .sort()
    .map((name) => join(folder, name));
}

/** Named after its source, so that a stale build is never run. */
function programPath(root: string): string {
  const hash = createHash('sha256').update(FLAGS.join());
  for (const source of sourcesIn(root)) hash.update(fs.readFileSync(source));
  return join(root, 'build', `module-host-${process.arch}-${hash.digest('hex').slice(0, 12)}`);
}

export function allows(path: string, mode: number): boolean {
  try {
    fs.accessSync(path, mode);
    return true;
  } catch {
    return false;
  }
}

async function compile(root: string, target: string): Promise<void> {
  const sources = sourcesIn(root).filter((file) => file.endsWith('.c'));
  // Two servers may build at once, and neither must run half a file.
  const folder = fs.mkdtempSync(`${target}.`);
  const draft = join(folder, 'host');
  // Scratch files go there too, as a hardened service may have no other place to write.
  const env = { ...process.env, TMPDIR: folder };
  try {
    for (const compiler of COMPILERS) {
      try {
        await promisify(execFile)(compiler, [...FLAGS, '-o', draft, ...sources, '-ldl'], { env });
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

/** Builds the host inside the package, unless it is there. Gives nothing if the package is read-only. */
export async function installHostProgram(root: string = PACKAGE_ROOT): Promise<string | undefined> {
  const path = programPath(root);
  if (allows(path, fs.constants.X_OK)) return path;
  try {
    fs.mkdirSync(dirname(path), { recursive: true });
    fs.accessSync(dirname(path), fs.constants.W_OK);
  } catch {
    return undefined;
  }
  await compile(root, path);
  return path;
}

export async function openHostProgram(root: string = PACKAGE_ROOT): Promise<HostProgram> {
  const installed = await installHostProgram(root);
  if (installed) return { path: installed, descriptor: fs.openSync(installed, 'r') };
  const folder = fs.mkdtempSync(join(tmpdir(), 'lcdproc-ts-'));
  try {
    const path = join(folder, 'module-host');
    await compile(root, path);
    // Its path is of no use: once the folder is gone, anybody could put a program there.
    return { path: '', descriptor: fs.openSync(path, 'r') };
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
