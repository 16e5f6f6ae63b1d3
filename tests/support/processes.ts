import { readFileSync } from 'node:fs';

/** A zombie counts as ended: in a container, nothing may be there to collect it. */
export function isRunning(pid: string | number) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${Number(pid)}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
