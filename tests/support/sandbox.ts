import { type ChildProcess, type SpawnOptions, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** For interop tests, which fail rather than skip when something that they need is missing. */
export function required(path: string) {
  if (!existsSync(path)) throw new Error(`${path} is missing; .ci/run shows what the interop tests need`);
  return path;
}

/** A path in the third-party data beside the checkout. Only tests named *.data.test.ts may use it. */
export const material = (path: string) => required(join(ROOT, '..', 'shared', path));

export class Program {
  stdout = '';
  stderr = '';
  /** The exit status, or the name of the signal that ended it. */
  readonly exited: Promise<number | string>;

  constructor(readonly child: ChildProcess) {
    child.stdout?.setEncoding('utf8').on('data', (text) => (this.stdout += text));
    child.stderr?.setEncoding('utf8').on('data', (text) => (this.stderr += text));
    child.stdin?.on('error', () => {});
    this.exited = new Promise((resolve) => {
      child.on('close', (status, signal) => resolve(status ?? signal!));
      child.on('error', (error) => resolve((this.stderr += error.message)));
    });
  }

  get running() {
    return this.child.pid !== undefined && this.child.exitCode === null && this.child.signalCode === null;
  }

  stop(signal: NodeJS.Signals = 'SIGTERM') {
    this.child.kill(signal);
    return this.exited;
  }
}

/** A test's files and processes. Call `cleanUp` in `afterEach`; the sandbox can then be used again. */
export class Sandbox {
  private folder?: string;
  private undo: (() => unknown)[] = [];

  /** A path in a temporary folder that a server that dropped its privileges can still read. */
  path(name = '') {
    if (!this.folder) chmodSync((this.folder = mkdtempSync(join(tmpdir(), 'lcdproc-ts-'))), 0o755);
    return join(this.folder, name);
  }

  write(name: string, content: string | Buffer, mode = 0o644) {
    const path = this.path(name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content, { mode });
    return path;
  }

  defer(action: () => unknown) {
    this.undo.push(action);
  }

  spawn(command: string, args: string[] = [], options: SpawnOptions = {}) {
    const program = new Program(spawn(command, args, options));
    this.defer(async () => {
      if (program.running) await Promise.all([once(program.child, 'exit'), program.child.kill('SIGKILL')]);
    });
    return program;
  }

  /** Starts one of our built commands, such as `server/main`. */
  command(entry: string, args: string[] = [], options: SpawnOptions = {}) {
    return this.spawn(process.execPath, [join(ROOT, 'dist', `${entry}.js`), ...args], options);
  }

  async cleanUp() {
    for (const action of this.undo.splice(0).reverse()) await action();
    if (this.folder) rmSync(this.folder, { recursive: true, force: true });
    this.folder = undefined;
  }
}
