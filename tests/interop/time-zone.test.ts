// Our clocks against date(1), which uses the C library.
import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test } from '@jest/globals';
import { TimeFormatter } from '../../clients/lcdproc/layout/strftime.ts';
import { followSystemZone } from '../../shared/time-zone/system-zone.ts';
import { DAY_MS, type TimeZone } from '../../shared/time-zone/zone.ts';
import { startServer } from '../support/running-server.ts';
import { ROOT, Sandbox, required } from '../support/sandbox.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const ZONES = '/usr/share/zoneinfo';
const PATTERN = '%F %T %z %Z';

/** A moment in each month of the years, and the seconds on both sides of each change between them. */
function moments(zone: TimeZone, years: number[]) {
  const offset = (second: number) => zone(second * 1000).seconds;
  const step = (30 * DAY_MS) / 1000;
  return years.flatMap((year) =>
    Array.from({ length: 12 }, (_, month) => Date.UTC(year, 0, 3, 7) / 1000 + month * step).flatMap(
      (start) => {
        let [before, after] = [start, start + step];
        if (offset(before) === offset(after)) return [start];
        while (after - before > 1) {
          const middle = Math.floor((before + after) / 2);
          if (offset(middle) === offset(start)) before = middle;
          else after = middle;
        }
        return [start, before, after];
      },
    ),
  );
}

function disagreements(env: Record<string, string>, years: number[]) {
  const zone = followSystemZone(env)();
  const seconds = moments(zone, years);
  const theirs = execFileSync('date', ['-f', '-', `+${PATTERN}`], {
    input: seconds.map((second) => `@${second}\n`).join(''),
    encoding: 'utf8',
    env: { PATH: process.env.PATH, ...env },
  }).split('\n');
  const formatter = new TimeFormatter(undefined, () => zone);
  return seconds
    .map((second, index) => [env.TZ, formatter.format(PATTERN, new Date(second * 1000)), theirs[index]])
    .filter(([, ours, expected]) => ours !== expected);
}

test('every zone of tzdata, in the past, now, and after its table ends', () => {
  const source = readFileSync(required(`${ZONES}/tzdata.zi`), 'utf8');
  const names = [...source.matchAll(/^(?:Z|L \S+) (\S+)/gm)].map(([, name]) => name!);
  expect(names.length).toBeGreaterThan(500);
  expect(names.flatMap((TZ) => disagreements({ TZ }, [1975, 2027, 2050]))).toEqual([]);
});

test.each([
  '',
  ':',
  ':Asia/Kolkata',
  `${ZONES}/Europe/Dublin`,
  `:${ZONES}/Australia/Lord_Howe`,
  'right/Europe/Berlin',
  'UTC0',
  'GMT+3',
  'IST-5:30',
  ':JST-9',
  'LMT-0:19:32',
  '<+0545>-5:45',
  'CET-1CEST,M3.5.0,M10.5.0/3',
  'NZST-12NZDT,M9.5.0,M4.1.0/3',
  '<-02>2<-01>,M3.5.0/-1,M10.5.0/0',
  'IST-2IDT,M3.4.4/26,M10.5.0',
  'IST-1GMT0,M10.5.0,M3.5.0/1',
  'AAA3BBB1:30,J60/1:30:15,J300',
  'AAA3BBB,59,299/0',
  'Europe/Nowhere',
  'Europe',
  'X',
  '/dev/null',
])('TZ=%j', (TZ) => {
  expect(disagreements({ TZ }, [2024, 2027])).toEqual([]);
});

test('TZDIR, summer time without dates, and a zone file in the slim form', () => {
  const TZDIR = sandbox.path('zones');
  const source = 'R E 1996 ma - Mar lastSu 1u 1 S\nR E 1996 ma - O lastSu 1u 0 -\nZ Home 1 E CE%sT\n';
  execFileSync(required('/usr/sbin/zic'), ['-b', 'slim', '-d', TZDIR, sandbox.write('home.zi', source)]);
  expect(followSystemZone({ TZ: 'Home', TZDIR })()(Date.UTC(2027, 6)).abbreviation).toBe('CEST');
  expect(['Home', 'AAA5BBB'].flatMap((TZ) => disagreements({ TZ, TZDIR }, [1990, 2027]))).toEqual([]);
});

test('the client follows a file that is mounted over /etc/localtime, and a change to it', async () => {
  const server = await startServer(sandbox);
  const zoneFile = sandbox.write('localtime', readFileSync(`${ZONES}/Asia/Kolkata`));
  const config = sandbox.write('lcdproc.conf', '[MiniClock]\nTimeFormat="%Z %z"');
  const client = [process.execPath, join(ROOT, 'dist/clients/lcdproc.js'), '-f', '-c', config];
  const screens = ['N', '!C', '!M', '!L', '!T', '!A'];
  const script = 'mount --bind "$0" /etc/localtime; unset TZ; exec "$@"';
  const address = ['-s127.0.0.1', `-p${server.port}`];
  sandbox.spawn('unshare', ['--mount', 'sh', '-ec', script, zoneFile, ...client, ...address, ...screens]);
  await server.shows('IST +0530');
  copyFileSync(`${ZONES}/Asia/Tokyo`, zoneFile);
  await server.shows('JST +0900');
});
