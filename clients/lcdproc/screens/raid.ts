import type { Display } from '../../library/index.ts';
import { formatWait } from '../layout/figures.ts';
import { withDistinctLabels } from '../layout/labels.ts';
import { type LayoutLine, gauge, labelled, plain } from '../layout/line.ts';
import { type StatsPage, bodyRows, notice, pages, withHost } from '../layout/page.ts';
import { cut, fitting } from '../layout/text.ts';
import type { RaidArray, RaidTask } from '../sources/mdstat.ts';
import { RaidReader } from '../sources/raid.ts';
import { defineScreen } from './kind.ts';

const TASK_NAMES: Readonly<Record<string, string>> = {
  recovery: 'Rebuild',
  resync: 'Resync',
  reshape: 'Reshape',
  check: 'Check',
  repair: 'Repair',
  clear: 'Clear',
};

function stateLine(width: number, { name, level, state: word, members }: RaidArray): LayoutLine {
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
  const labelledArrays = withDistinctLabels(arrays, ({ name, state }) => ({
    wordings: [name],
    room: display.width - state.length - 1,
  }));
  // The title keeps the warning in view while a page of sound arrays is on show.
  const title = arrays[0]?.state === 'OK' ? withHost('RAID', host) : withHost('RAID FAULT', host);
  return pages(
    display,
    title,
    labelledArrays.map((array) => arrayLines(display, { ...array, name: array.label })),
  );
}

export const raidScreen = defineScreen({
  letter: 'R',
  name: 'Raid',
  help: 'the state of software RAID arrays and ZFS pools',
  seconds: 2,
  keys: {
    Ignore: {
      type: 'string',
      list: true,
      help: 'An array or a pool to leave out. Repeat the key for each one.',
    },
  },
  open({ machine, host }, { Ignore }) {
    const reader = new RaidReader(machine, Ignore);
    return [
      {
        title: 'RAID',
        read() {
          const arrays = reader.read();
          return (display) => raidPages(display, host, arrays);
        },
      },
    ];
  },
});
