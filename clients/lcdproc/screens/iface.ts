import type { Display } from '../../library/index.ts';
import { formatCount } from '../layout/figures.ts';
import { withDistinctLabels } from '../layout/labels.ts';
import { labelled } from '../layout/line.ts';
import { type StatsPage, barePages, isTall, notice, pages } from '../layout/page.ts';
import { CounterHistory, increase } from '../sources/counters.ts';
import {
  type ByDirection,
  type TrafficCounters,
  interfacesInUse,
  isDown,
  readTraffic,
} from '../sources/network.ts';
import { type StatsScreen, defineScreen } from './kind.ts';

const UNITS = {
  byte: { counter: 'bytes', factor: 1, symbol: 'B/s', name: 'bytes/s' },
  bit: { counter: 'bytes', factor: 8, symbol: 'b/s', name: 'bits/s' },
  packet: { counter: 'packets', factor: 1, symbol: 'p/s', name: 'packets/s' },
} as const;

interface InterfaceRow {
  readonly label: string;
  /** A figure is undefined until there are two readings to compare. */
  readonly flow: ByDirection<number | undefined> | 'down' | 'not found';
}

interface InterfaceTable {
  readonly title: string;
  readonly unit: { readonly symbol: string; readonly name: string };
  readonly links: readonly InterfaceRow[];
}

function linkPages(display: Display, { title, unit, links }: InterfaceTable): StatsPage[] {
  const { width } = display;
  const figure = (value: number | undefined, symbol = unit.symbol): string =>
    (value === undefined ? '-' : formatCount(value) + symbol).padStart(4 + symbol.length);
  const marked = (arrow: string, value: number | undefined): string =>
    (arrow + figure(value, '').trim()).padStart(5);
  const total = ({ received, sent }: ByDirection<number | undefined>): number | undefined =>
    received === undefined || sent === undefined ? undefined : received + sent;

  /** What stands beside the label, on one row or on two. */
  const figures = ({ flow }: InterfaceRow): string[] => {
    if (typeof flow === 'string') return display.height === 2 ? ['', flow] : [flow];
    const both = [`Rx ${figure(flow.received)}`, `Tx ${figure(flow.sent)}`];
    if (display.height === 2) return both;
    return [width >= 32 ? both.join('  ') : `${marked('v', flow.received)} ${marked('^', flow.sent)}`];
  };
  const blocks = withDistinctLabels(links, (link) => ({
    wordings: [link.label],
    room: width - (figures(link)[0]?.length ?? 0) - 1,
  })).map((link) => figures(link).map((text, row) => labelled(width, row === 0 ? link.label : '', text)));

  const [first] = links;
  if (!first) return notice(display, title, 'no interfaces');
  if (display.height === 2) return barePages(display, blocks);
  if (links.length > 1 || display.height < 4 || !isTall(display) || typeof first.flow === 'string') {
    return pages(display, [`${title} (${unit.name})`, `${title} ${unit.symbol}`, title], blocks);
  }
  return pages(
    display,
    [`${title}: ${first.label}`, title],
    [
      labelled(width, 'Received', figure(first.flow.received)),
      labelled(width, 'Sent', figure(first.flow.sent)),
      labelled(width, 'Total', figure(total(first.flow))),
    ],
  );
}

export const ifaceScreen = defineScreen({
  letter: 'I',
  name: 'Iface',
  help: 'network traffic',
  seconds: 1,
  keys: {
    'Interface*': {
      type: 'string',
      suffix: /^\d+$/,
      help: 'An interface to show. Without any: those in use.',
    },
    'Alias*': { type: 'string', suffix: /^\d+$/, help: 'What to call the interface of that number.' },
    Unit: {
      type: 'choice',
      values: ['byte', 'bit', 'packet'],
      aliases: { bytes: 'byte', bits: 'bit', packets: 'packet' },
      default: 'byte',
      help: 'What speeds are counted in.',
    },
    Transfer: { type: 'boolean', default: false, help: 'Add a screen with the bytes moved so far.' },
  },
  open({ machine, clock }, config) {
    const chosen = [...config['Interface*']]
      .filter(([, name]) => name !== '')
      .sort(([a], [b]) => Number(a) - Number(b))
      .map(([number, name]) => ({ name, label: config['Alias*'].get(number) ?? name }));
    const links = (
      all: ReadonlyMap<string, TrafficCounters>,
      flowOf: (name: string, traffic: TrafficCounters) => InterfaceRow['flow'],
    ): InterfaceRow[] => {
      const found = (): string[] => interfacesInUse(machine, [...all.keys()]);
      return (chosen.length > 0 ? chosen : found().map((name) => ({ name, label: name }))).map(
        ({ name, label }) => {
          const traffic = all.get(name);
          return { label, flow: traffic ? flowOf(name, traffic) : 'not found' };
        },
      );
    };

    const unit = UNITS[config.Unit];
    const readings = new CounterHistory<ReadonlyMap<string, TrafficCounters>>(clock);
    const speeds: StatsScreen = {
      title: 'Net',
      read() {
        const all = readTraffic(machine);
        const { before, seconds = 1 } = readings.add(all) ?? {};
        const table = links(all, (name, traffic) => {
          const speed = (way: keyof ByDirection<bigint>): number | undefined => {
            const earlier = before?.get(name)?.[unit.counter][way];
            const step = earlier === undefined ? undefined : increase(earlier, traffic[unit.counter][way]);
            return step === undefined ? undefined : (step * unit.factor) / seconds;
          };
          return isDown(machine, name) ? 'down' : { received: speed('received'), sent: speed('sent') };
        });
        return (display) => linkPages(display, { title: 'Net', unit, links: table });
      },
    };
    const totals: StatsScreen = {
      title: 'Transfer',
      read() {
        const table = links(readTraffic(machine), (_, { bytes }) => ({
          received: Number(bytes.received),
          sent: Number(bytes.sent),
        }));
        const bytes = { symbol: 'B', name: 'bytes' };
        return (display) => linkPages(display, { title: 'Transfer', unit: bytes, links: table });
      },
    };
    return config.Transfer ? [speeds, totals] : [speeds];
  },
});
