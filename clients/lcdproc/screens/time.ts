import type { Display } from '../../library/index.ts';
import { formatPercent, uptimeWordings } from '../layout/figures.ts';
import { centred } from '../layout/line.ts';
import { type StatsPage, barePages, bodyRows, pages, titledPages, withHost } from '../layout/page.ts';
import { cells, fitting } from '../layout/text.ts';
import { CpuMeter } from '../sources/cpu.ts';
import { MissingSource } from '../sources/machine.ts';
import { readKernelNames, readLoad, readUptimeSeconds } from '../sources/system.ts';
import { defineScreen } from './kind.ts';

const FORMAT_KEYS = {
  TimeFormat: { type: 'string', default: '%H:%M:%S', help: 'As in strftime(3).' },
  DateFormat: { type: 'string', default: '%b %d %Y', help: 'As in strftime(3).' },
} as const;

/** For a figure beside the main one, which is still worth showing without it. */
function optional<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof MissingSource) return undefined;
    throw error;
  }
}

/** For one or two rows. The title gives way if the date and the time need a row each. */
function lowClock(display: Display, title: string[] | undefined, date: string, time: string): StatsPage[] {
  const { width, height } = display;
  const both = `${date} ${time}`;
  if (height < 2) return barePages(display, [centred(width, fitting(width, [both, time]))]);
  if (title && cells(both) <= width) return titledPages(display, title, [centred(width, both)]);
  return barePages(display, [centred(width, date), centred(width, time)]);
}

export const timeDateScreen = defineScreen({
  letter: 'T',
  name: 'TimeDate',
  help: 'date, time and uptime',
  activeByDefault: true,
  seconds: 1,
  keys: FORMAT_KEYS,
  open({ machine, clock, host, time: formatter }, { TimeFormat, DateFormat }) {
    const meter = new CpuMeter(machine, clock);
    const kernel = readKernelNames(machine);
    const title = [...kernel.map((name) => withHost(name, host)[0] ?? name), ...withHost('Time', host)];
    return [
      {
        title: 'Time',
        read() {
          const now = machine.date();
          const [date, time] = [formatter.format(DateFormat, now), formatter.format(TimeFormat, now)];
          const seconds = optional(() => readUptimeSeconds(machine));
          const use = optional(() => meter.total());
          return (display) => {
            const { width } = display;
            if (display.height < 3) return lowClock(display, withHost('Time', host), date, time);
            const uptime = seconds === undefined ? ['unknown'] : uptimeWordings(seconds);
            const idle = use ? [`${time} ${formatPercent(1 - use.busy).padStart(4)} idle`] : [];
            const rows = [`Up ${fitting(width - 3, uptime)}`, date, fitting(width, [...idle, time])];
            const lines = rows.slice(-bodyRows(display)).map((text) => centred(width, text));
            return pages(display, title, lines);
          };
        },
      },
    ];
  },
});

export const oldTimeScreen = defineScreen({
  letter: 'O',
  name: 'OldTime',
  help: 'date and time',
  seconds: 1,
  keys: {
    ...FORMAT_KEYS,
    ShowTitle: { type: 'boolean', default: true, help: 'Keep the title on a display of two rows.' },
  },
  open: ({ machine, host, time: formatter }, { TimeFormat, DateFormat, ShowTitle }) => [
    {
      title: 'Time',
      read() {
        const now = machine.date();
        const [date, time] = [formatter.format(DateFormat, now), formatter.format(TimeFormat, now)];
        return (display) => {
          const { width } = display;
          if (display.height < 3)
            return lowClock(display, ShowTitle ? withHost('Time', host) : undefined, date, time);
          const lines = [...(host === '' ? [] : [host]), date, time]
            .slice(-bodyRows(display))
            .map((text) => centred(width, text));
          return pages(display, ['Date & time', 'Time'], lines);
        };
      },
    },
  ],
});

export const uptimeScreen = defineScreen({
  letter: 'U',
  name: 'Uptime',
  help: 'uptime, load averages and kernel',
  seconds: 1,
  keys: {},
  open({ machine, host }) {
    const kernel = readKernelNames(machine);
    return [
      {
        title: 'Uptime',
        read() {
          const uptime = uptimeWordings(readUptimeSeconds(machine));
          const load = optional(() => readLoad(machine).map((average) => average.toFixed(2)))?.join(' ');
          return (display) => {
            const rows = [uptime, load ? [`Load ${load}`, load] : ['Load unknown'], kernel];
            const lines = rows
              .slice(0, Math.max(1, display.height - 1))
              .map((wordings) => centred(display.width, fitting(display.width, wordings)));
            return titledPages(display, withHost('Uptime', host), lines);
          };
        },
      },
    ];
  },
});
