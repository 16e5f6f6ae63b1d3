import { Writable } from 'node:stream';
import { expect, test } from '@jest/globals';
import { FakeClock } from '../../drivers/testing/fake-clock.ts';
import { rateLimited } from '../../shared/log/rate-limit.ts';
import { Log } from '../../shared/log/log.ts';

test('a line has its level, and no control characters', () => {
  let written = '';
  const log = new Log('X', new Writable({ write: (chunk, _, done) => ((written += chunk), done()) }));
  log.report('warning', 'a\x1b[2J\nb');
  log.report('notice', 'below the level');
  expect(written).toBe('X: warning: a\\x1b[2J\\x0ab\n');
});

test('a blocked log does not grow without end', () => {
  const blocked = new Writable({ write() {} });
  const log = new Log('X', blocked);
  for (let line = 0; line < 2000; line++) log.report('error', 'x'.repeat(5000));
  expect(blocked.writableLength).toBeLessThan(300_000);
});

test('a limited log says where it stops, and starts again after a minute', () => {
  const clock = new FakeClock();
  const lines: string[] = [];
  const report = rateLimited((_, message) => lines.push(message), clock, 2);
  for (const message of 'abcd') report('warning', message);
  clock.advance(60_000);
  report('warning', 'e');
  expect(lines).toEqual(['a', 'b (more such lines are left out for a minute)', 'e']);
});
