import type { Display, WidgetSpec } from '../../library/index.ts';
import { centred } from '../layout/line.ts';
import { type StatsPage, lineWidgets } from '../layout/page.ts';
import { fitting } from '../layout/text.ts';
import { defineScreen } from './kind.ts';

const COLON = 10;
const DIGIT_WIDTH = 3;
const WITH_SECONDS_WIDTH = 6 * DIGIT_WIDTH + 2;
const MINUTES_WIDTH = 4 * DIGIT_WIDTH + 1;

function smallClock(display: Display, text: string): StatsPage {
  return lineWidgets(display, Math.ceil(display.height / 2), [centred(display.width, text)]);
}

/** `time` is HH:MM:SS. The seconds are small where six big digits do not fit. */
function bigClock(display: Display, time: string): StatsPage {
  const { width, height } = display;
  const [minutes, seconds] = [time.slice(0, 5), time.slice(6)];
  if (height < 2 || width < MINUTES_WIDTH) return smallClock(display, fitting(width, [time, minutes]));

  const allBig = width >= WITH_SECONDS_WIDTH;
  const smallSeconds = !allBig && width >= MINUTES_WIDTH + 3;
  const used = allBig ? WITH_SECONDS_WIDTH : MINUTES_WIDTH + (smallSeconds ? 3 : 0);
  const widgets: WidgetSpec[] = [];
  let x = Math.floor((width - used) / 2) + 1;
  for (const character of allBig ? time : minutes) {
    widgets.push({ type: 'num', x, digit: character === ':' ? COLON : Number(character) });
    x += character === ':' ? 1 : DIGIT_WIDTH;
  }
  if (smallSeconds) widgets.push({ type: 'string', x: x + 1, y: Math.floor(height / 2) + 1, text: seconds });
  return widgets;
}

export const bigClockScreen = defineScreen({
  letter: 'K',
  name: 'BigClock',
  help: 'the time in big digits',
  seconds: 1,
  keys: {},
  open: ({ machine, time }) => [
    {
      title: 'Clock',
      read() {
        const now = time.format('%H:%M:%S', machine.date());
        return (display) => [bigClock(display, now)];
      },
    },
  ],
});

export const miniClockScreen = defineScreen({
  letter: 'N',
  name: 'MiniClock',
  help: 'the time alone',
  seconds: 1,
  keys: { TimeFormat: { type: 'string', default: '%H:%M', help: 'As in strftime(3).' } },
  open: ({ machine, time }, { TimeFormat }) => [
    {
      title: 'Clock',
      read() {
        const now = time.format(TimeFormat, machine.date());
        return (display) => [smallClock(display, now)];
      },
    },
  ],
});
