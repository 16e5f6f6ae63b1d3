import { expect, test } from '@jest/globals';
import type { ProtocolClient } from '../../server/protocol/client.ts';
import { Rig } from '../support/rig.ts';

const times = (count: number, command: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => command(index));
const LONG = 'x'.repeat(60_000);
const bigTexts = (count: number) =>
  times(count, (n) => `widget_add s w${n} string\nwidget_set s w${n} 1 1 ${LONG}`);
const firstError = (replies: string[]) => replies.find((reply) => reply.startsWith('huh?'));

test.each([
  ['screens', 1000, (n: number) => `screen_add x${n}`, 1],
  ['widgets on this screen', 1000, (n: number) => `widget_add s w${n} string`, 0],
  ['menu items', 1000, (n: number) => `menu_add_item "" i${n} action`, 0],
  ['keys', 1000, (n: number) => (n % 2 ? `client_add_key k${n}` : `key_add s k${n}`), 0],
  ['nested frames', 32, (n: number) => `widget_add s f${n} frame${n ? ` -in f${n - 1}` : ''}`, 0],
  ['nested menus', 32, (n: number) => `menu_add_item "${n ? `m${n - 1}` : ''}" m${n} menu`, 0],
])('%s are refused past %i', (what, limit, command, alreadyThere) => {
  const client = new Rig().client('screen_add s', ...times(limit - alreadyThere, command));
  expect(client.send(command(limit))[0]).toBe(`huh? Too many ${what} (the limit is ${limit})`);
});

test('a client that adds the same widget before every update can go on for ever', () => {
  const rig = new Rig();
  const updates = times(1500, (n) => `widget_add s w string\nwidget_set s w 1 1 ${n}`);
  rig.client('screen_add s', ...updates, 'widget_add s new string', 'widget_set s new 1 2 new');
  expect(rig.look().slice(0, 2)).toEqual(['1499', 'new']);
});

test('a line past 64 KiB is refused at once, and the next one runs', () => {
  const client = new Rig().client();
  client.session.receive('x'.repeat(65_537));
  expect(client.replies.at(-1)).toBe('huh? Line too long (the limit is 64 KiB)');
  expect(client.send('more of it', 'noop')).toEqual(['noop complete']);
});

test("one client's text is limited, and a refusal leaves the old text", () => {
  const rig = new Rig();
  const client = rig.widget('string', '1 2 old');
  expect(firstError(client.send(...bigTexts(140)))).toBe(
    'huh? Too much text for one client (the limit is 8 MiB)',
  );
  expect(client.send(`widget_set s w 1 2 ${LONG}`)[0]).toContain('8 MiB');
  expect(rig.look()[1]).toBe('old');
  client.run('widget_del s w0', `widget_set s w 1 2 ${LONG}`);
});

test('a client at its limit can still delete, with a line that comes in pieces', () => {
  const client = new Rig().client('screen_add s');
  const { budget } = client.session as ProtocolClient;
  while (budget.charge(1000) === undefined);
  while (budget.charge(1) === undefined);
  client.session.receive('screen_del s');
  expect(client.send('')).toEqual(['success']);
});

test('when greedy clients have used up the common text, a modest one still works', () => {
  const rig = new Rig();
  const greedy = times(9, () => '').map(() => rig.client('screen_add s'));
  const errors = greedy.map((client) => firstError(client.send(...bigTexts(130))));
  expect(errors.at(-1)).toBe('huh? Too much text for all clients together (the limit is 64 MiB)');
  rig.widget('string', '1 1 modest');
  for (const client of greedy) client.session.release();
  expect(rig.look()[0]).toBe('modest');
});

test('what a client deletes is given back whole', () => {
  const rig = new Rig();
  const client = rig.client();
  const before = rig.core.pool.text;
  client.run(
    'screen_add s',
    'key_add s A',
    'widget_add s f frame',
    'widget_add s p pbar -in f',
    'widget_set s p 1 1 9 1 𝄞 я',
  );
  client.run(
    'client_add_key B',
    'menu_add_item "" m menu M',
    'menu_add_item m a alpha A -value 0123456789abc -prev m',
  );
  client.session.receive(`noop ${LONG}`);
  expect(rig.core.pool.text).toBeGreaterThan(before);
  client.run('end', 'screen_del s', 'client_del_key B', 'menu_del_item m');
  expect(rig.core.pool.text).toBe(before);
});

test('line ends in an id never start a line on the wire', () => {
  const client = new Rig().client('screen_add a\\nsuccess', 'menu_add_item "" x\\ry menu', 'menu_goto x\\ry');
  client.send('bad\\nname', 'test_func \\n');
  expect(client.lines.filter((line) => !/^(connect|success$|menuevent|huh|test_func)/.test(line))).toEqual(
    [],
  );
  expect(client.received).not.toContain('\r');
});

test.each(['constructor', '__proto__', 'toString'])('%s is a word like any other', (word) => {
  const rig = new Rig();
  const client = rig.widget('icon', '1 1 play').run('menu_add_item "" a action');
  const commands = [
    word,
    `screen_set s ${word}`,
    `widget_add s x ${word}`,
    `output ${word}`,
    `menu_add_item "" b ${word}`,
  ];
  for (const command of [
    ...commands,
    `menu_set_item "" a -${word}`,
    `menu_set_item "" a -is_hidden ${word}`,
  ]) {
    expect(client.send(command)[0]).toMatch(/^huh\? (?!Internal)/);
  }
});
