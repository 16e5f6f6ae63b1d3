import { execFileSync } from 'node:child_process';
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, type Sandbox } from '../../support/sandbox.ts';
import { until } from '../../support/wait.ts';

/** A field of /proc/PID/status, or undefined once the process is gone. */
export function statusOf(pid: number, field: string) {
  try {
    return new RegExp(`^${field}:\\s*(.*)$`, 'm')
      .exec(readFileSync(`/proc/${pid}/status`, 'utf8'))![1]!
      .trim();
  } catch {
    return undefined;
  }
}

export const isGone = (pid: number) => /^[ZX]/.test(statusOf(pid, 'State') ?? 'X');

/** probe.c, built as probe.so. Only the user who runs the tests can open its log. */
export class Probe {
  readonly file: string;
  readonly log: string;
  /** The lines that its section needs. */
  readonly config: string;
  private readonly keys: string;

  constructor(sandbox: Sandbox, ...defines: string[]) {
    this.file = sandbox.path('probe.so');
    this.log = sandbox.write('probe.log', '', 0o600);
    this.keys = sandbox.write('probe.keys', '');
    this.config = `Log=${this.log}\nKeys=${this.keys}\n`;
    const flags = ['-shared', '-fPIC', ...defines.map((define) => `-D${define}`)];
    execFileSync('cc', [...flags, '-o', this.file, join(ROOT, 'tests/interop/c-module/probe.c')]);
  }

  get calls() {
    return readFileSync(this.log, 'latin1').split('\n').slice(0, -1);
  }

  /** The calls between each `clear` and its `flush`. */
  get frames() {
    const frames = readFileSync(this.log, 'latin1').matchAll(/^clear\n((?:(?!clear\n).*\n)*?)flush$/gm);
    return [...frames].map(([, calls]) => calls!.split('\n').slice(0, -1));
  }

  /** Each `init` so far. */
  get runs() {
    return this.calls.flatMap((call) => {
      const match = /^init pid=(\d+) uid=(\d+)/.exec(call);
      return match ? [{ pid: Number(match[1]), uid: Number(match[2]) }] : [];
    });
  }

  get worker() {
    return this.runs.at(-1)!.pid;
  }

  get keeper() {
    return Number(statusOf(this.worker, 'PPid'));
  }

  /** Waits for `call` in the given run, counted from 1. */
  gets(call: string, run = 1) {
    return until(() => {
      const runs = this.calls.join('\n').split(/^init /m);
      return runs[run]?.split('\n').includes(call);
    });
  }

  /** Each letter is a key. */
  press(letters: string) {
    appendFileSync(this.keys, letters);
  }
}
