import { twoDigits } from './figures.ts';

const DAY_MS = 86_400_000;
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

function dayOfYear(date: Date): number {
  const year = date.getFullYear();
  return (Date.UTC(year, date.getMonth(), date.getDate()) - Date.UTC(year, 0, 1)) / DAY_MS;
}

const daysSinceMonday = (date: Date): number => (date.getDay() + 6) % 7;
const hourOfTwelve = (date: Date): number => date.getHours() % 12 || 12;

/** An ISO week belongs to the year that its Thursday is in. */
function thursdayOf(date: Date): Date {
  return new Date(date.getFullYear(), date.getMonth(), date.getDate() - daysSinceMonday(date) + 3, 12);
}

function zoneOffset(date: Date): string {
  const minutes = Math.abs(date.getTimezoneOffset());
  return (date.getTimezoneOffset() > 0 ? '-' : '+') + twoDigits(minutes / 60) + twoDigits(minutes % 60);
}

const NUMBERS: Readonly<Record<string, readonly [value: (date: Date) => number, width: number, pad?: ' ']>> =
  {
    C: [(date) => date.getFullYear() / 100, 2],
    d: [(date) => date.getDate(), 2],
    e: [(date) => date.getDate(), 2, ' '],
    g: [(date) => thursdayOf(date).getFullYear() % 100, 2],
    G: [(date) => thursdayOf(date).getFullYear(), 1],
    H: [(date) => date.getHours(), 2],
    I: [hourOfTwelve, 2],
    j: [(date) => dayOfYear(date) + 1, 3],
    k: [(date) => date.getHours(), 2, ' '],
    l: [hourOfTwelve, 2, ' '],
    m: [(date) => date.getMonth() + 1, 2],
    M: [(date) => date.getMinutes(), 2],
    s: [(date) => date.getTime() / 1000, 1],
    S: [(date) => date.getSeconds(), 2],
    u: [(date) => daysSinceMonday(date) + 1, 1],
    U: [(date) => (dayOfYear(date) + 7 - date.getDay()) / 7, 2],
    V: [(date) => dayOfYear(thursdayOf(date)) / 7 + 1, 2],
    w: [(date) => date.getDay(), 1],
    W: [(date) => (dayOfYear(date) + 7 - daysSinceMonday(date)) / 7, 2],
    y: [(date) => date.getFullYear() % 100, 2],
    Y: [(date) => date.getFullYear(), 1],
  };

const WORDS: Readonly<Record<string, (date: Date) => string | undefined>> = {
  a: (date) => DAYS[date.getDay()]?.slice(0, 3),
  A: (date) => DAYS[date.getDay()],
  b: (date) => MONTHS[date.getMonth()]?.slice(0, 3),
  B: (date) => MONTHS[date.getMonth()],
  n: () => ' ',
  p: (date) => (date.getHours() < 12 ? 'AM' : 'PM'),
  P: (date) => (date.getHours() < 12 ? 'am' : 'pm'),
  t: () => ' ',
  z: zoneOffset,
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

  constructor(private readonly locale: string | undefined) {}

  format(pattern: string, date: Date): string {
    return pattern.replace(
      /%([-_0^]*)(\d{0,2})[EO]?(.)/g,
      (whole, flags: string, width: string, letter: string) => {
        const pad = PADS[flags.replaceAll('^', '').slice(-1)];
        const [value, usualWidth = 0, usualPad = '0'] = NUMBERS[letter] ?? [];
        const text = value
          ? String(Math.floor(value(date))).padStart(Math.max(usualWidth, Number(width)), pad ?? usualPad)
          : this.word(letter, date)?.padStart(Number(width));
        return (flags.includes('^') ? text?.toUpperCase() : text) ?? whole;
      },
    );
  }

  private word(letter: string, date: Date): string | undefined {
    if (letter === 'Z') {
      const parts = this.intl(letter, { timeZoneName: 'short' }).formatToParts(date);
      return parts.find(({ type }) => type === 'timeZoneName')?.value;
    }
    // English names are those of the C locale.
    const isEnglishName = letter in WORDS && this.locale?.startsWith('en') === true;
    const options = this.locale === undefined || isEnglishName ? undefined : LOCALISED[letter];
    // Intl has a narrow blank before AM, and marks of direction, which no display has.
    if (options)
      return this.intl(letter, options)
        .format(date)
        .replace(/\s/g, ' ')
        .replace(/\p{Cf}/gu, '');
    const composite = COMPOSITES[letter];
    return composite === undefined ? WORDS[letter]?.(date) : this.format(composite, date);
  }

  private intl(letter: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
    const format =
      this.formats.get(letter) ??
      new Intl.DateTimeFormat(this.locale ?? 'en', {
        ...options,
        calendar: 'gregory',
        numberingSystem: 'latn',
      });
    this.formats.set(letter, format);
    return format;
  }
}
