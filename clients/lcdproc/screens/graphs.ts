import type { Display, WidgetSpec } from '../../library/index.ts';
import { formatCount, formatPercent } from '../layout/figures.ts';
import { plain } from '../layout/line.ts';
import {
  type StatsPage,
  bodyRows,
  columnWidgets,
  isTall,
  lineWidgets,
  titleWidget,
  withHost,
} from '../layout/page.ts';
import { CpuMeter } from '../sources/cpu.ts';
import { readLoad } from '../sources/system.ts';
import { type BacklightMode, defineScreen } from './kind.ts';

// The widest display that the server takes.
const HISTORY_LENGTH = 256;
const CAPTION_WIDTH = 4;
const NARROWEST_GRAPH = 10;

interface Graph {
  /** For a tall display. */
  readonly title: readonly string[];
  /** For a low one, where they stand to the left of the bars, in four cells. */
  readonly name: string;
  readonly figure: string;
  /** The newest last. */
  readonly history: readonly number[];
  /** Without it, the values are shares. With it, the scale follows them and is written at the right. */
  readonly scaled?: boolean;
}

function remember(history: number[], value: number): void {
  if (history.push(value) > HISTORY_LENGTH) history.shift();
}

function graphPage(display: Display, { title, name, figure, history, scaled }: Graph): StatsPage {
  const { width, height } = display;
  if (width < NARROWEST_GRAPH) return lineWidgets(display, 1, [plain(figure)]);
  const rows = bodyRows(display);
  const text = (x: number, y: number, words: string): WidgetSpec => ({ type: 'string', x, y, text: words });
  const left = isTall(display) ? 1 : CAPTION_WIDTH + 2;
  const heading = isTall(display)
    ? [titleWidget(display, title)]
    : [...(height > 1 ? [text(1, 1, name)] : []), text(1, Math.min(2, height), figure)];

  const room = Math.max(1, width - left + 1);
  const top = scaled ? Math.max(1, Math.ceil(Math.max(...history.slice(-room)))) : 1;
  const mark = scaled ? formatCount(top) : '';
  const scale = scaled ? [text(width - mark.length + 1, height - rows + 1, mark)] : [];
  if (scaled && rows > 1) scale.push(text(width, height, '0'));

  const count = Math.max(0, room - mark.length);
  const shares = Array.from({ length: count }, (_, column) => (history.at(column - count) ?? 0) / top);
  return [...heading, ...scale, ...columnWidgets(display, left, rows, shares)];
}

export const cpuGraphScreen = defineScreen({
  letter: 'G',
  name: 'CPUGraph',
  help: 'a graph of the use of the processors',
  seconds: 1,
  keepsHistory: true,
  keys: {},
  open({ machine, clock, host }) {
    const meter = new CpuMeter(machine, clock);
    const history: number[] = [];
    return [
      {
        title: 'CPU graph',
        read() {
          const { busy } = meter.total();
          remember(history, busy);
          const figure = formatPercent(busy);
          const graph = { title: withHost(`CPU ${figure}`, host), name: 'CPU', figure, history };
          return (display) => [graphPage(display, graph)];
        },
      },
    ];
  },
});

export const loadScreen = defineScreen({
  letter: 'L',
  name: 'Load',
  help: 'a graph of the load average',
  activeByDefault: true,
  // The kernel works it out no more often.
  seconds: 5,
  keepsHistory: true,
  keys: {
    LowLoad: { type: 'number', min: 0, help: 'The backlight is off while the load is below this.' },
    HighLoad: { type: 'number', min: 0, help: 'The backlight blinks while the load is above this.' },
  },
  open({ machine, host, setBacklight }, { LowLoad = 0, HighLoad = Infinity }) {
    const history: number[] = [];
    let backlight: BacklightMode = 'on';
    const light = (state: BacklightMode): void => {
      if (state !== backlight) setBacklight((backlight = state));
    };
    return [
      {
        title: 'Load',
        read() {
          const averages = readLoad(machine);
          const [load] = averages;
          remember(history, load);
          light(load > HighLoad ? 'blink' : load < LowLoad ? 'off' : 'on');
          const figure =
            [2, 1].map((digits) => load.toFixed(digits)).find(({ length }) => length <= CAPTION_WIDTH) ??
            load.toFixed(0);
          const all = averages.map((average) => average.toFixed(2)).join(' ');
          const title = [...withHost(`Load ${all}`, host), ...withHost(`Load ${figure}`, host)];
          return (display) => [graphPage(display, { title, name: 'Load', figure, history, scaled: true })];
        },
        close: () => light('on'),
      },
    ];
  },
});
