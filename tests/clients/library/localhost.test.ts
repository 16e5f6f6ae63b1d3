import { once } from 'node:events';
import { createServer } from 'node:net';
import { networkInterfaces } from 'node:os';
import { afterEach, expect, test } from '@jest/globals';
import { freePort } from '../../support/free-port.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { until } from '../../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const hasIPv6 = Object.values(networkInterfaces()).some((all) =>
  all?.some(({ address }) => address === '::1'),
);
// Stands in for a system whose resolver names another loopback address first.
const RESOLVER = `require('node:dns').lookup = (name, options, done) =>
  done(null, ...(options.all ? [[{ address: '127.0.0.2', family: 4 }]] : ['127.0.0.2', 4]));`;

async function firstCalled(addresses: string[]) {
  const port = await freePort();
  let called: string | undefined;
  for (const address of addresses) {
    const server = createServer((socket) => ((called ??= address), socket.destroy())).listen(port, address);
    sandbox.defer(() => server.close());
    await once(server, 'listening');
  }
  const env = { ...process.env, NODE_OPTIONS: `--require ${sandbox.write('resolver.cjs', RESOLVER)}` };
  sandbox.command('clients/lcdproc', ['-f', '-p', `${port}`, '-c', sandbox.write('x.conf', ''), 'T'], {
    env,
  });
  return until(() => called);
}

test('localhost is 127.0.0.1 first, whatever the resolver says', async () => {
  expect(await firstCalled(['127.0.0.2', ...(hasIPv6 ? ['::1'] : []), '127.0.0.1'])).toBe('127.0.0.1');
});

(hasIPv6 ? test : test.skip)('a server on ::1 alone is still found', async () => {
  expect(await firstCalled(['::1'])).toBe('::1');
});
