import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { afterEach, expect, test } from '@jest/globals';
import { Client } from '../../../clients/library/index.ts';
import { Sandbox } from '../../support/sandbox.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

/** A server that greets with `size`, and answers `info` with `flood`. */
async function connectTo(size: string, flood = '') {
  const server = createServer((socket) => {
    socket
      .on('error', () => undefined)
      .on('data', (data) => {
        for (const line of String(data).trimEnd().split('\n')) {
          if (line === 'hello') socket.write(`connect LCDproc 0.5.9 protocol 0.3 lcd ${size}\n`);
          else
            socket.write(line === 'info' ? flood : line.startsWith('noop') ? 'noop complete\n' : 'success\n');
        }
      });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  sandbox.defer(() => void server.close());
  const client = new Client({ host: '127.0.0.1', port: (server.address() as AddressInfo).port });
  sandbox.defer(() => client.close());
  await once(client, 'connect');
  return client;
}

test('a size beyond any display is cut down', async () => {
  const client = await connectTo('wid 9999999999 hgt 1000000 cellwid 5 cellhgt 8');
  expect(client.display).toMatchObject({ width: 256, height: 256 });
});

test('a few replies that are very long end the connection', async () => {
  const client = await connectTo('wid 20 hgt 4', `${'x'.repeat(100_000)}\n`.repeat(200));
  client.send('info').catch(() => undefined);
  const [{ message }] = await once(client, 'disconnect');
  expect(message).toContain('endless replies');
});
