import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, constants, openSync, writeSync } from 'node:fs';
import { connect } from 'node:net';
import { afterEach, expect, test } from '@jest/globals';
import { freePort } from '../support/free-port.ts';
import { RawClient } from '../support/raw-client.ts';
import { OUR_SERVER, startServer } from '../support/running-server.ts';
import { Sandbox } from '../support/sandbox.ts';
import { until } from '../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const SHOW = (text: string) => `screen_add s\nwidget_add s w string\nwidget_set s w 1 1 ${text}\n`;

test('a client that never reads has its commands run, and gets only whole replies', async () => {
  const server = await startServer(sandbox, { config: '[server]\nReportLevel=3' });
  const deaf = await server.client();
  deaf.socket.pause();
  const echo = `test_func ${'x'.repeat(10_000)}\n`;
  deaf.socket.write(echo.repeat(3000) + SHOW('finished'));
  await server.shows('finished');
  expect(await (await server.client()).send('noop')).toEqual(['noop complete']);

  deaf.socket.resume().end();
  await until(() => deaf.closed);
  const whole = ['test_func_func:  0 -> test_func', `test_func_func:  1 -> ${'x'.repeat(10_000)}`, 'success'];
  expect(deaf.replies.filter((reply) => !whole.includes(reply))).toEqual([]);
  expect(deaf.replies.length).toBeLessThan(6000);
  expect(server.program.stderr.match(/does not read/g)).toHaveLength(1);
});

test('a client that pipelines and shuts down its side gets every reply, the last unfinished line included', async () => {
  const server = await startServer(sandbox);
  const client = await server.client();
  client.socket.end(`${'noop\n'.repeat(50_000)}info`);
  await until(() => client.closed);
  expect([client.replies.length, client.replies.at(-1)]).toEqual([50_001, 'Text mode driver']);
});

test('nothing after bye is run, and what came before it is answered', async () => {
  const server = await startServer(sandbox);
  const client = await server.client();
  client.socket.write(`noop\nbye\n${'noop\n'.repeat(50_000)}`);
  await until(() => client.closed);
  expect(client.replies).toEqual(['noop complete']);
  await server.shows('Clients: 0');
});

test('a reset in mid-line takes the screens away and runs nothing', async () => {
  const server = await startServer(sandbox);
  const client = await server.client();
  client.socket.write(`${SHOW('mine')}widget_set s w 1 1 half`);
  await server.shows('mine');
  client.socket.resetAndDestroy();
  await server.shows('Clients: 0');
  expect(server.frames.flat().join()).not.toContain('half');
});

test('a client past MaxClients is told the limit, and a place that falls free is used', async () => {
  const server = await startServer(sandbox, { config: '[server]\nMaxClients=1' });
  const first = await server.client();
  const second = await RawClient.connect(sandbox, server.port);
  second.socket.write('hello\n');
  await until(() => second.closed);
  expect(second.replies).toEqual(['huh? Too many clients (the limit is 1)']);
  first.socket.write('bye\n');
  await until(() => first.closed);
  expect(await (await server.client()).send('noop')).toEqual(['noop complete']);
});

test('a client that closes without a word is let go', async () => {
  const server = await startServer(sandbox);
  const socket = connect(server.port, '127.0.0.1');
  await server.shows('Clients: 1');
  await once(socket.end().resume(), 'close');
  await server.shows('Clients: 0');
});

test("a client's errors are logged sparingly, with control characters escaped", async () => {
  const server = await startServer(sandbox);
  await (await server.client()).send(...Array<string>(500).fill('\x1b[2J'));
  await server.program.stop();
  const lines = server.program.stderr.trimEnd().split('\n');
  expect(lines).toHaveLength(10);
  expect(lines[1]).toMatch(/^LCDd: warning: client 127\.0\.0\.1 port \d+: huh\? Invalid command "\\x1b\[2J"/);
});

test('a closed standard output disturbs no client', async () => {
  const server = await startServer(sandbox);
  server.program.child.stdout!.destroy();
  const client = await server.client();
  client.socket.write(SHOW('unseen'));
  await until(() => server.program.stderr.includes('standard output is gone'));
  expect((await client.send('noop')).at(-1)).toBe('noop complete');
  expect(await server.program.stop()).toBe(0);
});

test('a full pipe on standard output holds up no client, even after another program made it blocking', async () => {
  const fifo = sandbox.path('output');
  execFileSync('mkfifo', [fifo]);
  const pipe = openSync(fifo, 'r+');
  sandbox.defer(() => closeSync(pipe));
  const port = await freePort();
  const config = `[server]\nDriver=text\nBind=127.0.0.1\nPort=${port}\nFrameInterval=10000\nServerScreen=no\n`;
  const args = [OUR_SERVER[1]!, '-f', '-c', sandbox.write('LCDd.conf', config)];
  sandbox.spawn(process.execPath, args, { stdio: ['ignore', pipe, 'pipe'] });
  const client = await until(() => RawClient.connect(sandbox, port));
  await client.send('hello', ...SHOW('first').trim().split('\n'));
  // Node makes a child's standard output blocking, and the server shares that mode.
  execFileSync('true', { stdio: ['ignore', pipe, 'ignore'] });
  const filler = openSync(fifo, constants.O_WRONLY | constants.O_NONBLOCK);
  sandbox.defer(() => closeSync(filler));
  expect(() => {
    for (;;) writeSync(filler, 'x');
  }).toThrow('EAGAIN');
  for (let count = 0; count < 10; count++) await client.send(`widget_set s w 1 1 ${count}`);
  expect(await client.send('noop')).toEqual(['noop complete']);
});
