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
  await editor.choose('Reset', 'Reset to the default');
  await editor.find('add', 'Add a driver');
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

test('Ctrl-C saves nothing', async () => {
  const editor = await openEditor();
  await editor.setTyped('server.WaitTime', '9');
  await editor.asks('Search: *$');
  editor.press('C-c');
  await editor.shows(/Nothing was saved.\s+status 130/);
  expect(saved()).toBe(ORIGINAL);
});
