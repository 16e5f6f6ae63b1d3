import type { Display } from '../../library/index.ts';
import { formatFinePercent, formatPercent } from '../layout/figures.ts';
import { type LayoutLine, chunks, columnsIn, gauge, grid, labelled, plain } from '../layout/line.ts';
import {
  type StatsPage,
  barePages,
  bodyRows,
  columnWidgets,
  isTall,
  lineWidgets,
  pages,
  titleWidget,
  withHost,
} from '../layout/page.ts';
import { fitting, widest } from '../layout/text.ts';
import { CpuMeter, type CpuUse } from '../sources/cpu.ts';
import { defineScreen } from './kind.ts';

const LABELS = { user: 'Usr', nice: 'Nice', system: 'Sys', idle: 'Idle', wait: 'Wait', steal: 'Steal' };
type CpuTimeKind = keyof typeof LABELS;

function cpuPages(display: Display, host: string, use: CpuUse): StatsPage[] {
  const { width } = display;
  const table = (columns: number, parts: CpuTimeKind[]): LayoutLine[] =>
    grid(width, columns, parts, (cellWidth, part) => {
      const format = cellWidth >= 10 ? formatFinePercent : formatPercent;
      const figure = format(use[part]);
      const label = LABELS[part];
      // Close up rather than lose a letter.
      return label.length + figure.length === cellWidth
        ? plain(label + figure)
        : labelled(cellWidth, label, figure);
    });

  if (!isTall(display)) {
    const columns = width >= 36 ? 4 : Math.min(2, columnsIn(width, 7));
    const parts = (['user', 'system', 'nice', 'wait'] as const).slice(0, columns);
    const total = gauge(width, 'CPU ', use.busy, formatPercent(use.busy).padStart(4));
    return barePages(display, display.height > 1 ? [total, ...table(columns, parts)] : [total]);
  }
  const details =
    width >= 36
      ? table(3, ['user', 'nice', 'wait', 'system', 'idle', 'steal'])
      : table(2, ['user', 'nice', 'system', 'idle']);
  const lines = [...details, gauge(width, '', use.busy, '')].slice(0, bodyRows(display));
  return pages(display, withHost(`CPU ${formatFinePercent(use.busy)}`, host), lines);
}

export const cpuScreen = defineScreen({
  letter: 'C',
  name: 'CPU',
  help: 'what the processors spend their time on',
  activeByDefault: true,
  seconds: 1,
  keys: {},
  open({ machine, clock, host }) {
    const meter = new CpuMeter(machine, clock);
    return [
      {
        title: 'CPU',
        read() {
          const use = meter.total();
          return (display) => cpuPages(display, host, use);
        },
      },
    ];
  },
});

type CoreUse = ReturnType<CpuMeter['cores']>[number];

/** A column for each core, below a row that names them. */
function coreColumns(display: Display, cores: readonly CoreUse[]): StatsPage[] {
  const { width, height } = display;
  const pageCount = Math.ceil(cores.length / Math.max(1, width));
  return chunks(cores, Math.ceil(cores.length / pageCount)).map((group) => {
    const shares = group.map(({ busy }) => busy);
    const left = Math.floor((width - group.length) / 2) + 1;
    const columns = columnWidgets(display, left, Math.max(1, height - 1), shares);
    if (height < 2) return columns;
    const range = `${group[0]?.id ?? ''}-${group.at(-1)?.id ?? ''}`;
    const mean = formatPercent(shares.reduce((sum, share) => sum + share, 0) / shares.length);
    const heading = isTall(display)
      ? [titleWidget(display, [`CPU ${range}: ${mean}`, `CPU ${range}`, range])]
      : lineWidgets(display, 1, [labelled(width, fitting(width - 5, [`CPU ${range}`, range]), mean)]);
    return [...heading, ...columns];
  });
}

function smpPages(display: Display, host: string, cores: readonly CoreUse[]): StatsPage[] {
  const { width, height } = display;
  const idWidth = widest(cores.map(({ id }) => id));
  // The title gives way before the bars have to stand on end.
  for (const rows of [bodyRows(display), height]) {
    const columns = Math.ceil(cores.length / rows);
    if (columns > columnsIn(width, idWidth + 6)) continue;
    const lines = grid(width, columns, cores, (cellWidth, { id, busy }) => {
      const label = cellWidth >= 16 ? `CPU${id.padEnd(idWidth)}` : id.padStart(idWidth);
      return gauge(cellWidth, label, busy, cellWidth >= 12 ? formatPercent(busy).padStart(4) : '');
    });
    return rows === height ? barePages(display, lines) : pages(display, withHost('Cores', host), lines);
  }
  return coreColumns(display, cores);
}

export const smpScreen = defineScreen({
  letter: 'P',
  name: 'SMP-CPU',
  help: 'a bar for each core',
  seconds: 1,
  keys: {},
  open({ machine, clock, host }) {
    const meter = new CpuMeter(machine, clock);
    return [
      {
        title: 'Cores',
        read() {
          const cores = meter.cores();
          return (display) => smpPages(display, host, cores);
        },
      },
    ];
  },
});
