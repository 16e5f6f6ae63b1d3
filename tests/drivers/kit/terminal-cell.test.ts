import { expect, test } from '@jest/globals';
import xterm from '@xterm/headless';
import { terminalCell } from '../../../drivers/kit/terminal-cell.ts';

test.each([
  ['letters and symbols stay', 'aé°Ж→█ｱ', 'aé°Ж→█ｱ'],
  ['controls are blanks', '\0\t\n\x1b\x7f\x9b\u2028', '       '],
  ['what has no width is a question mark', '\u0301\u200b\u202e\ufeff\ud800', '?????'],
  ['and so is what has double width', '漢한Ａ😀⌚', '?????'],
])('%s', (_, text, cells) => {
  expect(Array.from(text, terminalCell).join('')).toBe(cells);
});

test('every character of the first three planes takes one column of xterm.js', async () => {
  const screen = new xterm.Terminal({ cols: 0x201, rows: 0x300, allowProposedApi: true });
  const lines = Array.from({ length: 0x300 }, (_, line) =>
    Array.from({ length: 0x100 }, (_, column) =>
      terminalCell(String.fromCodePoint(line * 0x100 + column)),
    ).join(''),
  );
  await new Promise<void>((resolve) => screen.write(lines.join('|\r\n') + '|', resolve));
  const outOfLine = lines.filter(
    (_, y) => screen.buffer.active.getLine(y)!.translateToString(true, 0x100) !== '|',
  );
  expect(outOfLine).toEqual([]);
});

test('a control code does not pass behind a letter', () => {
  expect(terminalCell('a\x1b[2J')).toBe(' ');
});
