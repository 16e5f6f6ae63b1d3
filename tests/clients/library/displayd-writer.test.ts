import { afterEach, expect, test } from '@jest/globals';
import { once } from 'node:events';
import { DisplaydWriter } from '../../../clients/library/index.ts';
import { FakeClock } from '../../../drivers/testing/fake-clock.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { eventually, until } from '../../support/wait.ts';
import { MockServer } from '../support/mock-server.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

async function connected() {
  const server = await MockServer.start(sandbox);
  server.answer = () => [];
  const clock = new FakeClock();
  const writer = new DisplaydWriter({ host: '127.0.0.1', port: server.port, clock });
  sandbox.defer(() => writer.close());
  await once(writer, 'connect');
  await until(() => server.socket);
  return { server, writer, clock };
}

test('skips what is unchanged, and writes only what still counts to the next server', async () => {
  const { server, writer, clock } = await connected();
  writer.line('w', 0, 'a');
  writer.line('w', 5, 'cut');
  await writer.flush();
  writer.line('w', 0, 'a');
  writer.truncate('w', 2);
  writer.line('w', 3, 'b');
  writer.scroll('w', 3, 400);
  const later = ['truncate w 2', 'line w 3 b', 'scroll w 3 400ms'];
  await eventually(() => expect(server.commands).toEqual(['line w 0 a', 'line w 5 cut', ...later]));
  server.take();
  server.socket!.destroy();
  await once(writer, 'disconnect');
  clock.advance(250);
  await eventually(() => expect(server.commands).toEqual(['line w 0 a', ...later]));
});

test('a server that does not read gets the last text, not all of them', async () => {
  const { server, writer } = await connected();
  server.socket!.pause();
  for (let count = 0; count < 2000; count++) {
    writer.line('w', 0, `${'x'.repeat(60_000)}${count}`);
    await new Promise(setImmediate);
  }
  server.socket!.resume();
  await until(() => server.commands.at(-1)?.endsWith('x1999'));
  expect(server.commands.length).toBeLessThan(1000);
});

test('refuses what the protocol cannot carry', async () => {
  const { writer } = await connected();
  expect(() => writer.switchTo('w\nquit')).toThrow('one word');
  expect(() => writer.line('w', 1025, '')).toThrow('from 0 to 1024');
  expect(() => writer.line('w', 0, 'é'.repeat(40_000))).toThrow('64 KiB');
  expect(() => writer.scroll('w', 0, NaN)).toThrow(RangeError);
});
