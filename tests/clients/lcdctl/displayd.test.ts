import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { afterEach, expect, test } from '@jest/globals';
import { follow, sendLines } from '../../../clients/lcdctl/displayd.ts';
import { DisplaydWriter } from '../../../clients/library/index.ts';
import { FakeClock } from '../../../drivers/testing/index.ts';
import { startServer } from '../../support/running-server.ts';
import { freePort } from '../../support/free-port.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { eventually, until } from '../../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const start = (port: number) =>
  startServer(sandbox, { size: '8x2', config: `[displayd]\nEnable=yes\nBind=127.0.0.1\nPort=${port}` });
const displayd = (port: number, ...args: string[]) =>
  sandbox.command('clients/lcdctl', ['displayd', ...args, '-s', '127.0.0.1', '-p', `${port}`]);

test('send writes a window that stays, and dump prints it', async () => {
  const port = await freePort();
  const server = await start(port);
  const empty = displayd(port, 'dump');
  expect([await empty.exited, empty.stdout]).toEqual([0, '']);
  const send = displayd(port, 'send', 'line w 0 Grüße', 'render');
  expect([await send.exited, send.stdout]).toEqual([0, 'Grüße   \n        \n']);
  const piped = displayd(port, 'send');
  piped.child.stdin!.write('line w 1  two\r\nclose\n');
  expect([await piped.exited, piped.stderr]).toEqual([0, '']);
  const dump = displayd(port, 'dump');
  expect([await dump.exited, dump.stdout]).toEqual([0, 'Grüße   \n two    \n']);
  await server.shows('Grüße   \n two');
});

test('the writer and dump --follow wait for the server and outlast it', async () => {
  const port = await freePort();
  const writer = new DisplaydWriter({ host: '127.0.0.1', port });
  sandbox.defer(() => writer.close());
  writer.line('other', 0, 'hidden');
  ['zero', 'one\nquit', 'two', 'three'].forEach((text, position) => writer.line('w', position, text));
  writer.truncate('w', 3);
  writer.moveTo('w', 1);
  writer.switchTo('w');
  const follow = displayd(port, 'dump', '--follow');

  const first = await start(port);
  await writer.flush();
  await first.shows('one quit\ntwo');
  await until(() => follow.stdout.endsWith('one quit\ntwo     \n\n'));
  await first.program.stop('SIGKILL');
  writer.line('w', 2, 'TWO');

  await (await start(port)).shows('one quit\nTWO');
  await eventually(() => expect(follow.stdout).toMatch(/one quit\nTWO {5}\n\n$/));
  expect(follow.stdout.match(/two/g)).toHaveLength(1);
});

test("dump on the other protocol's port says so", async () => {
  const dump = displayd((await start(await freePort())).port, 'dump');
  expect([await dump.exited, dump.stderr]).toEqual([1, expect.stringContaining('check the port')]);
});

test.each([
  ['send', (context) => sendLines(context, ['render'])],
  ['dump --follow', (context) => follow(context, false)],
])('%s reads no more pictures while its output is blocked', async (_, run) => {
  const server = createServer({ allowHalfOpen: true }).listen(0, '127.0.0.1');
  sandbox.defer(() => void server.close());
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  const printed: string[] = [];
  let unblock = () => {};
  const unblocked = new Promise<void>((resolve) => (unblock = resolve));
  const print = (row: string) => (printed.push(row), unblocked);
  run({ host: '127.0.0.1', port, clock: new FakeClock(), waitSeconds: 0, print, warn() {} }).catch(() => {});
  const [socket] = await once(server, 'connection');
  sandbox.defer(() => socket.destroy());
  const show = (letter: string) =>
    new Promise((sent) => socket.write(`\x01${'\0'.repeat(7)}${letter}`, sent));

  await show('a');
  await until(() => printed.includes('a'));
  await show('b');
  // On loopback the picture has arrived by now, and one turn would be enough to read it.
  for (let turn = 0; turn < 10; turn++) await nextTurn();
  expect(printed).not.toContain('b');
  unblock();
  await until(() => printed.includes('b'));
});
