import { type ChildProcess, spawn } from 'node:child_process';

/** In bytes. `available` leaves out what is reserved for root. */
export interface Space {
  readonly total: number;
  readonly used: number;
  readonly available: number;
}

/** Calls `answer` once for each mount point: with nothing if it cannot be read, and never while it hangs. */
export type SpaceProbe = (paths: readonly string[], answer: (path: string, space?: Space) => void) => void;

// Each mount is asked by a process of its own, so that one that hangs holds up no other.
const SCRIPT = `n=0
for path; do
  { stat -f -c "$n %S %b %f %a" "$path" || echo "$n"; } &
  n=$((n + 1))
done
wait`;

function parseAnswer(line: string): [index: number, space: Space | undefined] {
  const [index = -1, blockSize, blocks = 0, free = 0, available = 0] = line.split(' ').map(Number);
  if (!blockSize) return [index, undefined];
  return [
    index,
    { total: blocks * blockSize, used: (blocks - free) * blockSize, available: available * blockSize },
  ];
}

/**
 * Asks through child processes. In this process, statfs on a dead network mount would take a thread of
 * Node's small pool for good, and Node waits for those threads when it exits.
 */
export function childSpaceProbe(): SpaceProbe {
  const running = new Set<ChildProcess>();
  const endAll = (): void => {
    for (const { pid } of running) {
      try {
        if (pid !== undefined) process.kill(-pid, 'SIGKILL');
      } catch {
        // It has just ended by itself.
      }
    }
  };

  return (paths, answer) => {
    const open = new Map(paths.entries());
    const settle = (index: number, space?: Space): void => {
      const path = open.get(index);
      open.delete(index);
      if (path !== undefined) answer(path, space);
    };
    const giveUp = (): void => [...open.keys()].forEach((index) => settle(index));

    let child;
    try {
      // Detached, to have a process group that can be ended as one.
      child = spawn('/bin/sh', ['-c', SCRIPT, 'lcdproc-disk', ...paths], {
        cwd: '/',
        detached: true,
        stdio: ['ignore', 'pipe', 'ignore'],
      });
    } catch {
      // Short of memory, spawn throws.
      giveUp();
      return;
    }
    child.on('error', giveUp);
    if (child.pid === undefined) return;

    if (running.size === 0) process.on('exit', endAll);
    running.add(child);
    let rest = '';
    child.stdout.setEncoding('latin1').on('data', (text: string) => {
      const lines = (rest + text).split('\n');
      rest = lines.pop() ?? '';
      for (const line of lines) settle(...parseAnswer(line));
    });
    child.on('close', () => {
      running.delete(child);
      if (running.size === 0) process.off('exit', endAll);
      giveUp();
    });
  };
}
