import { once } from 'node:events';
import { type AddressInfo, type Socket, connect, createServer } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { afterEach, expect, test } from '@jest/globals';
import { READ_BYTES, withSmallReads } from '../../server/net/small-reads.ts';
import { Sandbox } from '../support/sandbox.ts';
import { until } from '../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const SENT = Array.from({ length: 9000 }, (_, line) => `${line}\n`).join('');

/** A socket that pauses at its first chunk, while the whole of SENT is waiting. */
async function pausedAtFirstChunk(prepare: (accepted: Socket) => void = () => {}) {
  const server = createServer({ pauseOnConnect: true }).listen(0, '127.0.0.1');
  sandbox.defer(() => server.close());
  await once(server, 'listening');
  const peer = connect((server.address() as AddressInfo).port, '127.0.0.1');
  const [accepted] = await once(server, 'connection');
  await new Promise((resolve) => peer.write(SENT, resolve));
  prepare(accepted);
  const chunks: string[] = [];
  const socket: Socket = withSmallReads(accepted, Buffer.alloc(READ_BYTES), (chunk) => {
    if (chunks.push(chunk) === 1) socket.pause();
  });
  sandbox.defer(() => [peer, socket].map((each) => each.destroy()));
  await until(() => chunks.length > 0);
  for (let turn = 0; turn < 5; turn++) await nextTurn();
  return { socket, chunks };
}

test('while a socket is paused, its input stays with the kernel', async () => {
  const { socket, chunks } = await pausedAtFirstChunk();
  expect([chunks.length, socket.bytesRead]).toEqual([1, READ_BYTES]);
});

test.each([
  ["Node's insides are as we expect", undefined],
  [
    'they are not',
    (accepted) => Object.defineProperty(accepted._handle, 'useUserBuffer', { value: undefined }),
  ],
])('where %s, everything arrives in order and in small chunks', async (_, prepare) => {
  const { socket, chunks } = await pausedAtFirstChunk(prepare);
  expect(chunks).toHaveLength(1);
  socket.resume();
  await until(() => chunks.join('').length === SENT.length);
  expect(chunks.join('')).toBe(SENT);
  expect(Math.max(...chunks.map((chunk) => chunk.length))).toBe(READ_BYTES);
});
