import type { Display } from '../../library/index.ts';
import { formatPercent, formatWait } from '../layout/figures.ts';
import { gauge, labelled, plain } from '../layout/line.ts';
import { type StatsPage, bodyRows, notice, pages, withHost } from '../layout/page.ts';
import { type PowerState, readPower } from '../sources/power.ts';
import { defineScreen } from './kind.ts';

function batteryPages(display: Display, host: string, { battery, onMains }: PowerState): StatsPage[] {
  if (!battery) return notice(display, 'Battery', 'no battery');
  const { width } = display;
  const { charge, state, secondsLeft } = battery;
  const label = bodyRows(display) === display.height ? 'Bat ' : '';
  const mains = onMains === undefined ? 'unknown' : onMains ? 'on' : 'off';
  const wait = secondsLeft === undefined ? '' : formatWait(secondsLeft);
  const lines = [
    charge === undefined
      ? labelled(width, 'Charge', 'unknown')
      : gauge(width, label, charge, formatPercent(charge).padStart(4)),
    wait ? labelled(width, state, width >= 24 ? `${wait} left` : wait) : plain(state),
  ];
  if (bodyRows(display) > 2) lines.push(labelled(width, 'AC power', mains));
  return pages(display, withHost('Battery', host), lines);
}

export const batteryScreen = defineScreen({
  letter: 'B',
  name: 'Battery',
  help: 'charge and time left',
  seconds: 5,
  keys: {},
  open: ({ machine, host }) => [
    {
      title: 'Battery',
      async read() {
        const power = await readPower(machine);
        return (display) => batteryPages(display, host, power);
      },
    },
  ],
});
