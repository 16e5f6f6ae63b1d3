// Finds the C host. The .deb and the archive have it ready. After an npm install it is compiled at first use.
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ConfigError } from '../../shared/errors.ts';
import { foreignWriter } from '../../shared/file-writers.ts';
import type { Report } from '../../shared/log/logger.ts';
import { COMPILER_FLAGS, PACKAGE_ROOT, compileHost, hostSources } from './compile-host.ts';

const PREBUILT = join(PACKAGE_ROOT, 'dist/native', `module-host-${process.arch}`);

/** The built host. The descriptor reaches it even when the path is gone, or closed to the server's user. */
export interface HostProgram {
  readonly path: string;
  readonly descriptor: number;
}

export function allows(path: string, mode: number): boolean {
  try {
    fs.accessSync(path, mode);
    return true;
  } catch {
    return false;
  }
}

/** Named after its source, so that a stale build is never run. */
function keptBuildPath(): string {
  const hash = createHash('sha256').update(COMPILER_FLAGS.join());
  for (const source of hostSources()) hash.update(fs.readFileSync(source));
  return join(PACKAGE_ROOT, 'build', `module-host-${process.arch}-${hash.digest('hex').slice(0, 12)}`);
}

function refuseIfReplaceable(path: string): void {
  const writer = foreignWriter(path);
  if (writer) throw new ConfigError(`will not run the host for C modules as root: ${writer.description}`);
}

function openProgram(file: string): HostProgram {
  refuseIfReplaceable(file);
  const path = fs.realpathSync(file);
  return { path, descriptor: fs.openSync(path, 'r') };
}

/** Builds the host inside the package, unless it is there. Gives nothing if it cannot be kept there safely. */
export async function keepHostProgram(report: Report): Promise<string | undefined> {
  const path = keptBuildPath();
  const folder = dirname(path);
  try {
    fs.mkdirSync(folder, { recursive: true, mode: 0o755 });
  } catch {
    return undefined;
  }
  const isBuilt = allows(path, fs.constants.X_OK);
  if (foreignWriter(isBuilt ? path : folder)) {
    report('warning', `not using ${folder}, because another user could have changed it; remove that folder`);
    return undefined;
  }
  if (isBuilt) return path;
  if (!allows(folder, fs.constants.W_OK)) return undefined;
  await compileHost(path);
  return path;
}

async function openTemporaryBuild(): Promise<HostProgram> {
  const folder = fs.mkdtempSync(join(tmpdir(), 'lcdproc-ts-'));
  try {
    const path = join(folder, 'module-host');
    await compileHost(path);
    // Its path is of no use: once the folder is gone, anybody could put a program there.
    return { ...openProgram(path), path: '' };
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

export async function openHostProgram(report: Report): Promise<HostProgram> {
  if (fs.existsSync(PREBUILT)) return openProgram(PREBUILT);
  hostSources().forEach(refuseIfReplaceable);
  const kept = await keepHostProgram(report);
  return kept === undefined ? openTemporaryBuild() : openProgram(kept);
}
