import { basename } from 'node:path';
import { formatSize } from '../layout/figures.ts';
import { notice, pages, withHost } from '../layout/page.ts';
import { type UsageRow, usageLines } from '../layout/usage.ts';
import { type Disk, DiskWatch, percentFull } from '../sources/disks.ts';
import { defineScreen } from './kind.ts';

const REASONS = {
  asking: ['...'],
  hung: ['not responding', 'no answer', 'hung'],
  unreadable: ['unreadable', 'error'],
};

function usageRow({ path, space, isPool }: Disk): UsageRow {
  const label = [path, basename(path) || path];
  if (typeof space === 'string') return { label, usage: REASONS[space] };
  const usable = Math.max(1, space.used + space.available);
  const size = (bytes: number): string => formatSize(bytes, Math.ceil);
  const percent = `${percentFull(space, isPool)}%`;
  return {
    label,
    usage: { share: space.used / usable, percent, used: size(space.used), total: size(space.total) },
  };
}

export const diskScreen = defineScreen({
  letter: 'D',
  name: 'Disk',
  help: 'how full the file systems are',
  seconds: 1,
  keys: {
    Ignore: {
      type: 'string',
      kind: 'path',
      list: true,
      help: 'A mount point to leave out. Repeat the key for each one.',
    },
  },
  open({ machine, clock, host }, { Ignore }) {
    const watch = new DiskWatch(machine, clock, Ignore);
    return [
      {
        title: 'Disks',
        read(repaint) {
          watch.refresh(repaint);
          return (display) => {
            const rows = watch.disks.map(usageRow);
            if (rows.length === 0) return notice(display, 'Disks', 'no file systems');
            return pages(display, withHost('Disks', host), usageLines(display.width, rows));
          };
        },
      },
    ];
  },
});
