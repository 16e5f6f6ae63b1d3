import { withDistinctLabels } from '../layout/labels.ts';
import { columnsIn, grid, labelled } from '../layout/line.ts';
import { bodyRows, notice, pages, withHost } from '../layout/page.ts';
import { widest } from '../layout/text.ts';
import { type Sensor, SensorReader } from '../sources/sensors.ts';
import { defineScreen } from './kind.ts';

function reading({ kind, value }: Sensor, unit: 'C' | 'F'): string {
  if (kind === 'fan') return value === 0 ? 'stopped' : `${value} rpm`;
  return `${Math.round(unit === 'F' ? value * 1.8 + 32 : value)}°${unit}`;
}

export const tempScreen = defineScreen({
  letter: 'E',
  name: 'Temp',
  help: 'temperatures and fans',
  seconds: 5,
  keys: {
    Unit: {
      type: 'choice',
      values: ['C', 'F'],
      aliases: { celsius: 'C', fahrenheit: 'F' },
      default: 'C',
      help: 'The scale of temperatures.',
    },
    Ignore: {
      type: 'string',
      list: true,
      help: 'The label of a sensor, or the name of a chip, to leave unread.',
    },
  },
  open({ machine, host }, { Unit, Ignore }) {
    const reader = new SensorReader(machine, Ignore);
    return [
      {
        title: 'Temp',
        async read() {
          const sensors = (await reader.read()).map((sensor) => ({
            ...sensor,
            figure: reading(sensor, Unit),
          }));
          return (display) => {
            if (sensors.length === 0) return notice(display, 'Temp', 'no sensors');
            // Temperatures are shorter than speeds, so more of them may share a row.
            const lines = (['temp', 'fan'] as const).flatMap((kind) => {
              const ofKind = sensors.filter((sensor) => sensor.kind === kind);
              const group = withDistinctLabels(ofKind, ({ label, figure }) => ({
                wordings: [label],
                room: display.width - figure.length - 1,
              }));
              const cellWidth = widest(group.map(({ label, figure }) => `${label} ${figure}`));
              const columns =
                sensors.length > bodyRows(display) ? columnsIn(display.width, cellWidth + 1) : 1;
              return grid(display.width, Math.min(columns, group.length), group, (width, { label, figure }) =>
                labelled(width, label, figure),
              );
            });
            return pages(display, [...withHost('Temperatures', host), ...withHost('Temp', host)], lines);
          };
        },
      },
    ];
  },
});
