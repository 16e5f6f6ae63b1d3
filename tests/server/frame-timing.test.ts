import { expect, test } from '@jest/globals';
import { FRAME_MS, Rig } from '../support/rig.ts';

const HOUR_MS = 3_600_000;

test.each([
  ['text', 'string', '1 1 still'],
  ['a scroller whose text fits', 'scroller', '1 1 9 1 m 1 fits'],
  ['a scroller outside the display', 'scroller', '1 9 2 9 h 1 unseen'],
  ['a short title', 'title', 'short'],
])('%s never wakes the server', (_, type, values) => {
  const rig = new Rig();
  rig.widget(type, values);
  rig.look();
  expect(rig.clock.pendingTimers).toBe(0);
});

test('a cursor that the driver draws never wakes the server', () => {
  const rig = new Rig({ ownCursor: true });
  rig.client('screen_add s', 'screen_set s -cursor on');
  rig.look();
  expect([rig.picture.cursor.type, rig.clock.pendingTimers]).toEqual(['on', 0]);
});

test('a change to a screen that is not on show sets no timer', () => {
  const rig = new Rig();
  const client = rig.widget('string', '1 1 a').run('screen_add top', 'screen_set top -priority alert');
  rig.look();
  client.run('widget_set s w 1 1 b');
  expect(rig.clock.pendingTimers).toBe(0);
});

test('the heartbeat wakes the server only when the heart changes', () => {
  const rig = new Rig({ config: 'Heartbeat=on' });
  rig.clock.advance(80 * FRAME_MS);
  expect(rig.clock.wakeUps).toBe(40);
});

test('a lone change is drawn within 2 ms, also while the heart beats', () => {
  const rig = new Rig({ config: 'Heartbeat=on' });
  const client = rig.widget('string', '1 2 a');
  rig.clock.advance(8 * FRAME_MS + 10);
  client.run('widget_set s w 1 2 b');
  rig.clock.advance(2);
  expect(rig.rows[1]).toBe('b');
});

test('commands that come in a quick run are drawn together', () => {
  const rig = new Rig();
  const client = rig.widget('string', '1 1 0');
  rig.clock.advance(HOUR_MS);
  const before = rig.pictures.length;
  for (let count = 1; count <= 8; count++) {
    client.run(`widget_set s w 1 1 ${count}`);
    rig.clock.advance(0.5);
  }
  rig.clock.advance(4);
  expect([rig.pictures.length - before, rig.rows[0]]).toEqual([1, '8']);
});

test('a steady stream is drawn once a frame, and its last change is not lost', () => {
  const rig = new Rig({ config: 'Heartbeat=on' });
  const client = rig.widget('string', '1 2 0');
  rig.film(8);
  const before = rig.pictures.length;
  for (let ms = 1; ms <= 16 * FRAME_MS; ms++) {
    rig.clock.advance(1);
    client.run(`widget_set s w 1 2 ${ms}`);
  }
  expect(rig.pictures.length - before).toBe(17);
  expect(rig.look()[1]).toBe('2000');
});

test("a key's effect is not held back by a stream, and nor is a client's answer to it", () => {
  const rig = new Rig();
  const client = rig.widget('string', '1 1 a').run('client_add_key A');
  rig.clock.advance(10);
  client.run('widget_set s w 1 1 b');
  rig.press('A');
  client.run('widget_set s w 1 1 answer');
  rig.clock.advance(2);
  expect(rig.rows[0]).toBe('answer');
  rig.press('Escape');
  expect(rig.rows[0]).toContain('LCDproc Menu');
});

test('a frame equal to the last is not flushed', () => {
  const rig = new Rig();
  const client = rig.widget('string', '1 1 same');
  rig.look();
  const before = rig.pictures.length;
  client.run('widget_set s w 1 1 same');
  rig.look();
  expect(rig.pictures).toHaveLength(before);
});

test('nothing is drawn, and no timer is left, after the GoodBye message', () => {
  const rig = new Rig({ config: 'Heartbeat=on\nGoodBye=bye\nBacklightTimeout=5' });
  const client = rig.widget('scroller', '1 1 2 1 h 1 moving').run('screen_add other');
  rig.look();
  rig.core.stop();
  client.session.release();
  rig.press('Escape');
  expect([rig.clock.pendingTimers, rig.look()[0]]).toEqual([0, 'bye']);
});
