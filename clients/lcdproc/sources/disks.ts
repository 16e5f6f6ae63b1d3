import type { Clock } from '../../../shared/clock.ts';
import { type Machine, naturalOrder } from './machine.ts';
import { type Mount, oncePerFileSystem, readStorageMounts } from './mounts.ts';
import type { DiskSpace } from './space-probe.ts';
import { combineDatasets, poolOf } from './zfs.ts';

export interface Disk {
  readonly path: string;
  readonly space: DiskSpace | 'asking' | 'hung' | 'unreadable';
  /** It stands for all the datasets of a ZFS pool. */
  readonly isPool?: boolean;
}

const ASK_EVERY_MS = 10_000;
const HUNG_AFTER_MS = 2000;
const MAX_DISKS = 100;
const MAX_DATASETS = 1000;

/** Of the space that users can fill. It is rounded as by `df`, or for a pool as by `zpool list`. */
export function percentFull({ used, available }: DiskSpace, isPool = false): number {
  return (isPool ? Math.floor : Math.ceil)((used * 100) / Math.max(1, used + available));
}

/** The mounted file systems and what each last said about its space. Nothing here waits for one. */
export class DiskWatch {
  private readonly ignored: readonly string[];
  private mounts: readonly Mount[] = [];
  private lastRound = -Infinity;
  private readonly answers = new Map<string, DiskSpace | 'unreadable'>();
  /** A mount is not asked again while it owes an answer, so a dead one costs one question in all. */
  private readonly askedAt = new Map<string, number>();
  /** Mounts that are single files, as /etc/hosts is in a container. */
  private readonly files = new Set<string>();

  constructor(
    private readonly machine: Machine,
    private readonly clock: Clock,
    ignored: readonly string[],
  ) {
    this.ignored = ignored.map((path) => path.replace(/(?<=.)\/+$/, ''));
  }

  refresh(onAnswer: () => void): void {
    if (this.clock.now() - this.lastRound < ASK_EVERY_MS * this.slowness) return;
    const all = readStorageMounts(this.machine);
    this.lastRound = this.clock.now();
    for (const path of this.files) if (!all.some((mount) => mount.path === path)) this.files.delete(path);
    this.choose(all);
    this.ask(all, this.mounts, onAnswer);
  }

  get awaitsAnswers(): boolean {
    return this.askedAt.size > 0;
  }

  get disks(): Disk[] {
    const now = this.clock.now();
    const mounts = this.mounts.map((mount): Mount & Disk => {
      const hung = now - (this.askedAt.get(mount.path) ?? now) >= HUNG_AFTER_MS * this.slowness;
      return { ...mount, space: hung ? 'hung' : (this.answers.get(mount.path) ?? 'asking') };
    });
    return combineDatasets(mounts)
      .filter(
        ({ path, space }) => !this.ignored.includes(path) && (typeof space === 'string' || space.total > 0),
      )
      .sort((a, b) => naturalOrder(a.path, b.path))
      .slice(0, MAX_DISKS);
  }

  /** Each question costs a process, so hundreds of datasets are asked less often and get more time. */
  private get slowness(): number {
    return Math.max(1, this.mounts.length / MAX_DISKS);
  }

  private choose(all: readonly Mount[]): void {
    const mounts = oncePerFileSystem(all.filter(({ path }) => !this.files.has(path)));
    // An ignored dataset still fills its pool, so it is asked too.
    const datasets = mounts.filter((mount) => poolOf(mount) !== undefined);
    const others = mounts.filter(
      (mount) => poolOf(mount) === undefined && !this.ignored.includes(mount.path),
    );
    this.mounts = [...others.slice(0, MAX_DISKS), ...datasets.slice(0, MAX_DATASETS)];
    // What is mounted at a path next is another file system.
    const paths = new Set(this.mounts.map(({ path }) => path));
    for (const known of [this.answers, this.askedAt]) {
      for (const path of known.keys()) if (!paths.has(path)) known.delete(path);
    }
  }

  private ask(all: readonly Mount[], mounts: readonly Mount[], onAnswer: () => void): void {
    const now = this.clock.now();
    const due = mounts.filter(({ path }) => !this.askedAt.has(path));
    if (due.length === 0) return;
    for (const { path } of due) this.askedAt.set(path, now);
    this.machine.probeSpace(due, (path, space) => {
      if (this.askedAt.get(path) !== now) return;
      this.askedAt.delete(path);
      if (space === 'file') {
        // A folder of the same file system may take the file's place.
        this.files.add(path);
        this.choose(all);
        const unasked = this.mounts.filter((mount) => !this.answers.has(mount.path));
        this.ask(all, unasked, onAnswer);
      } else {
        this.answers.set(path, space ?? 'unreadable');
      }
      // With many mounts, a repaint for each answer would cost more than the questions.
      if (this.slowness === 1 || this.askedAt.size === 0) onAnswer();
    });
  }
}
