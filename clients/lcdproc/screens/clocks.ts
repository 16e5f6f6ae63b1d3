import type { Display, WidgetSpec } from '../../library/index.ts';
import { centred } from '../layout/line.ts';
import { type StatsPage, lineWidgets } from '../layout/page.ts';
import { fitting } from '../layout/text.ts';
import { defineScreen } from './kind.ts';

const COLON = 10;
const DIGIT_WIDTH = 3;

interface ClockReading {
  /** Such as `09:05`. On a 12-hour clock a blank stands for the leading zero. */
  readonly minutes: string;
  /** Empty if they are not shown. */
  readonly seconds: string;
  /** `AM`, `PM`, or empty on a 24-hour clock. */
  readonly halfOfDay: string;
}

const bigWidth = (digits: string): number =>
  digits.length + digits.replaceAll(':', '').length * (DIGIT_WIDTH - 1);

function smallClock(display: Display, text: string): StatsPage {
  return lineWidgets(display, Math.ceil(display.height / 2), [centred(display.width, text)]);
}

/** The seconds are small where six big digits do not fit. */
function bigClock(display: Display, { minutes, seconds, halfOfDay }: ClockReading): StatsPage {
  const { width, height } = display;
  const whole = seconds === '' ? minutes : `${minutes}:${seconds}`;
  if (height < 2 || width < bigWidth(minutes)) {
    const wordings = [`${whole} ${halfOfDay}`, `${minutes} ${halfOfDay}`, minutes];
    return smallClock(
      display,
      fitting(
        width,
        wordings.map((text) => text.trim()),
      ),
    );
  }

  const sideWidth = 3;
  const allBig = width >= bigWidth(whole) + (halfOfDay === '' ? 0 : sideWidth);
  const digits = allBig ? whole : minutes;
  const hasSide = width >= bigWidth(digits) + sideWidth;
  const side = hasSide ? [halfOfDay, allBig ? '' : seconds] : [];
  const widgets: WidgetSpec[] = [];
  let x = Math.floor((width - bigWidth(digits) - (side.some(Boolean) ? sideWidth : 0)) / 2) + 1;
  for (const character of digits) {
    if (character !== ' ')
      widgets.push({ type: 'num', x, digit: character === ':' ? COLON : Number(character) });
    x += bigWidth(character);
  }
  side.forEach((text, row) => {
    if (text !== '') widgets.push({ type: 'string', x: x + 1, y: Math.floor(height / 2) + row, text });
  });
  return widgets;
}

export const bigClockScreen = defineScreen({
  letter: 'K',
  name: 'BigClock',
  help: 'the time in big digits',
  seconds: 1,
  keys: {
    showSecs: { type: 'boolean', default: true, help: 'Show the seconds.' },
    Hours: { type: 'integer', oneOf: [12, 24], default: 24, help: 'Use a 12-hour or a 24-hour clock.' },
  },
  open: ({ machine, time }, { showSecs, Hours }) => [
    {
      title: 'Clock',
      read() {
        const now = machine.date();
        const reading = {
          minutes: time.format(Hours === 12 ? '%l:%M' : '%H:%M', now),
          seconds: showSecs ? time.format('%S', now) : '',
          halfOfDay: Hours === 12 ? time.format('%p', now) : '',
        };
        return (display) => [bigClock(display, reading)];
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
