import { constants } from 'node:os';
import { describe, expect, test } from '@jest/globals';
import { describeEnding } from '../../../drivers/c-module/endings.ts';
import { expected_size, schema } from '../../../drivers/c-module/index.ts';
import { ModuleLog } from '../../../drivers/c-module/module-log.ts';
import { setupOf } from '../../../drivers/c-module/setup.ts';
import { FakeClock, createTestHost } from '../../../drivers/testing/index.ts';

const hostWith = (config: string) => createTestHost(schema, { name: 'vfd', filename: '/x/vfd.so', config });

test.each([
  ['Size=20x2', { width: 20, height: 2 }],
  ['Size=96x16', { width: 16, height: 2 }],
  ['Size=320x240', { width: 53, height: 30 }],
  ['Size=999x2', undefined],
  ['Size=large', undefined],
  ['', undefined],
])('the size of a missing device with %j', (config, size) => {
  expect(expected_size(hostWith(config).config)).toEqual(size);
});

test.each([
  [`signal ${constants.signals.SIGKILL} flush`, 'was ended by SIGKILL'],
  [`signal ${constants.signals.SIGABRT} hbar`, 'crashed in hbar (SIGABRT)'],
  [`signal ${constants.signals.SIGALRM} get_key`, 'blocked for 5 s in get_key'],
  ['signal 63 ', 'was ended by signal 63'],
  ['exit 0 ', 'exited with status 0'],
])('the ending %j', (ending, words) => {
  expect(describeEnding(ending)).toBe(words);
});

test('the setup has every value in order, and a mark for each section', () => {
  const { config, args } = setupOf(hostWith('Key=é\nKey=\n[Server]\nFrameInterval=250000'));
  expect(config.toString().split('\0').join('|')).toBe(
    'vfd|||vfd|Key|é|vfd|Key||server|||server|FrameInterval|250000|',
  );
  expect(args).toEqual(['/x/vfd.so', 'vfd', 'nobody', '0', '250', '0', '0', String(config.length)]);
});

describe("a module's reports", () => {
  function open() {
    const clock = new FakeClock();
    const host = createTestHost(schema, { name: 'vfd', clock });
    return { clock, host, reports: host.reports, log: new ModuleLog(host) };
  }

  test('are repeated only after ten minutes', () => {
    const { clock, reports, log } = open();
    log.started();
    for (let minute = 0; minute < 15; minute++) {
      log.add(2, 'vfd: cannot combine two modes');
      clock.advance(60_000);
    }
    expect(reports).toEqual(Array(2).fill('warning: cannot combine two modes'));
  });

  test('are not repeated by the next run, yet still explain its failure', () => {
    const { host, reports, log } = open();
    const [second, third] = [new ModuleLog(host), new ModuleLog(host)];
    for (const run of [log, second]) {
      run.started();
      run.add(1, 'no answer');
    }
    expect(reports).toEqual(['error: no answer']);
    third.add(1, 'no answer');
    expect(third.failed()).toBe('no answer');
  });

  test('that differ each time are cut short, across runs, but for those that were asked for', () => {
    const { clock, host, reports, log } = open();
    for (let run = 1; run <= 30; run++) {
      const next = new ModuleLog(host);
      next.started();
      next.add(1, `frame ${run} refused`);
    }
    log.started();
    log.add(4, 'a detail');
    clock.advance(60_000);
    log.add(1, 'frame 30 refused');
    expect(reports.slice(19)).toEqual([
      'error: frame 20 refused (more such lines are left out for a minute)',
      'info: a detail',
      'error: frame 30 refused',
    ]);
  });

  test('with a level out of range are kept', () => {
    const { reports, log } = open();
    log.add(-1, 'low');
    log.add(9, 'high');
    log.started();
    expect(reports).toEqual(['critical: low', 'debug: high']);
  });

  test('explain a failed init by its errors, or else by its warnings', () => {
    const [first, second] = [open().log, open().log];
    for (const log of [first, second]) log.add(2, 'odd speed');
    first.add(1, 'no device');
    expect([first.failed(), second.failed()]).toEqual(['no device', 'odd speed']);
  });
});
