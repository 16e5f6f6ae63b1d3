import type { Display } from '../../library/index.ts';
import { formatWait } from '../layout/figures.ts';
import { type LayoutLine, gauge, labelled, plain } from '../layout/line.ts';
import { type StatsPage, bodyRows, notice, pages, withHost } from '../layout/page.ts';
import { cut, fitting } from '../layout/text.ts';
import { type RaidArray, type RaidTask, readArrays } from '../sources/raid.ts';
import { defineScreen } from './kind.ts';

/** The worst first. */
const STATES = ['broken', 'inactive', 'degraded', 'ok'] as const;
const TASK_NAMES: Readonly<Record<string, string>> = {
  recovery: 'Rebuild',
  resync: 'Resync',
  reshape: 'Reshape',
  check: 'Check',
  repair: 'Repair',
};

function stateLine(width: number, { name, level, state, members }: RaidArray): LayoutLine {
  const word = state.toUpperCase();
  const counts = members ? [`[${members}]`, `${members.replaceAll('_', '').length}/${members.length}`] : [];
  const figure = fitting(width - name.length - 1, [...counts.map((count) => `${count} ${word}`), word]);
  return labelled(width, fitting(width - figure.length - 1, [`${name} ${level}`, name]), figure);
}

function taskLines(width: number, rows: number, { name, done, secondsLeft }: RaidTask): LayoutLine[] {
  const label = TASK_NAMES[name] ?? name;
  if (done === undefined) return [labelled(width, label, 'waiting')];
  // Rounded down, so that 100% means finished.
  const percent = (digits: number): string =>
    `${(Math.floor(done * 100 * 10 ** digits + 1e-6) / 10 ** digits).toFixed(digits)}%`;
  const wait = secondsLeft === undefined ? '' : ` ${formatWait(secondsLeft)}`;
  if (width >= 30) return [gauge(width, `${label} `, done, ` ${percent(1)}${wait && `${wait} left`}`)];
  const figure = fitting(width - label.length - 1, [percent(1) + wait, percent(0) + wait, percent(0)]);
  const line = labelled(width, label, figure);
  return rows > 1 ? [line, gauge(width, '', done, '')] : [line];
}

function arrayLines(display: Display, array: RaidArray): LayoutLine[] {
  const { width } = display;
  const failed = array.failed.join(' ');
  const rows = Math.max(2, bodyRows(display));
  return [
    stateLine(width, array),
    ...(array.task ? taskLines(width, rows - (failed ? 2 : 1), array.task) : []),
    ...(failed ? [plain(cut(`Failed: ${failed}`, width))] : []),
  ].slice(0, rows);
}

function raidPages(display: Display, host: string, arrays: readonly RaidArray[]): StatsPage[] {
  if (arrays.length === 0) return notice(display, 'RAID', 'no arrays');
  const sorted = STATES.flatMap((state) => arrays.filter((array) => array.state === state));
  // The title keeps the warning in view while a page of sound arrays is on show.
  const title = sorted[0]?.state === 'ok' ? withHost('RAID', host) : withHost('RAID FAULT', host);
  return pages(
    display,
    title,
    sorted.map((array) => arrayLines(display, array)),
  );
}

export const raidScreen = defineScreen({
  letter: 'R',
  name: 'Raid',
  help: 'the state of software RAID arrays',
  seconds: 2,
  keys: {},
  open: ({ machine, host }) => [
    {
      title: 'RAID',
      read() {
        const arrays = readArrays(machine);
        return (display) => raidPages(display, host, arrays);
      },
    },
  ],
});
