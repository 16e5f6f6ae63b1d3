import { describe, expect, test } from '@jest/globals';
import { Rig, type RigOptions } from '../support/rig.ts';

/** Opens the editor of one item, x. */
function editing(item: string, options: RigOptions = {}) {
  const rig = new Rig({ ownCursor: true, ...options });
  const client = rig.client(`menu_add_item "" x ${item}`, 'menu_goto x');
  client.events();
  const values = () =>
    client.events().flatMap((event) => /^menuevent (?:update|plus|minus) x (.*)/.exec(event)?.[1] ?? []);
  return { rig, client, values };
}

describe('the list', () => {
  const actions = (ids: string) => [...ids].map((id) => `menu_add_item "" ${id} action ${id}`);

  test('the selection stays on its item when one above it goes', () => {
    const rig = new Rig();
    const client = rig.client(...actions('abc'), 'menu_goto ""');
    rig.press('Down');
    client.run('menu_del_item a').events();
    rig.press('Enter');
    expect(client.events()).toEqual(['menuevent select b']);
  });

  test('Enter on an item that has just gone does not choose its neighbour', () => {
    const rig = new Rig();
    const client = rig.client(...actions('ab'), 'menu_goto ""');
    rig.look();
    client.run('menu_del_item a').events();
    rig.press('Enter');
    expect([client.events(), rig.rows[1]]).toEqual([[], '>b']);
  });

  test('menu_goto on an action opens its parent with the action on row 2', () => {
    const rig = new Rig();
    const client = rig.client(...actions('abcd'), 'menu_goto c');
    expect([client.events(), rig.look()[1]]).toEqual([['menuevent enter _client_menu_'], '>c']);
  });

  test('going up scrolls only when the selection would leave the display', () => {
    const rig = new Rig({ size: '9x2' });
    rig.client(...actions('abc'), 'menu_goto ""');
    rig.press('Up Up');
    expect(rig.rows).toEqual(['>b      ^', ' c']);
  });

  test('a loop of prev links does not trap the user', () => {
    const rig = new Rig();
    rig.client('menu_add_item "" a menu', 'menu_add_item "" b menu -prev a', 'menu_goto a b');
    rig.press('Escape Escape Escape');
    expect(rig.rows[0]).toContain('Test');
  });

  test("the menu opens over a client's input screen", () => {
    const rig = new Rig();
    rig.client('screen_add s', 'screen_set s -priority input');
    rig.press('Escape');
    expect(rig.rows[0]).toContain('LCDproc Menu');
  });

  test.each([
    ['no', 'huh? Cannot find menu id'],
    ['yes', 'success'],
  ])("another client's item with PermissiveGoto=%s", (value, reply) => {
    const rig = new Rig({ config: `[menu]\nPermissiveGoto=${value}` });
    rig.client('menu_add_item "" theirs menu');
    expect(rig.client().send('menu_goto theirs')).toEqual([reply]);
  });
});

describe('editors', () => {
  test.each([
    ['slider S -value 0 -maxvalue 2', 'Down Down', ['2', '1']],
    ['numeric N -value 5', 'Down Enter Down Enter Enter', ['49']],
    ['alpha A -value B', 'Down Enter Enter', ['A']],
    ['ip I -value 1.2.3.4', `Down ${'Enter '.repeat(11)}Enter`, ['255.2.3.4']],
  ])('three keys are enough for %s', (item, keys, expected) => {
    const { rig, values } = editing(item, { menuKeys: ['Enter', 'Down'] });
    rig.press(keys);
    expect(values()).toEqual(expected);
  });

  test.each([
    ['::1', '0:0:0:0:0:0:0:1'],
    ['FE80::', 'fe80:0:0:0:0:0:0:0'],
    ['1:2::7:8', '1:2:0:0:0:0:7:8'],
    ['1::2::3', '0:0:0:0:0:0:0:0'],
  ])('the IPv6 address %s', (address, expected) => {
    const { rig, values } = editing(`ip I -v6 true -value ${address}`);
    rig.press('Enter');
    expect(values()).toEqual([expected]);
  });

  test.each([
    ['ip I', '9 Enter', 'Invalid Address'],
    ['alpha A -maxlength 1', 'A A', 'Too long'],
    ['numeric N -maxvalue 2147483647', `${'9 '.repeat(11)}Enter`, 'Out of range'],
  ])('%s refuses %s', (item, keys, error) => {
    const { rig, values } = editing(item);
    rig.press(keys);
    expect([rig.rows[3], values()]).toEqual([error, []]);
  });

  test('a long value scrolls to keep the cursor in view, and is reported whole', () => {
    const text = 'ABCDEFGHIJ'.repeat(6);
    const { rig, values } = editing(`alpha A -value ${text} -maxlength 99`, { size: '6x2' });
    rig.press('Right Right Right Right Right Right');
    expect([rig.rows[1], rig.picture.cursor.x]).toEqual([' CDEFG', 6]);
    rig.press('Enter');
    expect(values()).toEqual([text]);
  });

  test('a new label leaves an edit alone, and a new value replaces it', () => {
    const { rig, client } = editing('numeric N -value 1');
    rig.press('7');
    client.run('menu_set_item "" x -text New');
    expect(rig.look()).toEqual(['New', '', ' 7', '']);
    client.run('menu_set_item "" x -value 3');
    expect(rig.look()[2]).toBe(' 3');
  });
});

describe('Options', () => {
  test('its switches act at once', () => {
    const rig = new Rig();
    rig.press('Escape Enter Enter Down Enter');
    expect([rig.picture.heartbeat === 'off', rig.picture.backlight]).toEqual([false, false]);
  });

  test("it sets a driver's levels in steps of 25", () => {
    const set: number[] = [];
    const levels = [{ label: 'Contrast', value: 500, set: (value: number) => void set.push(value) }];
    const rig = new Rig({ adjustables: [{ name: 'panel', levels }] });
    rig.press('Escape Enter Up Enter');
    expect(rig.rows.slice(0, 2)).toEqual(['## panel ###########', '>Contrast       500']);
    rig.press('Enter Up Up Down');
    expect(set).toEqual([525, 550, 525]);
  });
});

test.each([
  ['ISO-8859-1', 'B\xe4r'],
  ['UTF-8', 'B\xc3\xa4r'],
])('a value in %s comes back in it', (_, bytes) => {
  const rig = new Rig();
  const client = rig.client();
  client.session.receive(`menu_add_item "" a alpha Name -value ${bytes}\nmenu_goto a\n`);
  rig.press('Enter');
  expect(client.events()).toContain(`menuevent update a ${bytes}`);
});

test('a negative maxlength is refused', () => {
  expect(new Rig().client().send('menu_add_item "" a alpha Name -maxlength -1')).toEqual([
    'huh? Value out of range at option: "-maxlength"',
    'success',
  ]);
});

describe('a wizard', () => {
  function wizard(menuKeys: string[]) {
    const rig = new Rig({ menuKeys });
    const items = ['c checkbox Check', 'a action Other', 's slider Level'];
    const client = rig.client(...items.map((item) => `menu_add_item "" ${item}`));
    client.run('menu_set_item "" c -next s', 'menu_goto ""');
    rig.press('Enter');
    return { rig, events: client.events() };
  }

  test('lets Enter change a checkbox only where no other key can', () => {
    expect(wizard(['Enter', 'Down']).events).toContain('menuevent update c on');
    expect(wizard(['Enter', 'Down', 'Right']).events).not.toContain('menuevent update c on');
  });

  test('ends with the selector on its last step', () => {
    const { rig } = wizard(['Enter', 'Down']);
    rig.press('Enter');
    expect(rig.rows[1]).toMatch(/^>Level/);
  });
});

test('a slider says plus for Up and minus for Down', () => {
  const { rig, client } = editing('slider S -value 5');
  rig.press('Up Down');
  expect(client.events()).toEqual(['menuevent plus x 6', 'menuevent minus x 5']);
});

test('a number takes no more digits than its maximum has', () => {
  const { rig, values } = editing('numeric N -value 55 -maxvalue 59');
  rig.press('Right Right Up Enter');
  expect(values()).toEqual(['55']);
});
