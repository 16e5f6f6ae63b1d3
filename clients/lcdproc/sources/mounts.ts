import { type Machine, naturalOrder, parseSource } from './machine.ts';

export interface Mount {
  readonly path: string;
  readonly type: string;
  /** Mounts of one file system have the same. */
  readonly device: string;
  /** Such as `/dev/sda1`, or for ZFS the dataset: `tank/media`. */
  readonly source: string;
}

// These hold no user's files, or are images that are always full. To ask an autofs would mount it.
const NOT_STORAGE = new Set(
  `autofs binfmt_misc bpf cgroup cgroup2 configfs cramfs debugfs devpts devtmpfs efivarfs erofs fuse.gvfsd-fuse
  fuse.lxcfs fuse.portal fuse.snapfuse fusectl hugetlbfs iso9660 mqueue nfsd nsfs overlay proc pstore ramfs
  rpc_pipefs securityfs selinuxfs squashfs sysfs tmpfs tracefs`.split(/\s+/),
);
const CONTAINER_LAYER = /^\/var\/lib\/(docker|containers|kubelet)\/./;

function parseMounts(text: string): Mount[] | undefined {
  // A later mount covers an earlier one at the same path.
  const visible = new Map<string, Mount>();
  // The kernel leaves other blanks and line ends in a path as they are.
  const lines = text.matchAll(/(?:^|\n)\d+ \d+ (\S+) [^ \n]+ (\/[^ \n]*) [^\n]*? - (\S+) ?([^ \n]*)/g);
  for (const [, device = '', escaped = '', type = '', source = ''] of lines) {
    const path = escaped.replace(/\\([0-7]{3})/g, (_, code: string) =>
      String.fromCharCode(parseInt(code, 8)),
    );
    visible.set(path, { path, device, type, source });
  }
  return visible.size > 0 ? [...visible.values()] : undefined;
}

function isStorage({ path, type, source }: Mount): boolean {
  const isSnapshot = type === 'zfs' && source.includes('@');
  return path === '/' || !(NOT_STORAGE.has(type) || CONTAINER_LAYER.test(path) || isSnapshot);
}

/** The mounts that hold users' files. */
export function readStorageMounts(machine: Machine): Mount[] {
  return parseSource(machine, '/proc/self/mountinfo', parseMounts).filter(isStorage);
}

/** Bind mounts and subvolumes repeat a file system. As in df, the shortest path stands for it. */
export function oncePerFileSystem(mounts: readonly Mount[]): Mount[] {
  const byDevice = new Map<string, Mount>();
  for (const mount of mounts) {
    if (mount.path.length < (byDevice.get(mount.device)?.path.length ?? Infinity))
      byDevice.set(mount.device, mount);
  }
  return [...byDevice.values()].sort((a, b) => naturalOrder(a.path, b.path));
}
