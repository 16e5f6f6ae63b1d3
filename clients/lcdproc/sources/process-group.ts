import { type ChildProcessByStdio, spawn } from 'node:child_process';
import type { Readable } from 'node:stream';

export type GroupLeader = ChildProcessByStdio<null, Readable, Readable>;

/** Ends a program that `ProcessGroups` started, and all its children. */
export function endGroup({ pid }: GroupLeader): void {
  try {
    if (pid !== undefined) process.kill(-pid, 'SIGKILL');
  } catch {
    // It has ended by itself.
  }
}

/** Starts programs, each in a process group of its own, and ends those that still run when we exit. */
export class ProcessGroups {
  private readonly running = new Set<GroupLeader>();
  private readonly endAll = (): void => this.running.forEach(endGroup);

  /** Throws if memory is short. Other failures come as an `error` event, and the child then has no `pid`. */
  start(program: string, args: readonly string[]): GroupLeader {
    const child = spawn(program, args, { cwd: '/', detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
    if (child.pid === undefined) return child;
    if (this.running.size === 0) process.on('exit', this.endAll);
    this.running.add(child);
    return child.on('close', () => {
      this.running.delete(child);
      if (this.running.size === 0) process.off('exit', this.endAll);
    });
  }
}
