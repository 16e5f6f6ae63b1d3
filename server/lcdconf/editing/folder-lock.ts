import { spawnSync } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';

/** An edit holds the lock for a moment. Any user could hold it for good, so we then go on without it. */
const LONGEST_WAIT_MS = 5000;

/** Runs `work` while no other lcdconf saves into the folder. The kernel frees the lock if we are killed. */
export function withFolderLock(folder: string, work: () => void): void {
  let descriptor: number;
  try {
    descriptor = openSync(folder, 'r');
  } catch {
    // The work itself says what is wrong with the folder.
    return work();
  }
  try {
    // Node has no flock(2). The lock belongs to the open folder, so it outlives the program that takes it.
    spawnSync('flock', ['0'], { stdio: [descriptor, 'ignore', 'ignore'], timeout: LONGEST_WAIT_MS });
    work();
  } finally {
    closeSync(descriptor);
  }
}
