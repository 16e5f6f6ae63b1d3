import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Sandbox } from '../../support/sandbox.ts';
import { until } from '../../support/wait.ts';
import { run } from './release.ts';

/** A new Debian 13 in a folder. It has processes and mounts of its own, and shares our pseudo-terminals and loopback. */
export async function bootDebian(sandbox: Sandbox, packages: string[]) {
  const folder = sandbox.path('debian');
  await run('mmdebstrap', [
    '--variant=apt',
    `--include=${packages}`,
    '--dpkgopt=force-unsafe-io',
    'trixie',
    folder,
  ]);

  // The shell is process 1 in there. Everything else ends with it.
  const init = `mount -t proc proc proc && mount --bind /dev/pts dev/pts && echo up && while :; do sleep 600; done`;
  const holder = sandbox.spawn('unshare', ['--mount', '--pid', '--kill-child', 'sh', '-c', init], {
    cwd: folder,
  });
  await until(() => holder.stdout.includes('up') || Promise.reject(new Error(holder.stderr)));
  const { pid } = holder.child;
  const inside = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').trim();
  const env = {
    PATH: '/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin',
    DEBIAN_FRONTEND: 'noninteractive',
  };
  const enter = ['nsenter', '--target', inside, '--mount', '--pid', 'chroot', folder];
  return {
    enter,
    path: (path: string) => join(folder, path),
    /** Runs a script in there as root, and gives all that it prints. */
    sh: (script: string) => run(enter[0]!, [...enter.slice(1), 'sh', '-ec', `exec 2>&1; ${script}`], { env }),
  };
}
export type Debian = Awaited<ReturnType<typeof bootDebian>>;
