import { expect, test } from '@jest/globals';
import xterm from '@xterm/headless';
import fc from 'fast-check';
import { isUtf8Locale } from '../../../drivers/curses/character-sets.ts';
import * as curses from '../../../drivers/curses/index.ts';
import { COLOURS } from '../../../drivers/curses/schema.ts';
import { openTerminalDisplay } from '../../../drivers/curses/terminal-display.ts';
import type { TerminalListener } from '../../../drivers/curses/terminal.ts';
import { checkDriverContract, createTestHost } from '../../../drivers/testing/index.ts';
import { frame, showText } from '../../support/character-screens.ts';
import { seeded } from '../../support/property.ts';

const CORNER = 'TopLeftX=0\nTopLeftY=0\n';

/** xterm.js as the driver's terminal. */
function emulatedTerminal({ cols = 80, rows = 24, ...traits } = {}) {
  const screen = new xterm.Terminal({ cols, rows, allowProposedApi: true, logLevel: 'off' });
  const write = (text: string) => new Promise<void>((resolve) => screen.write(text, resolve));
  const terminal = {
    screen,
    sent: '',
    log: '',
    listener: undefined as unknown as TerminalListener,
    open(listener: TerminalListener) {
      terminal.listener = listener;
      return {
        utf8: true,
        colourDepth: 8,
        hasKeyboard: false,
        size: () => ({ width: screen.cols, height: screen.rows }),
        recentLog: () => terminal.log,
        write: (text: string) => ((terminal.sent += text), write(text)),
        close: async () => {},
        ...traits,
      };
    },
    /** As another program on the same terminal would. */
    print: write,
    line: (y: number) => screen.buffer.active.getLine(screen.buffer.active.baseY + y)!,
    async lines() {
      await write('');
      const lines = Array.from({ length: screen.rows }, (_, y) =>
        terminal.line(y).translateToString().trimEnd(),
      );
      return lines.join('\n').trimEnd().split('\n');
    },
  };
  return terminal;
}

function start(config: string, traits = {}) {
  const terminal = emulatedTerminal(traits);
  const host = createTestHost(curses.schema, { config });
  return { terminal, host, driver: openTerminalDisplay(host, terminal.open) };
}

const drawMixture = (driver) => {
  driver.string(1, 1, 'é°');
  driver.icon(3, 1, 'BLOCK_FILLED');
  driver.icon(4, 1, 'FF');
  driver.heartbeat('filled');
  driver.hbar(1, 2, 3, 800);
  driver.vbar(5, 2, 1, 375);
  driver.pbar(6, 2, 3, 334);
};

test('it keeps the contract', async () => {
  const terminal = emulatedTerminal();
  await checkDriverContract(
    { ...curses, init: (host) => openTerminalDisplay(host, terminal.open) },
    {
      config: CORNER,
      rows: async () => (await terminal.lines()).slice(1, 5).map((line) => line.slice(1, -1)),
      bytesReceived: () => terminal.sent.length,
      press: () => (terminal.listener.input('\x1b[A'), 'Up'),
    },
  );
});

test.each([
  ['UTF-8', '', {}, ['▗▄▄▄▄▄▄▄▄▖', '▐é°█►►  ♥▌', '▐██▍ ▃█░░▌', '▝▀▀▀▀▀▀▀▀▘']],
  ['8 colours', '', { colourDepth: 4 }, ['┌────────┐', '│é°█►►  ♥│', '│██▍ ▃█░░│', '└────────┘']],
  ['ASCII', '', { utf8: false }, ['+--------+', '|eo#>>  #|', '|--- |- ]|', '+--------+']],
  ['UseACS', 'UseACS=yes', { utf8: false }, ['┌────────┐', '│e°▒>>  #│', '│▒▒- |▒ ]│', '└────────┘']],
  ['no border', 'DrawBorder=no', {}, ['é°█►►  ♥', '██▍ ▃█░░']],
])('text, icons and bars with %s', async (_, config, traits, lines) => {
  const { terminal, driver } = start(`${CORNER}Size=8x2\n${config}`, traits);
  await frame(driver, drawMixture);
  expect(await terminal.lines()).toEqual(lines);
  expect(/[^\0-~]/.test(terminal.sent)).toBe(!('utf8' in traits));
});

test.each([
  [4, true, ['▞▀▖▗▌  ▞▀▖', ' ▄▘▘▌ ▘▌ ▌', '▞   ▌ ▘▌ ▌', '▀▀▘▀▀▘ ▝▀']],
  [2, true, ['⠊⣉⠆⠔⡇ ⠄⡎⠉⡆', '⠮⠤⠄⠤⠧⠄⠁⠣⠤⠃']],
  [1, true, ['2  1  :0']],
  [4, false, [' _      _', ' _|  |.| |', '|_   |.|_|']],
])('big digits on %i rows, with UTF-8 %s', async (height, utf8, lines) => {
  const { terminal, driver } = start(`${CORNER}DrawBorder=no\nSize=10x${height}`, { utf8 });
  await frame(driver, ({ num }) => (num(1, 2), num(4, 1), num(7, 10), num(8, 0)));
  expect(await terminal.lines()).toEqual(lines);
});

test('the backlight chooses between the two background colours', async () => {
  const { terminal, driver } = start(CORNER, { colourDepth: 4 });
  const colours = () =>
    [terminal.line(1).getCell(1)!].flatMap((cell) => [cell.getFgColor(), cell.getBgColor()]);
  await frame(driver, ({ backlight }) => backlight(true));
  await terminal.lines();
  expect(colours().map((number) => COLOURS[number])).toEqual(['blue', 'red']);
  await frame(driver, ({ backlight }) => backlight(false));
  expect(colours().map((number) => COLOURS[number])).toEqual(['blue', 'cyan']);
});

test.each([
  ['Foreground=black\nBacklight=green', [233, 149]],
  ['Foreground=white\nBacklight=blue', [255, 18]],
  ['Foreground=green\nBacklight=black', [149, 233]],
])('with 256 colours the darker of %j is deep and the lighter bright', async (config, colours) => {
  const { terminal } = start(CORNER + config);
  await terminal.lines();
  const cell = terminal.line(1).getCell(1)!;
  expect([cell.getFgColor(), cell.getBgColor()]).toEqual(colours);
});

test('the cursor marks its own cell and no other', async () => {
  const { terminal, driver } = start(`${CORNER}DrawBorder=no`);
  const marks = () =>
    [0, 1, 2]
      .map((x) => terminal.line(1).getCell(x)!)
      .map((cell) => (cell.isInverse() ? '#' : cell.isUnderline() ? '_' : '.'))
      .join('');
  for (const [type, expected] of [
    ['block', '.#.'],
    ['under', '._.'],
    ['on', '.#.'],
    ['off', '...'],
  ] as const) {
    await frame(driver, ({ cursor }) => cursor(2, 2, type));
    expect(marks()).toBe(expected);
  }
});

test('log lines scroll below the display and leave it whole', async () => {
  const { terminal, driver } = start(`${CORNER}Size=4x1`, { rows: 7 });
  for (let line = 1; line <= 30; line++) {
    await terminal.print(`log ${line}\r\n`);
    if (line % 7 === 0) await showText(driver, `${line}`);
  }
  expect(await terminal.lines()).toEqual(['▗▄▄▄▄▖', '▐28  ▌', '▝▀▀▀▀▘', '', 'log 29', 'log 30']);
  expect(terminal.line(5).getCell(0)!.isBgDefault()).toBe(true);
});

test('Ctrl-L mends the terminal, keeps the log, and is no key', async () => {
  const { terminal, driver } = start(`${CORNER}Size=4x1`);
  await showText(driver, 'ok');
  terminal.log = 'one\ntwo\n';
  await terminal.print('\x1b[H\x1b[41mgarbage garbage');
  terminal.listener.input('\f\x7fq');
  expect(await terminal.lines()).toEqual(['▗▄▄▄▄▖', '▐ok  ▌', '▝▀▀▀▀▘', '', 'one', 'two']);
  expect([driver.get_key!(), driver.get_key!()]).toEqual(['q', undefined]);
});

test('in a shrinking terminal the display moves up and left, and is cut off last', async () => {
  const { terminal, driver } = start('Size=4x1\nTopLeftX=3\nTopLeftY=2');
  await showText(driver, 'abcd');
  const resized = (cols, rows) => (
    terminal.screen.resize(cols, rows),
    terminal.listener.disturbed(),
    terminal.lines()
  );
  expect(await resized(40, 20)).toEqual(['', '', '   ▗▄▄▄▄▖', '   ▐abcd▌', '   ▝▀▀▀▀▘']);
  expect(await resized(7, 7)).toEqual(['', ' ▗▄▄▄▄▖', ' ▐abcd▌', ' ▝▀▀▀▀▘']);
  expect(await resized(4, 2)).toEqual(['▗▄▄▄', '▐abc']);
});

test('a change sends only its row', async () => {
  const { terminal, driver } = start('');
  await showText(driver, 'first', 'second');
  terminal.sent = '';
  await showText(driver, 'first', 'changed');
  expect([terminal.sent.includes('first'), terminal.sent.includes('changed')]).toEqual([false, true]);
});

test("as a second driver it takes the first one's size", () => {
  const host = {
    ...createTestHost(curses.schema),
    request_display_width: () => 16,
    request_display_height: () => 2,
  };
  const driver = openTerminalDisplay(host, emulatedTerminal().open);
  expect([driver.width(), driver.height()]).toEqual([16, 2]);
});

test('no text moves the border', async () => {
  const { terminal, driver } = start(CORNER);
  const unit = fc
    .oneof(fc.nat(0xff), fc.nat(0xffff), fc.nat(0x2ffff))
    .map((code) => String.fromCodePoint(code));
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.string({ unit, minLength: 20 }), { minLength: 4, maxLength: 4 }),
      async (rows) => {
        await showText(driver, ...rows);
        expect([1, 2, 3, 4].map((y) => terminal.line(y).translateToString(true, 21))).toEqual([
          '▌',
          '▌',
          '▌',
          '▌',
        ]);
      },
    ),
    seeded(),
  );
});

test.each([
  [{ LANG: 'de_DE.UTF-8' }, true],
  [{ LC_ALL: '', LC_CTYPE: 'C.utf8', LANG: 'C' }, true],
  [{ LC_ALL: 'C', LANG: 'en_US.UTF-8' }, false],
  [{}, false],
])('the locale %j is UTF-8: %s', (env, utf8) => {
  expect(isUtf8Locale(env)).toBe(utf8);
});
