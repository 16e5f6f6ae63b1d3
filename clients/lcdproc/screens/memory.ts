import type { Display } from '../../library/index.ts';
import { formatPercent, formatSize } from '../layout/figures.ts';
import { withDistinctLabels } from '../layout/labels.ts';
import { type LayoutLine, columnWidth, columnsIn, grid, labelled } from '../layout/line.ts';
import { type StatsPage, bodyRows, pages, withHost } from '../layout/page.ts';
import { cells } from '../layout/text.ts';
import { type Usage, usageLines } from '../layout/usage.ts';
import { type MemoryUse, type ProgramSize, readMemory, readPrograms } from '../sources/memory.ts';
import { defineScreen } from './kind.ts';

const FEWEST_PROGRAMS = 5;

function usageOf(used: number, total: number): Usage {
  const share = used / total;
  return { share, percent: formatPercent(share), used: formatSize(used), total: formatSize(total) };
}

function memoryPages(display: Display, host: string, memory: MemoryUse): StatsPage[] {
  const { width } = display;
  const [ram, swap] = usageLines(width, [
    { label: ['RAM'], usage: usageOf(memory.used, memory.total) },
    { label: ['Swap'], usage: memory.swapTotal > 0 ? usageOf(memory.swapUsed, memory.swapTotal) : ['none'] },
  ]);
  const amounts = { Used: memory.used, Cache: memory.cache, Avail: memory.available };
  const amount = (room: number, label: keyof typeof amounts): LayoutLine =>
    labelled(room, label, formatSize(amounts[label]));
  const details =
    width >= 34
      ? grid(width, 3, ['Used', 'Cache', 'Avail'] as const, amount)
      : width >= 20
        ? labelled(width, amount(9, 'Used').text, amount(10, 'Avail').text)
        : amount(width, 'Used');
  const lines = [ram ?? [], bodyRows(display) > 2 ? details : [], swap ?? []];
  return pages(display, withHost('Memory', host), lines);
}

export const memoryScreen = defineScreen({
  letter: 'M',
  name: 'Memory',
  help: 'memory and swap',
  activeByDefault: true,
  seconds: 2,
  keys: {},
  open: ({ machine, host }) => [
    {
      title: 'Memory',
      read() {
        const memory = readMemory(machine);
        return (display) => memoryPages(display, host, memory);
      },
    },
  ],
});

function programPages(display: Display, host: string, programs: readonly ProgramSize[]): StatsPage[] {
  const columns = columnsIn(display.width, 19);
  const perPage = columns * bodyRows(display);
  const shown = programs.slice(0, Math.ceil(FEWEST_PROGRAMS / perPage) * perPage).map((program, index) => ({
    name: program.name,
    rank: `${index + 1} `,
    count: program.processes > 1 ? `(${program.processes})` : '',
    size: formatSize(program.residentBytes).padStart(4),
  }));
  const rows = withDistinctLabels(shown, ({ name, rank, count, size }) => ({
    wordings: [name],
    room: columnWidth(display.width, columns) - cells(rank + count + size) - 1,
  }));
  const lines = grid(display.width, columns, rows, (width, { rank, label, count, size }) =>
    labelled(width, rank + label + count, size),
  );
  return pages(display, [...withHost('Top memory', host), 'Top RAM'], lines);
}

export const procSizeScreen = defineScreen({
  letter: 'S',
  name: 'ProcSize',
  help: 'the programs that take the most memory',
  seconds: 10,
  keys: {},
  open: ({ machine, host }) => [
    {
      title: 'Top memory',
      read() {
        const programs = readPrograms(machine);
        return (display) => programPages(display, host, programs);
      },
    },
  ],
});
