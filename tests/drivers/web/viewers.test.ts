import { Writable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, jest, test } from '@jest/globals';
import type { PageState } from '../../../drivers/web/page-state.ts';
import { Viewers } from '../../../drivers/web/viewers.ts';

const view = (title: string) => () => ({ title }) as PageState;

function viewer(viewers: Viewers, slow: boolean) {
  const state = { titles: [] as string[], take: () => {} };
  const write = (chunk, _, done) => {
    state.titles.push(JSON.parse(String(chunk).slice('data: '.length)).title);
    if (slow)
      state.take = () => {
        state.take = () => {};
        done();
      };
    else done();
  };
  viewers.add(new Writable({ write }));
  return state;
}

test('a slow viewer skips to the newest frame, and holds up no other', async () => {
  const viewers = new Viewers(view('0'));
  const [slow, quick] = [viewer(viewers, true), viewer(viewers, false)];
  for (const title of '1223') {
    await nextTurn();
    viewers.show(view(title));
  }
  slow.take();
  await nextTurn();
  expect([slow.titles.join(''), quick.titles.join('')]).toEqual(['03', '0123']);
});

test('a slow viewer gets the newest frame before the end, and nothing after it', async () => {
  const viewers = new Viewers(view('0'));
  const slow = viewer(viewers, true);
  viewers.show(view('1'));
  viewers.end();
  viewers.show(view('2'));
  for (let frame = 0; frame < 3; frame++) {
    slow.take();
    await nextTurn();
  }
  expect(slow.titles.join('')).toBe('01');
});

test('a frame is described once for all its viewers, and not at all for none', () => {
  const described = jest.fn(view('1'));
  const viewers = new Viewers(view('0'));
  viewers.show(described);
  expect(described).not.toHaveBeenCalled();
  viewer(viewers, false);
  viewer(viewers, false);
  expect(described).toHaveBeenCalledTimes(1);
});
