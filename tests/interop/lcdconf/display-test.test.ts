// `lcdconf test`, as an owner meets it.
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { afterEach, expect, test } from '@jest/globals';
import type { MtxOrbEmulator } from '../../../drivers/testing/index.ts';
import { Pty } from '../../support/pty.ts';
import { freePort } from '../../support/free-port.ts';
import { ROOT, Sandbox } from '../../support/sandbox.ts';
import { plugDisplay } from '../../support/serial-displays.ts';
import { openTerminal } from '../../support/tmux.ts';
import { eventually, until } from '../../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const configFile = async (text: string) =>
  sandbox.write('LCDd.conf', `${text}\n[server]\nBind=127.0.0.1\nPort=${await freePort()}\n`);

async function run(config: string, ...args: string[]) {
  const program = sandbox.command('server/lcdconf', ['test', '-c', await configFile(config), ...args]);
  return { status: await program.exited, output: program.stdout + program.stderr };
}

async function inTerminal(config: string, args = '') {
  const command = `"${process.execPath}" "${join(ROOT, 'dist/server/lcdconf.js')}" test -c "${await configFile(config)}"`;
  const terminal = await openTerminal(sandbox, 'bash --norc', { HOME: sandbox.path() }, 100);
  const enter = (text: string) => terminal.tmux('send-keys', '-l', '--', `${text}\r`);
  enter(`${command} ${args}; echo "status $?"`);
  return { ...terminal, enter };
}

test('an owner finds a wrong Size, sees the light blink and learns what each key does', async () => {
  const pty = await Pty.open(sandbox);
  const lcd = plugDisplay(pty, 'MtxOrb', { width: 20, height: 4 }) as MtxOrbEmulator;
  const { shows, enter } = await inTerminal(
    `[server]\nDriver=MtxOrb\n[MtxOrb]\nDevice=${pty.path}\nType=lkd\nSize=16x2\nKeyMap_A=Enter\nKeyMap_B=Stop\n` +
      '[keys]\nStop=Escape\n[menu]\nMenuKey=Escape\nEnterKey=Enter',
  );
  const answer = async (title: string, text: string) => {
    await shows(new RegExp(`of 6: ${title}[^]*Type y or n`));
    enter(text);
  };
  await shows(/\|#Row 1 89012345#\|\n {2}\|#Row 2 89012345#\|/);
  await eventually(() =>
    expect(lcd.rows.map((row) => row.trimEnd())).toEqual(['#Row 1 89012345#', '#Row 2 89012345#', '', '']),
  );
  await answer('Size', 'n');
  await shows(/What to try in \[MtxOrb\][^]*Size=16x2[^]*set Speed/);
  await answer('Signs', 'y');
  await eventually(() => expect(lcd.rows[1]).toBe('███████████████▒    '));
  await answer('Horizontal bars', 'yes');
  await answer('Vertical bars', '');
  await eventually(() => expect([lcd.rows[0]!.trim(), lcd.brightness]).toEqual(['Light off', 0]));
  await eventually(() => expect([lcd.rows[0]!.trim(), lcd.brightness]).toEqual(['Light on', 255]));
  await answer('Backlight', 'y');
  await shows(/set DownKey in \[menu\][^]*did each one appear/);
  pty.send(Buffer.from('CAB'));
  await shows(/KeyMap_C is not set/);
  await shows(/Key Enter chooses an item in the menu \(EnterKey\)\. Outside the menu, it stops/);
  await shows(/Key Stop, which \[keys\] renames to Escape, opens the menu/);
  await eventually(() => expect(lcd.rows[0]).toMatch(/^Key Stop /));
  enter('y');
  await shows(
    /Size: wrong\nSigns: right\n.*\nVertical bars: not checked\n[^]*Keys pressed: Enter Stop\nstatus 1/,
  );
  await eventually(() => expect([lcd.rows[0]!.trim(), lcd.faults]).toEqual(['Test ended', []]));
});

test('Ctrl-C at a question still gives the report', async () => {
  const { shows, tmux } = await inTerminal('[server]\nDriver=text');
  await shows(/Type y or n/);
  tmux('send-keys', 'C-c');
  await shows(/Driver text \(built-in\): 20x4[^]*status 130/);
});

test('with a driver that draws in the terminal, the text comes afterwards', async () => {
  const { shows } = await inTerminal('[server]\nDriver=curses', '--seconds 0.1');
  await shows(/Driver curses \(built-in\): 20x4[^]*status 0/);
});

test('with no terminal it asks nothing, and gives the advice that fits the connection', async () => {
  const pty = await Pty.open(sandbox);
  const { status, output } = await run(
    `[server]\nDriver=hd44780\n[hd44780]\nConnectionType=lcdserializer\nDevice=${pty.path}`,
    '--seconds=0',
    '--trace',
  );
  expect(status).toBe(0);
  expect(output).toMatch(/set Speed[^]*CharMap=hd44780_euro/);
  expect(output).not.toMatch(/Wiring|pin_|Type y/);
  expect(output).toMatch(/^hd44780: sent .*23 52 6f 77 20 31/m);
});

test("it runs LCDproc's C modules too", async () => {
  const pty = await Pty.open(sandbox);
  const { status, output } = await run(
    `[server]\nDriver=CFontz\n[CFontz]\nDevice=${pty.path}\nSpeed=9600`,
    '--seconds=0',
  );
  expect([status, output]).toEqual([0, expect.stringMatching(/Driver CFontz \(C module .*\): 20x4/)]);
  await until(() => Buffer.from(pty.written).includes('#Row 4'));
});

test.each([
  ['[server]\nDriver=MtxOrb\n[MtxOrb]\nDevice=/nowhere', 'failed: cannot open /nowhere: it does not exist'],
  ['[server]\nDriver=nonesuch', 'Log: unknown driver nonesuch'],
])('%j fails at once, with a report', async (config, cause) => {
  const { status, output } = await run(config);
  expect([status, output]).toEqual([1, expect.stringContaining(cause)]);
  expect(output).toContain('No display could be opened');
  expect(output).not.toContain('1 of');
});

test("a server on the port is warned of but not contacted, and the report hides a command's arguments", async () => {
  let connections = 0;
  const server = createServer(() => connections++).listen(0, '127.0.0.1');
  sandbox.defer(() => server.close());
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  const config = `[server]\nPort=${port}\nDriver=pipe\n[pipe]\nCommand=sed -n /hunter2/p`;
  const { output } = await run(config, '--seconds=0');
  expect(output).toContain(`port ${port} is in use`);
  expect(output).toContain('Command=sed (arguments hidden)');
  expect([connections, output.includes('hunter2')]).toEqual([0, false]);
});

test('--seconds takes only a number', async () => {
  expect(await run('', '--seconds=soon')).toEqual({
    status: 1,
    output: expect.stringContaining('from 0 to 3600'),
  });
});
