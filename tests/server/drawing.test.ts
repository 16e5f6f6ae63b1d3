import { expect, test } from '@jest/globals';
import { Rig } from '../support/rig.ts';

const HUGE = '99999999999999';

test.each([
  ['hbar', '2 1 13', { call: 'hbar', x: 2, y: 1, len: 3, promille: 866 }],
  ['hbar', '19 1 13', { call: 'hbar', x: 19, y: 1, len: 2, promille: 1000 }],
  ['hbar', `1 1 ${HUGE}`, { call: 'hbar', x: 1, y: 1, len: 20, promille: 1000 }],
  ['vbar', '1 4 8', { call: 'vbar', x: 1, y: 4, len: 4, promille: 250 }],
  ['vbar', '1 2 8', { call: 'vbar', x: 1, y: 2, len: 2, promille: 500 }],
  ['vbar', '1 5 12', { call: 'vbar', x: 1, y: 4, len: 4, promille: 125 }],
  ['pbar', '1 1 12 2000', { call: 'pbar', x: 1, y: 1, len: 12, promille: 1000 }],
  ['num', '19 7', { call: 'num', x: 19, digit: 7 }],
  ['icon', '20 1 stop', { call: 'string', x: 20, y: 1, text: '[' }],
  ['scroller', `1 1 ${HUGE} ${HUGE} v 1 abc`, { call: 'string', x: 1, y: 1, text: 'abc' }],
])('%s %s asks the driver for just what shows', (type, values, stroke) => {
  const rig = new Rig();
  rig.widget(type, values);
  rig.look();
  expect(rig.picture.strokes).toEqual([stroke]);
});

test.each([
  ['string', '0 1 x'],
  ['string', '1 0 x'],
  ['hbar', '0 1 50'],
  ['vbar', '1 5 8'],
  ['num', '0 1'],
  ['num', '1 11'],
  ['num', '21 1'],
  ['scroller', '0 1 5 1 h 1 x'],
  ['scroller', '5 1 1 1 m 1 x'],
  ['pbar', '1 1 -5 500'],
])('%s %s draws nothing', (type, values) => {
  const rig = new Rig();
  rig.widget(type, values);
  rig.look();
  expect(rig.picture.strokes).toEqual([]);
});

test.each([
  ['title', 'T', ['  ## T ###', '', '']],
  ['num', '7 8', ['         _', '        |_', '        |_']],
  ['pbar', '4 2 10 1000', ['', '     [----', '']],
  ['hbar', '7 3 50', ['', '', '        --']],
])('a frame places and cuts a %s', (type, values, rows) => {
  const rig = new Rig();
  rig.widget('frame', '3 2 10 4 8 3 v 0').run(`widget_add s x ${type} -in w`, `widget_set s x ${values}`);
  expect(rig.look()).toEqual(['', ...rows]);
});

test('a big digit on two rows is the plain digit', () => {
  const rig = new Rig({ size: '16x2' });
  rig.widget('num', '2 7');
  expect(rig.look()).toEqual([' 7', '']);
});

test('a title needs eight columns', () => {
  const rig = new Rig({ size: '7x1' });
  rig.widget('title', 'T');
  expect(rig.look()).toEqual(['']);
});

test.each([
  ['auto', 'é é'],
  ['latin1', 'Ã© é'],
  ['utf8', 'é ?'],
])('Encoding=%s', (encoding, expected) => {
  const rig = new Rig({ config: `Encoding=${encoding}` });
  const client = rig.widget('string', '1 1 é').run('widget_add s raw string');
  client.session.receive('widget_set s raw 1 2 \xe9\n');
  expect(rig.look().join(' ').trim()).toBe(expected);
});

test('output is a mask of 32 bits', () => {
  const rig = new Rig();
  const client = rig.client();
  const outputs = ['on', '0x80000001', '010', HUGE].map(
    (value) => (client.run(`output ${value}`), rig.look(), rig.picture.output),
  );
  expect(outputs).toEqual([-1, -2147483647, 8, 2147483647]);
});
