// lcdconf edit in a terminal of 80x24, on an owner's real config.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test } from '@jest/globals';
import { ROOT, Sandbox, material } from '../../support/sandbox.ts';
import { openTerminal } from '../../support/tmux.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const ORIGINAL = readFileSync(material('data/configs/25-hd44780.conf'), 'latin1');
const saved = () => readFileSync(sandbox.path('LCDd.conf'), 'latin1');

async function openEditor(text = ORIGINAL) {
  sandbox.write('LCDd.conf', Buffer.from(text, 'latin1'));
  const { tmux, screen, shows } = await openTerminal(sandbox, 'bash --norc', { HOME: sandbox.path() });
  const editor = {
    screen,
    shows,
    press: (...keys) => tmux('send-keys', ...keys),
    type: (typed) => tmux('send-keys', '-l', '--', typed),
    /** Waits until the question is the last one on the screen, and still open. */
    asks: (title) => shows(new RegExp(`^\\? ${title}(?![^]*^[?✔] )`, 'm')),
    async choose(typed, row) {
      editor.type(typed);
      await shows(new RegExp(`^❯ ${row}`, 'm'));
      editor.press('Enter');
    },
    async find(typed, row) {
      await editor.asks('Search: *$');
      await editor.choose(typed, row);
    },
    async setTyped(path, value) {
      await editor.find(path, path);
      await editor.choose('', 'Type a new value');
      await editor.asks(`${path}:`);
      editor.type(`${value}\r`);
    },
  };
  editor.type(
    `"${process.execPath}" ${join(ROOT, 'dist/server/lcdconf.js')} edit -c LCDd.conf; echo "status $?"\r`,
  );
  await editor.asks('Search');
  return editor;
}

test('an admin finds a key by its help, changes, resets and adds, and every other byte stays', async () => {
  const editor = await openEditor();
  await editor.shows(/\[server\][^]*server\.Port +13666 \(default\)/);

  await editor.find('night', 'server.QuietHours +\\(not set\\)');
  await editor.asks('server.QuietHours:');
  editor.type('late\r');
  await editor.shows(/server.QuietHours must be/);
  editor.press('C-u');
  editor.type('23:00-07:00\r');

  await editor.find('waittime', 'server.WaitTime');
  await editor.asks('server.WaitTime');
  await editor.choose('Reset', 'Reset to the default');
  await editor.find('add', 'Add a driver');
  await editor.asks('Which driver');
  await editor.choose('frameb', 'framebuffer');
  await editor.asks('framebuffer.Device');
  editor.press('Escape');
  await editor.find('!', '! framebuffer.Device|❯ ! server.Driver');
  await editor.shows(/Problem: /);
  editor.press('Escape');
  await editor.find('Review', 'Review and save \\(3 changed\\)');
  await editor.shows(/^\+Driver=framebuffer|^\+QuietHours=23:00-07:00/m);
  expect(saved()).toBe(ORIGINAL);
  await editor.choose('', 'Save');
  await editor.shows('status 0');

  const without = (text, lines) => text.split('\n').filter((line) => !lines.test(line));
  expect(without(saved(), /^(QuietHours=23:00-07:00|Driver=framebuffer|#? ?WaitTime=.*)$/)).toEqual(
    without(ORIGINAL, /^WaitTime=/),
  );
  expect(saved()).toMatch(/^QuietHours=23:00-07:00$/m);
  expect(saved()).toMatch(/^Driver=framebuffer$/m);
  expect(saved()).not.toMatch(/^WaitTime/m);
});

test("another program's change is kept", async () => {
  const editor = await openEditor();
  await editor.setTyped('server.WaitTime', '9');
  await editor.find('Review', 'Review');
  await editor.asks('Save these');
  sandbox.write('LCDd.conf', Buffer.from(`# mine\n${ORIGINAL}`, 'latin1'));
  editor.press('Enter');
  await editor.shows(/changed the file meanwhile[^]*^\? Save these/m);
  editor.press('Enter');
  await editor.shows('status 0');
  expect(saved()).toBe(`# mine\n${ORIGINAL.replace(/^WaitTime=\d+/m, 'WaitTime=9')}`);
});

// A slow ssh link delivers several keys in one read.
test.each([
  ['a search and Enter', 'waittime\r', 'server.WaitTime'],
  ['a search, Down and Enter', 'server.Ba\x1b[B\r', 'server.BacklightTimeout'],
  ['a slip, Backspace and Enter', 'waittimé\x7fe\r', 'server.WaitTime'],
])('%s that arrive together choose the row that was meant', async (_, keys, title) => {
  const editor = await openEditor();
  editor.type(keys);
  await editor.asks(title);
});

test.each(['\r', '\r\n'])(
  'keys that arrive early go to the next question, with %j as Enter',
  async (enter) => {
    const editor = await openEditor();
    editor.type(['waittime', '', 'soon', '\x159', 'Review', ''].join(enter));
    await editor.asks('Save these');
    expect(saved()).toBe(ORIGINAL);
    editor.press('Enter');
    await editor.shows('status 0');
    expect(saved()).toBe(ORIGINAL.replace(/^WaitTime=\d+/m, 'WaitTime=9'));
  },
);

test('keys that arrive while an answer is checked are kept', async () => {
  const file = sandbox.write('slow.mjs', 'await new Promise((done) => setTimeout(done, 50));');
  const editor = await openEditor(`${ORIGINAL}\n[slow]\nFile=${file}\n`);
  editor.type('add\rAnother\rslow\r\x15text\r');
  await editor.shows('Review and save (1 changed)');
});

test('edits outlast Ctrl-Z and fg', async () => {
  const editor = await openEditor();
  await editor.setTyped('server.WaitTime', '9');
  await editor.asks('Search: *$');
  editor.press('C-z');
  await editor.shows(/Stopped[^]*ready>$/);
  editor.type('fg\r');
  await editor.shows(/ready> fg\n./);
  await editor.choose('Rev', 'Review and save \\(1 changed\\)(?![^]*ready>)');
  await editor.asks('Save these');
  editor.press('Enter');
  await editor.shows('Saved LCDd.conf');
  expect(saved()).toMatch(/^WaitTime=9/m);
});

test.each(['C-c', 'C-d'])('%s saves nothing', async (key) => {
  const editor = await openEditor();
  await editor.setTyped('server.WaitTime', '9');
  await editor.asks('Search: *$');
  editor.press(key);
  await editor.shows(/Nothing was saved.\s+status 130/);
  expect(saved()).toBe(ORIGINAL);
});
