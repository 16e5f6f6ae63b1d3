import { describe, expect, test } from '@jest/globals';
import { FRAME_MS, Rig, runs } from '../support/rig.ts';

const screen = (id: string, options = '-name x') => [
  `screen_add ${id}`,
  `screen_set ${id} ${options}`,
  `widget_add ${id} w string`,
  `widget_set ${id} w 1 1 ${id}`,
];

test('screens take turns in the order of creation, each for its duration', () => {
  const rig = new Rig({ config: 'WaitTime=0.5' });
  rig.client(
    ...screen('a', '-duration 3 -priority hidden'),
    ...screen('b'),
    ...screen('c', '-duration 5'),
    'screen_set a -priority info',
  );
  expect(runs(rig.film(27))).toBe('a×3 b×16 c×5 a×3');
});

test('when the screen on show goes, the next one follows', () => {
  const rig = new Rig();
  const client = rig.client(...screen('a'), ...screen('b'), ...screen('c'));
  rig.press('Right');
  client.events();
  client.run('screen_del b');
  expect(client.events()).toEqual(['ignore b', 'listen c']);
});

test('listen comes after the replies to the commands that caused it', () => {
  const client = new Rig().client();
  client.run('screen_add s', 'noop');
  expect(client.lines.slice(-3)).toEqual(['success', 'noop complete', 'listen s']);
});

test('a second alert waits for the first', () => {
  const rig = new Rig();
  rig.client(
    ...screen('a', '-priority alert -duration 1 -timeout 6'),
    ...screen('b', '-priority alert -timeout 3'),
    ...screen('c'),
  );
  expect(runs(rig.film(12))).toBe('a×6 b×3 c×3');
});

test('a timeout counts only the frames on show', () => {
  const rig = new Rig();
  const client = rig.client(...screen('a', '-duration 2 -timeout 5'), ...screen('b', '-duration 3'));
  expect(runs(rig.film(16))).toBe('a×2 b×3 a×2 b×3 a b×5');
  expect(client.send('screen_del a')).toEqual(['huh? Unknown screen id']);
  expect(rig.clock.pendingTimers).toBe(0);
});

test('a held screen stays, and comes back after an alert', () => {
  const rig = new Rig();
  const client = rig.client(...screen('a', '-duration 2'), ...screen('b', '-duration 2'));
  rig.press('Right Enter');
  client.run(...screen('x', '-priority alert -timeout 3'));
  expect(runs(rig.film(12))).toBe('x×3 b×9');
  rig.press('Enter');
  expect(runs(rig.film(4))).toBe('a×2 b×2');
});

test('a reload changes the pace of frames without a jump', () => {
  const rig = new Rig();
  rig.widget('scroller', '1 1 1 1 h 1 abcdefghij');
  rig.film(3);
  rig.core.configure(rig.configOf(`FrameInterval=${2 * FRAME_MS * 1000}`));
  expect(runs(rig.film(6))).toBe('c×2 d×2 e×2');
});

describe('keys', () => {
  test('[keys] renames a key before anything sees it', () => {
    const rig = new Rig({ config: '[keys]\nEscape=Zurück' });
    const client = rig.client('client_add_key -exclusively Zurück');
    rig.press('Escape');
    expect(client.events()).toEqual([Buffer.from('key Zurück').toString('latin1')]);
  });

  test("a screen's key beats a reservation", () => {
    const rig = new Rig();
    const holder = rig.client('client_add_key -exclusively A');
    const shown = rig.client('screen_add s', 'key_add s A');
    rig.press('A');
    expect([shown.events(), holder.events()]).toEqual([['listen s', 'key A s'], []]);
  });
});

describe('BacklightTimeout', () => {
  const asleep = () => {
    const rig = new Rig({ config: 'BacklightTimeout=10' });
    const client = rig.client('client_add_key -exclusively A');
    rig.clock.advance(9990);
    expect(rig.picture.backlight).toBe(true);
    rig.clock.advance(20);
    expect(rig.picture.backlight).toBe(false);
    return { rig, client };
  };

  test('the key that wakes it does nothing else', () => {
    const { rig, client } = asleep();
    rig.press('A');
    expect([rig.picture.backlight, client.events()]).toEqual([true, []]);
    rig.press('A');
    expect(client.events()).toEqual(['key A']);
  });

  test('an alert wakes it, and the time counts from when the alert goes', () => {
    const { rig, client } = asleep();
    client.run('screen_add s', 'screen_set s -priority alert');
    rig.clock.advance(60_000);
    expect(rig.picture.backlight).toBe(true);
    client.run('screen_del s');
    rig.clock.advance(10_100);
    expect(rig.picture.backlight).toBe(false);
  });
});

test('a new duration counts for the turn that is under way', () => {
  const rig = new Rig({ config: 'WaitTime=600' });
  const client = rig.client(...screen('a'), ...screen('b'));
  rig.film(2);
  client.run('screen_set a -duration 4');
  expect(rig.film(6).at(-1)).toBe('b');
});
