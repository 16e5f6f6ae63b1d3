import { describe, expect, test } from '@jest/globals';
import { Rig, runs } from '../support/rig.ts';

describe('scrollers', () => {
  test.each([
    ['1 1 4 1 h 1 ABCDEF', 9, 'ABCD×2 BCDE CDEF×2 BCDE ABCD×2 BCDE'],
    ['1 1 4 1 h 3 ABCDEF', 21, 'ABCD×6 BCDE×3 CDEF×6 BCDE×3 ABCD×3'],
    ['1 1 4 1 h -2 ABCDEFGHIJK', 9, 'ABCD CDEF EFGH GHIJ HIJK FGHI DEFG BCDE ABCD'],
    ['1 1 4 1 h -2147483648 ABCDEF', 4, 'ABCD CDEF ABCD CDEF'],
    ['1 1 4 1 h 0 ABCDEF', 9, 'ABCD×9'],
    ['1 1 4 1 m 1 ABCDE', 8, '  AB  ABC ABCD BCDE CDE DE E  A   AB'],
    ['1 1 4 1 m 2 ABCDE', 6, '  AB×2  ABC×2 ABCD×2'],
    ['1 1 4 1 m -2 ABCDEF', 5, '  AB ABCD CDEF EF   AB'],
    ['1 1 2 1 v 2 ABCDE', 14, 'AB×4 CD×2 E×4 CD×2 AB×2'],
  ])('%s', (values, frames, expected) => {
    const rig = new Rig();
    rig.widget('scroller', values);
    expect(runs(rig.film(frames))).toBe(expected);
  });

  test('new text starts over, and the same text moves on', () => {
    const rig = new Rig();
    const client = rig.widget('scroller', '1 1 4 1 h 1 ABCDEFGHIJ');
    rig.film(3);
    client.run('widget_set s w 1 1 4 1 h 1 ABCDEFGHIJ');
    expect(rig.film(2)).toEqual(['CDEF', 'DEFG']);
    client.run('widget_set s w 1 1 4 1 h 1 abcdefghij');
    expect(runs(rig.film(3))).toBe('abcd×2 bcde');
  });

  test.each([
    ['goes on where it stopped', 4, 'DEFG EFGH FGHI'],
    ['starts over if it has shown its end', 10, 'ABCD×2 BCDE'],
  ])('when its screen comes back, it %s', (_, frames, expected) => {
    const rig = new Rig();
    const client = rig.widget('scroller', '1 1 4 1 h 1 ABCDEFGHIJ');
    rig.film(frames);
    client.run('screen_set s -priority hidden');
    rig.film(20);
    client.run('screen_set s -priority info');
    expect(runs(rig.film(3))).toBe(expected);
  });

  test.each([
    ['half of the cells change', 'ABCDEfghij', 'CDEf'],
    ['more than half change', 'ABCDefghij', 'ABCD'],
    ['a number at the front grows', '+ABCDEFGHIJ', 'BCDE'],
  ])('the position after %s', (_, text, expected) => {
    const rig = new Rig();
    const client = rig.widget('scroller', '1 1 4 1 h 1 ABCDEFGHIJ');
    rig.film(3);
    client.run(`widget_set s w 1 1 4 1 h 1 ${text}`);
    expect(rig.film(1)).toEqual([expected]);
  });

  test('blanks past the edge of the display are no reason to move', () => {
    const rig = new Rig({ size: '4x1' });
    rig.widget('scroller', '1 1 8 1 h 1 "ABCD    "');
    expect([runs(rig.film(9)), rig.clock.pendingTimers]).toEqual(['ABCD×9', 0]);
  });

  test('a character beyond the basic plane takes one cell', () => {
    const rig = new Rig();
    rig.widget('scroller', '1 1 2 1 h 1 𝄞a𝄞');
    expect(runs(rig.film(4))).toBe('𝄞a×2 a𝄞×2');
  });
});

test.each([
  [10, 13, 'AB BC CD×3 BC AB×3 BC CD×3'],
  [7, 19, 'AB×3 BC×3 CD×6 BC×3 AB×4'],
  [0, 9, 'AB×9'],
])('a long title at TitleSpeed=%i', (speed, frames, expected) => {
  const rig = new Rig({ size: '8x1', config: `TitleSpeed=${speed}` });
  rig.widget('title', 'ABCD');
  expect(runs(rig.film(frames, () => rig.rows[0]!.slice(3, 5)))).toBe(expected);
});

test.each([
  ['1 1 3 1 3 3 v 2', 'a×2 b×2 c×2 a×2'],
  // A step larger than the window would skip a row for good.
  ['1 1 3 1 3 3 v -2', 'a b c a b c a b'],
  // The window is cut to the display, and its last row must still come into view.
  ['1 1 3 9 3 3 v 2', 'a×2 b×2 c×2 a×2'],
])('a frame %s slides to its end and starts over', (values, expected) => {
  const rig = new Rig({ size: '8x1' });
  const client = rig.widget('frame', values);
  [...'abc'].forEach((id, row) =>
    client.run(`widget_add s ${id} string -in w`, `widget_set s ${id} 1 ${row + 1} ${id}`),
  );
  expect(runs(rig.film(8))).toBe(expected);
});

test('a tall screen scrolls at duration / height frames a step, until a key takes over', () => {
  const rig = new Rig({ size: '8x1' });
  const client = rig.client('screen_add s', 'screen_set s -hgt 3 -duration 9');
  [...'abc'].forEach((id, row) =>
    client.run(`widget_add s ${id} string`, `widget_set s ${id} 1 ${row + 1} ${id}`),
  );
  expect(runs(rig.film(13))).toBe('a×3 b×3 c×3 a×3 b');
  rig.press('Down Down');
  expect(runs(rig.film(12))).toBe('c×12');
});

test('the heart is open on frames 0 and 2 of 8', () => {
  const rig = new Rig({ size: '1x1', config: 'Heartbeat=open' });
  rig.client('screen_add s');
  expect(rig.film(16).join('')).toBe('-#-#####-#-#####');
});

test('the stand-in cursor shows on two frames in four', () => {
  const rig = new Rig();
  rig.widget('string', '1 1 x').run('screen_set s -cursor under');
  expect(rig.film(8).join('')).toBe('xx__xx__');
});

test.each([
  [['backlight on', 'backlight flash'], '1111111011111110'],
  [['backlight on', 'backlight blink'], '1111111111111100'],
  [['backlight flash'], '0000000100000001'],
  [['backlight toggle'], '1111111111111111'],
  [['screen_set s -backlight on -backlight toggle'], '0000000000000000'],
  [['screen_set s -backlight off', 'backlight on'], '1111111111111111'],
])('the backlight after %j', (commands, expected) => {
  const rig = new Rig();
  rig.client('screen_add s', ...commands);
  expect(rig.film(16, () => Number(rig.picture.backlight)).join('')).toBe(expected);
});

test("the server's backlight setting beats a client's", () => {
  const rig = new Rig({ config: 'Backlight=off' });
  rig.client('screen_add s', 'backlight on', 'backlight flash');
  expect(runs(rig.film(16, () => rig.picture.backlight))).toBe('false×16');
});

test('a word from the server stays for four frames', () => {
  const rig = new Rig({ size: '8x1' });
  rig.client('screen_add s');
  rig.press('Enter');
  expect(runs(rig.film(6))).toBe('  | Hold×4 ×2');
});
