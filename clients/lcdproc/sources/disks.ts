import type { Clock } from '../../../shared/clock.ts';
import { type Machine, naturalOrder, parseSource } from './machine.ts';
import type { Space } from './space-probe.ts';

export interface Disk {
  readonly path: string;
  readonly space: Space | 'asking' | 'hung' | 'unreadable';
}

const ASK_EVERY_MS = 10_000;
const HUNG_AFTER_MS = 2000;
const MAX_MOUNTS = 100;

// These hold no user's files, or are images that are always full. To ask an autofs would mount it.
const NOT_STORAGE = new Set(
  `autofs binfmt_misc bpf cgroup cgroup2 configfs cramfs debugfs devpts devtmpfs efivarfs erofs fuse.gvfsd-fuse
  fuse.lxcfs fuse.portal fuse.snapfuse fusectl hugetlbfs iso9660 mqueue nfsd nsfs overlay proc pstore ramfs
  rpc_pipefs securityfs selinuxfs squashfs sysfs tmpfs tracefs`.split(/\s+/),
);
const CONTAINER_LAYER = /^\/var\/lib\/(docker|containers|kubelet)\/./;

function parseMounts(text: string): string[] | undefined {
  // A later mount covers an earlier one at the same path.
  const visible = new Map<string, { device: string; type: string }>();
  const lines = text.matchAll(/^\d+ \d+ (\S+) \S+ (\/\S*) .*? - (\S+)/gm);
  for (const [, device = '', escaped = '', type = ''] of lines) {
    const path = escaped.replace(/\\([0-7]{3})/g, (_, code: string) =>
      String.fromCharCode(parseInt(code, 8)),
    );
    visible.set(path, { device, type });
  }
  if (visible.size === 0) return undefined;

  // Bind mounts and subvolumes repeat a file system; as in df, the shortest path stands for it.
  const byDevice = new Map<string, string>();
  for (const [path, { device, type }] of visible) {
    if (path !== '/' && (NOT_STORAGE.has(type) || CONTAINER_LAYER.test(path))) continue;
    if (path.length < (byDevice.get(device)?.length ?? Infinity)) byDevice.set(device, path);
  }
  return [...byDevice.values()].sort(naturalOrder);
}

/** The mounted file systems and what each last said about its space. Nothing here waits for one. */
export class DiskWatch {
  private paths: readonly string[] = [];
  private lastRound = -Infinity;
  private readonly answers = new Map<string, Space | 'unreadable'>();
  /** A mount is not asked again while it owes an answer, so a dead one costs one question in all. */
  private readonly askedAt = new Map<string, number>();

  constructor(
    private readonly machine: Machine,
    private readonly clock: Clock,
    private readonly ignored: readonly string[],
  ) {}

  refresh(onAnswer: () => void): void {
    const now = this.clock.now();
    if (now - this.lastRound < ASK_EVERY_MS) return;
    this.paths = parseSource(this.machine, '/proc/self/mountinfo', parseMounts)
      .filter((path) => !this.ignored.includes(path))
      .slice(0, MAX_MOUNTS);
    this.lastRound = now;
    for (const path of this.answers.keys()) if (!this.paths.includes(path)) this.answers.delete(path);
    // What is mounted there next is another file system.
    for (const path of this.askedAt.keys()) if (!this.paths.includes(path)) this.askedAt.delete(path);

    const due = this.paths.filter((path) => !this.askedAt.has(path));
    for (const path of due) this.askedAt.set(path, now);
    if (due.length === 0) return;
    this.machine.probeSpace(due, (path, space) => {
      if (this.askedAt.get(path) !== now) return;
      this.askedAt.delete(path);
      this.answers.set(path, space ?? 'unreadable');
      onAnswer();
    });
  }

  get disks(): Disk[] {
    const now = this.clock.now();
    return this.paths
      .map((path): Disk => {
        const hung = now - (this.askedAt.get(path) ?? now) >= HUNG_AFTER_MS;
        return { path, space: hung ? 'hung' : (this.answers.get(path) ?? 'asking') };
      })
      .filter(({ space }) => typeof space === 'string' || space.total > 0);
  }
}
