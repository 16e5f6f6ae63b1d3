import { setImmediate as nextTurn } from 'node:timers/promises';
import { afterEach, expect, jest, test } from '@jest/globals';
import * as curses from '../../drivers/curses/index.ts';
import { checkDriverContract, createTestHost } from '../../drivers/testing/index.ts';
import * as text from '../../drivers/text.ts';
import { StandardStream } from '../../shared/daemon/standard-stream.ts';
import { showText } from '../support/character-screens.ts';
import { parseFrames } from '../support/running-server.ts';

afterEach(() => void jest.restoreAllMocks());

/** Takes the place of whoever reads standard output. */
function reader() {
  const state = { output: '', paused: false, resume: () => {} };
  jest.spyOn(StandardStream.prototype, 'write').mockImplementation(((chunk, done) => {
    state.output += chunk;
    if (state.paused) state.resume = done;
    else done();
  }) as never);
  return state;
}

const start = () => {
  const host = createTestHost(text.schema, { config: 'Size=4x2' });
  return { host, driver: text.init(host) };
};

test('it keeps the contract', async () => {
  const stdout = reader();
  await checkDriverContract(text, {
    rows: () => parseFrames(stdout.output).at(-1)!,
    bytesReceived: () => stdout.output.length,
  });
});

test('it prints the first frame, even a blank one, and then each that differs', async () => {
  const stdout = reader();
  const { driver } = start();
  for (const row of ['', '', 'é\x1b漢xy', 'é\x1b漢xz']) await showText(driver, row);
  expect(stdout.output).toBe('+----+\n|    |\n|    |\n+----+\n+----+\n|é ?x|\n|    |\n+----+\n');
  await driver.close();
});

test('a flush lasts until the reader has taken the frame', async () => {
  const stdout = Object.assign(reader(), { paused: true });
  const { driver } = start();
  const flushed = showText(driver, 'a').then(() => 'flushed');
  expect(await Promise.race([flushed, nextTurn('waiting')])).toBe('waiting');
  stdout.resume();
  expect(await flushed).toBe('flushed');
  await driver.close();
});

test('a closed pipe is reported once, and nothing more is written', async () => {
  await nextTurn();
  const stdout = reader();
  const listen = jest.spyOn(StandardStream.prototype, 'on');
  const { host, driver } = start();
  const stream = listen.mock.contexts[0] as StandardStream;
  for (let count = 0; count < 2; count++) stream.emit('error', new Error('write EPIPE'));
  await showText(driver, 'a');
  expect([stdout.output, host.reports, host.losses]).toEqual([
    '',
    ['warning: standard output is gone (write EPIPE)'],
    [],
  ]);
  await driver.close();
});

test('curses prints text too where it has no terminal to draw on', async () => {
  const stdout = reader();
  jest.replaceProperty(process, 'env', { TERM: 'dumb' });
  const driver = curses.init(createTestHost(curses.schema, { config: 'Size=2x1' }));
  await showText(driver, 'hi');
  expect(stdout.output).toBe('+--+\n|hi|\n+--+\n');
  await driver.close();
});
