import { spawnSync } from 'node:child_process';

export function userExists(name: string): boolean {
  // Not every id takes a number, and not every system has getent.
  const [program, ...args] = /^\d+$/.test(name)
    ? (['getent', 'passwd'] as const)
    : (['id', '-u', '--'] as const);
  return !spawnSync(program, [...args, name], { stdio: 'ignore' }).status;
}
