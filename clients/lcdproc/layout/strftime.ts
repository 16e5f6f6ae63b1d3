import { DAY_MS, type TimeZone, type ZoneOffset, wallClock } from '../../../shared/time-zone/zone.ts';
import { twoDigits } from './figures.ts';

const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);

/** Conversions that stand for others, as in the C locale. */
const COMPOSITES: Readonly<Record<string, string>> = {
  c: '%a %b %e %H:%M:%S %Y',
  D: '%m/%d/%y',
  F: '%Y-%m-%d',
  h: '%b',
  r: '%I:%M:%S %p',
  R: '%H:%M',
  T: '%H:%M:%S',
  x: '%m/%d/%y',
  X: '%H:%M:%S',
};

const DATE = { year: 'numeric', month: '2-digit', day: '2-digit' } as const;
const TIME = { hour: '2-digit', minute: '2-digit', second: '2-digit' } as const;
/** Conversions that another locale words in its own way. */
const LOCALISED: Readonly<Record<string, Intl.DateTimeFormatOptions>> = {
  a: { weekday: 'short' },
  A: { weekday: 'long' },
  b: { month: 'short' },
  B: { month: 'long' },
  c: { weekday: 'short', ...DATE, month: 'short', ...TIME },
  x: DATE,
  X: TIME,
};

/** A moment in a zone. The UTC fields of `date` are what the zone's clocks show. */
interface LocalTime {
  readonly moment: number;
  readonly date: Date;
  readonly offset: ZoneOffset;
}

type Conversion<T> = (date: Date, time: LocalTime) => T;

function dayOfYear(date: Date): number {
  const year = date.getUTCFullYear();
  return (Date.UTC(year, date.getUTCMonth(), date.getUTCDate()) - Date.UTC(year, 0, 1)) / DAY_MS;
}

const daysSinceMonday = (date: Date): number => (date.getUTCDay() + 6) % 7;
const hourOfTwelve = (date: Date): number => date.getUTCHours() % 12 || 12;

/** An ISO week belongs to the year that its Thursday is in. */
function thursdayOf(date: Date): Date {
  return new Date(date.getTime() + (3 - daysSinceMonday(date)) * DAY_MS);
}

function formatOffset({ seconds, abbreviation }: ZoneOffset): string {
  const minutes = Math.abs(seconds) / 60;
  // The zone `-00` marks a place where nobody keeps time.
  const sign = seconds < 0 || abbreviation === '-00' ? '-' : '+';
  return sign + twoDigits(minutes / 60) + twoDigits(minutes % 60);
}

const NUMBERS: Readonly<Record<string, readonly [value: Conversion<number>, width: number, pad?: ' ']>> = {
  C: [(date) => date.getUTCFullYear() / 100, 2],
  d: [(date) => date.getUTCDate(), 2],
  e: [(date) => date.getUTCDate(), 2, ' '],
  g: [(date) => thursdayOf(date).getUTCFullYear() % 100, 2],
  G: [(date) => thursdayOf(date).getUTCFullYear(), 1],
  H: [(date) => date.getUTCHours(), 2],
  I: [hourOfTwelve, 2],
  j: [(date) => dayOfYear(date) + 1, 3],
  k: [(date) => date.getUTCHours(), 2, ' '],
  l: [hourOfTwelve, 2, ' '],
  m: [(date) => date.getUTCMonth() + 1, 2],
  M: [(date) => date.getUTCMinutes(), 2],
  s: [(_, { moment }) => moment / 1000, 1],
  S: [(date) => date.getUTCSeconds(), 2],
  u: [(date) => daysSinceMonday(date) + 1, 1],
  U: [(date) => (dayOfYear(date) + 7 - date.getUTCDay()) / 7, 2],
  V: [(date) => dayOfYear(thursdayOf(date)) / 7 + 1, 2],
  w: [(date) => date.getUTCDay(), 1],
  W: [(date) => (dayOfYear(date) + 7 - daysSinceMonday(date)) / 7, 2],
  y: [(date) => date.getUTCFullYear() % 100, 2],
  Y: [(date) => date.getUTCFullYear(), 1],
};

const WORDS: Readonly<Record<string, Conversion<string | undefined>>> = {
  a: (date) => DAYS[date.getUTCDay()]?.slice(0, 3),
  A: (date) => DAYS[date.getUTCDay()],
  b: (date) => MONTHS[date.getUTCMonth()]?.slice(0, 3),
  B: (date) => MONTHS[date.getUTCMonth()],
  n: () => ' ',
  p: (date) => (date.getUTCHours() < 12 ? 'AM' : 'PM'),
  P: (date) => (date.getUTCHours() < 12 ? 'am' : 'pm'),
  t: () => ' ',
  z: (_, { offset }) => formatOffset(offset),
  Z: (_, { offset }) => offset.abbreviation,
  '%': () => '%',
};

const PADS: Readonly<Record<string, string>> = { '-': '', _: ' ', 0: '0' };

/** The locale for times, as a language tag. None for C, for which Intl and its tables stay unloaded. */
export function timeLocale({ LC_ALL, LC_TIME, LANG }: NodeJS.ProcessEnv): string | undefined {
  const name = [LC_ALL, LC_TIME, LANG].find(Boolean) ?? '';
  return /^[a-z]{2,3}(_[A-Z]{2})?(?=$|[.@])/.exec(name)?.[0].replace('_', '-');
}

/** Formats local times as strftime(3) does, with GNU's flags `-`, `_`, `0` and `^` and a field width. */
export class TimeFormatter {
  private readonly formats = new Map<string, Intl.DateTimeFormat>();

  constructor(
    private readonly locale: string | undefined,
    private readonly currentZone: () => TimeZone,
  ) {}

  format(pattern: string, now: Date): string {
    const [zone, moment] = [this.currentZone(), now.getTime()];
    return this.expand(pattern, { moment, date: wallClock(zone, moment), offset: zone(moment) });
  }

  private expand(pattern: string, time: LocalTime): string {
    return pattern.replace(
      /%([-_0^]*)(\d{0,2})[EO]?(.)/g,
      (whole, flags: string, width: string, letter: string) => {
        const pad = PADS[flags.replaceAll('^', '').slice(-1)];
        const [value, usualWidth = 0, usualPad = '0'] = NUMBERS[letter] ?? [];
        const text = value
          ? String(Math.floor(value(time.date, time))).padStart(
              Math.max(usualWidth, Number(width)),
              pad ?? usualPad,
            )
          : this.word(letter, time)?.padStart(Number(width));
        return (flags.includes('^') ? text?.toUpperCase() : text) ?? whole;
      },
    );
  }

  private word(letter: string, time: LocalTime): string | undefined {
    // English names are those of the C locale.
    const isEnglishName = letter in WORDS && this.locale?.startsWith('en') === true;
    const options = this.locale === undefined || isEnglishName ? undefined : LOCALISED[letter];
    // Intl has a narrow blank before AM, and marks of direction, which no display has.
    if (options)
      return this.intl(letter, options)
        .format(time.date)
        .replace(/\s/g, ' ')
        .replace(/\p{Cf}/gu, '');
    const composite = COMPOSITES[letter];
    return composite === undefined ? WORDS[letter]?.(time.date, time) : this.expand(composite, time);
  }

  private intl(letter: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
    const format =
      this.formats.get(letter) ??
      new Intl.DateTimeFormat(this.locale ?? 'en', {
        ...options,
        timeZone: 'UTC',
        calendar: 'gregory',
        numberingSystem: 'latn',
      });
    this.formats.set(letter, format);
    return format;
  }
}
