import { ProcessGroups } from './process-group.ts';

/** In bytes. `available` leaves out what is reserved for root. */
export interface DiskSpace {
  readonly total: number;
  readonly used: number;
  readonly available: number;
}

/** `file` for a mount point that is not a folder, and undefined for one that cannot be read. */
export type SpaceAnswer = DiskSpace | 'file' | undefined;

type OnAnswer = (path: string, space: SpaceAnswer) => void;

/** Calls `answer` once for each mount point, but never while it hangs. */
export type SpaceProbe = (mounts: readonly { path: string; device: string }[], answer: OnAnswer) => void;

// Each mount is asked by a process of its own, so that one that hangs holds up no other.
const SCRIPT = `n=0
for path; do
  if [ ! -d "$path" ] && [ -e "$path" ]; then echo "$n file"
  else stat -f -c "$n %S %b %f %a" "$path" || echo "$n"
  fi &
  n=$((n + 1))
done
wait`;

function parseAnswer(line: string): [index: number, space: SpaceAnswer] {
  const [index = -1, blockSize, blocks = 0, free = 0, available = 0] = line.split(' ').map(Number);
  if (!blockSize) return [index, line.endsWith(' file') ? 'file' : undefined];
  return [
    index,
    { total: blocks * blockSize, used: (blocks - free) * blockSize, available: available * blockSize },
  ];
}

/**
 * Asks through child processes. In this process, statfs on a dead network mount would take a thread of
 * Node's small pool for good, and Node waits for those threads when it exits.
 */
function askChildren(): (paths: readonly string[], answer: OnAnswer) => void {
  const groups = new ProcessGroups();
  return (paths, answer) => {
    const open = new Map(paths.entries());
    const settle = (index: number, space?: SpaceAnswer): void => {
      const path = open.get(index);
      open.delete(index);
      if (path !== undefined) answer(path, space);
    };
    const giveUp = (): void => [...open.keys()].forEach((index) => settle(index));

    let child;
    try {
      child = groups.start('/bin/sh', ['-c', SCRIPT, 'lcdproc-disk', ...paths]);
    } catch {
      // Short of memory, spawn throws.
      giveUp();
      return;
    }
    child.on('error', giveUp);
    if (child.pid === undefined) return;

    child.stderr.resume();
    let rest = '';
    child.stdout.setEncoding('latin1').on('data', (text: string) => {
      const lines = (rest + text).split('\n');
      rest = lines.pop() ?? '';
      for (const line of lines) settle(...parseAnswer(line));
    });
    child.on('close', giveUp);
  };
}

/** Those who ask about the same mount share one question, so a reload adds no process to a mount that hangs. */
export function childSpaceProbe(): SpaceProbe {
  const ask = askChildren();
  const waiting = new Map<string, OnAnswer[]>();
  return (mounts, answer) => {
    const keys = new Map(mounts.map(({ path, device }) => [path, `${device} ${path}`]));
    const unasked = [...keys].filter(([, key]) => !waiting.has(key)).map(([path]) => path);
    for (const key of keys.values()) waiting.set(key, [...(waiting.get(key) ?? []), answer]);
    if (unasked.length === 0) return;
    ask(unasked, (path, space) => {
      const key = keys.get(path) ?? '';
      const askers = waiting.get(key) ?? [];
      waiting.delete(key);
      for (const asker of askers) asker(path, space);
    });
  };
}
