// What the server counts against its limits, weighed against what V8 really keeps alive.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, test } from '@jest/globals';
import { DisplaydService } from '../../server/displayd/service.ts';
import type { ItemType } from '../../server/menu/item.ts';
import type { WidgetType } from '../../server/screens/widget.ts';
import { textBytes } from '../../server/screens/text.ts';
import { Rig, type RigClient } from '../support/rig.ts';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');
// Compiled code and the test's own objects. Each case holds or leaks several megabytes.
const SLACK_BYTES = 700_000;

const LONG = 'x'.repeat(60_000);
const WIDE = `я${LONG}`;
const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));

function liveBytes() {
  // V8 keeps the last text that a pattern matched, and a chunk here is far longer than a socket's.
  /./.test('x');
  // The second run finishes freeing the buffers that the first found dead.
  collectGarbage();
  collectGarbage();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** `fill` gives the clients that it has connected. */
function expectAllCounted(fill: (rig: Rig) => RigClient[]) {
  const rig = new Rig();
  const before = liveBytes();
  const clients = fill(rig);
  for (const client of clients) client.received = '';
  rig.pictures.length = rig.log.length = 0;
  expect(liveBytes() - before).toBeLessThan(rig.core.pool.text + SLACK_BYTES);
  expect(clients.filter((client) => client.closed)).toEqual([]);
}

const thousands = (command: (index: number) => string) => (rig: Rig) =>
  times(12, () => rig.client('screen_add s', ...times(999, command)));

const TEXT = '"some sixteen or so"';
const WIDGETS: Record<WidgetType, string> = {
  string: `1 1 𝄞${TEXT}`,
  title: TEXT,
  hbar: '1 1 2000000000',
  vbar: '1 1 2000000000',
  pbar: `1 1 20 500 ${TEXT} ${TEXT}`,
  icon: '1 1 selector_at_right',
  num: '1 1',
  scroller: `1 1 4 1 h 1 ${TEXT}`,
  frame: '1 1 4 1 9 9 v 1',
};

test.each(Object.entries(WIDGETS))('%s widgets that have been drawn', (type, values) => {
  const commands = times(999, (n) => `widget_add s w${n} ${type}\nwidget_set s w${n} ${values}`);
  expectAllCounted((rig) =>
    times(12, () => {
      const client = rig.client('screen_add s', 'screen_set s -priority alert', ...commands);
      rig.look();
      client.run('screen_set s -priority hidden');
      rig.look();
      return client;
    }),
  );
});

const ITEMS: Record<ItemType, string> = {
  menu: '',
  action: '-next _client_menu_',
  checkbox: '-value on',
  ring: `-strings ${TEXT}`,
  slider: `-mintext ${TEXT} -maxtext ${TEXT}`,
  numeric: '-value 5',
  alpha: `-maxlength 99 -value ${TEXT} -allowed_extra ${TEXT} -password_char я`,
  ip: `-value ${TEXT}`,
};

test.each(Object.entries(ITEMS))('%s items', (type, options) => {
  expectAllCounted(thousands((n) => `menu_add_item "" i${n} ${type} ${TEXT} -prev _client_menu_ ${options}`));
});

test('screens', () =>
  expectAllCounted(thousands((n) => `screen_add s${n}\nscreen_set s${n} -timeout 99\nkey_add s${n} k`)));

test('keys', () =>
  expectAllCounted((rig) =>
    times(12, (client) => rig.client(...times(999, (n) => `client_add_key k${client}-${n}`))),
  ));

test.each<[string, (index: number) => string[]]>([
  [
    'the old name of a client',
    () => [`client_set -name ${WIDE}`, 'menu_add_item "" a action', 'client_set -name x'],
  ],
  ['a short word from a long line', () => [`screen_add abcdefghijklmnopqrstuvwxyz ${' '.repeat(60_000)}`]],
  ['a value that was cut short', () => [`menu_add_item "" a alpha A -maxlength 20 -value ${WIDE}`]],
  [
    'a menu item that was selected when it was deleted',
    () => [
      'menu_add_item "" stay action',
      `menu_add_item "" a action ${WIDE}`,
      'menu_goto a',
      'menu_del_item a',
    ],
  ],
  [
    'the id of a widget that leaves a namesake',
    () => ['screen_add s', ...times(2, () => `widget_add s ${LONG} string`), `widget_del s ${LONG}`],
  ],
])('%s', (_, commands) => expectAllCounted((rig) => times(60, (n) => rig.client(...commands(n)))));

test('the name of a key that its first holder has let go', () => {
  expectAllCounted((rig) => {
    const [adding, deleting] = ['add', 'del'].map((verb) =>
      times(60, (n) => `client_${verb}_key ${n}${LONG}`),
    );
    const [first, second] = [rig.client(...adding!), rig.client(...adding!)];
    return [first.run(...deleting!), second];
  });
});

test('old texts, when new ones leave the picture as it was', () => {
  expectAllCounted((rig) => {
    const client = rig.client('screen_add s', ...times(60, (n) => `widget_add s w${n} string`));
    for (const text of [LONG, LONG.slice(0, 20)]) {
      client.run(...times(60, (n) => `widget_set s w${n} 1 1 ${text}`));
      rig.look();
    }
    return [client];
  });
});

test('an unfinished line that comes a byte at a time', () => {
  expectAllCounted((rig) =>
    times(40, () => {
      const client = rig.client();
      for (const byte of LONG) client.session.receive(byte);
      return client;
    }),
  );
});

test.each<[string, number, (index: number) => string]>([
  ['lines with a byte that is not UTF-8', 60, (n) => `line w ${n} \xff${LONG}`],
  ['short names and texts from long lines', 60, (n) => `switch abcdefghijklmnop${n}${' '.repeat(60_000)}`],
  ['windows and short lines', 20_000, (n) => `line w${n % 1000} ${n % 1021} some sixteen or so`],
])('displayd: %s', (_, count, line) => {
  expectAllCounted((rig) => {
    const client = rig.connect(new DisplaydService(rig.core, () => {}));
    for (let n = 0; n < count; n++) client.session.receive(`${line(n)}\n`);
    expect(rig.log).toEqual([]);
    return [client];
  });
});

test('990 clients that leave long names behind as menu titles run into the limit', () => {
  const rig = new Rig();
  const commands = [
    `client_set -name я${'x'.repeat(64_999)}`,
    'menu_add_item "" a action',
    'client_set -name x',
  ];
  const refusals = times(990, () => rig.client().send(...commands)).flat();
  expect(new Set(refusals)).toEqual(
    new Set(['success', 'huh? Too much text for all clients together (the limit is 64 MiB)']),
  );
});

test('text that is typed into an editor is counted, and given back with its item', () => {
  const rig = new Rig();
  const client = rig.client();
  const empty = rig.core.pool.text;
  client.run('menu_add_item "" a alpha A -value A', 'menu_goto a');
  const before = rig.core.pool.text;
  rig.press('A B C Enter');
  expect(rig.core.pool.text).toBe(before + 2);
  client.run('menu_set_item "" a -value ""', 'menu_del_item a');
  expect(rig.core.pool.text).toBe(empty);
});

test('a string that has a page of the heap to itself counts as that page', () => {
  expect(textBytes(`я${'x'.repeat(64_999)}`)).toBe(256 * 1024);
});
