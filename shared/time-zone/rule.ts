import { modulo } from '../numbers.ts';
import { DAY_MS, type TimeZone } from './zone.ts';

const NAME = '([A-Za-z]{3,}|<[A-Za-z\\d+-]{3,}>)';
const TIME = '([+-]?\\d{1,3}(?::\\d{1,2}){0,2})';
const CHANGE = `(J?\\d{1,3}|M\\d{1,2}\\.[1-5]\\.[0-6])(?:/${TIME})?`;
const RULE = new RegExp(`^${NAME}(?:${TIME}(?:${NAME}${TIME}?(?:,${CHANGE}(?:,${CHANGE})?)?)?)?`);

function secondsOf(time: string): number {
  const [hours = 0, minutes = 0, seconds = 0] = time.split(':').map((part) => Math.abs(Number(part)));
  return (time.startsWith('-') ? -1 : 1) * (hours * 3600 + minutes * 60 + seconds);
}

/** The midnight that starts a day such as `M3.5.0`, `J60` or `59`, as if it were in UTC. */
function midnightOf(year: number, day: string): number {
  if (day.startsWith('J')) {
    // These days are numbered as in a year without 29 February.
    const date = new Date(Date.UTC(2001, 0, Number(day.slice(1))));
    return Date.UTC(year, date.getUTCMonth(), date.getUTCDate());
  }
  if (!day.startsWith('M')) return Date.UTC(year, 0, 1 + Number(day));
  const [month = 1, week = 1, weekday = 0] = day.slice(1).split('.').map(Number);
  const first = new Date(Date.UTC(year, month - 1, 1));
  const midnight = first.getTime() + (modulo(weekday - first.getUTCDay(), 7) + (week - 1) * 7) * DAY_MS;
  // Week 5 is the last, also in a month that has four.
  return midnight < Date.UTC(year, month, 1) ? midnight : midnight - 7 * DAY_MS;
}

/**
 * Reads a rule such as `CET-1CEST,M3.5.0,M10.5.0/3`; see tzset(3). As in the C library, what cannot be read
 * is UTC under the name that it starts with, and summer time without dates has those of the USA.
 */
export function parseZoneRule(text: string): TimeZone {
  const [, name = '', west = '0', summerName, summerWest, ...changes] = RULE.exec(text) ?? [];
  const [startDay = 'M3.2.0', startTime = '2', endDay = 'M11.1.0', endTime = '2'] = changes;
  const bare = (quoted: string): string => quoted.replace(/[<>]/g, '');
  const standard = { seconds: 0 - secondsOf(west), abbreviation: bare(name) };
  if (summerName === undefined) return () => standard;
  const summer = {
    seconds: summerWest === undefined ? standard.seconds + 3600 : 0 - secondsOf(summerWest),
    abbreviation: bare(summerName),
  };
  return (moment) => {
    const year = new Date(moment).getUTCFullYear();
    const start = midnightOf(year, startDay) + (secondsOf(startTime) - standard.seconds) * 1000;
    const end = midnightOf(year, endDay) + (secondsOf(endTime) - summer.seconds) * 1000;
    // In the south, summer spans New Year.
    const isSummer = start > end ? moment < end || moment >= start : moment >= start && moment < end;
    return isSummer ? summer : standard;
  };
}
