import { once } from 'node:events';
import { connect } from 'node:net';
import { afterEach, describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { parseDuration } from '../../server/displayd/duration.ts';
import { DisplaydService } from '../../server/displayd/service.ts';
import { chunkSizes, cut, seeded } from '../support/property.ts';
import { Rig, runs } from '../support/rig.ts';
import { startServer } from '../support/running-server.ts';
import { freePort } from '../support/free-port.ts';
import { Sandbox } from '../support/sandbox.ts';
import { until } from '../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

describe('over a socket', () => {
  async function start(config = '') {
    const port = await freePort();
    const server = await startServer(sandbox, {
      size: '8x2',
      config: `[displayd]\nEnable=yes\nPort=${port}\n${config}`,
    });
    /** Sends the lines on a connection of their own, and gives the bytes that come back until it closes. */
    const exchange = async (lines: string[], halfClose = true) => {
      const socket = connect(port, '127.0.0.1');
      const chunks: Buffer[] = [];
      socket.on('data', (chunk) => chunks.push(chunk))[halfClose ? 'end' : 'write'](`${lines.join('\n')}\n`);
      await once(socket, 'close');
      return Buffer.concat(chunks);
    };
    const render = async (...lines: string[]) => {
      const reply = await exchange([...lines, 'render']);
      expect(reply.readBigUInt64LE()).toBe(BigInt(reply.length - 8));
      return reply.subarray(8).toString();
    };
    return { server, exchange, render };
  }

  test('line, switch and render; windows outlive their connection', async () => {
    const { server, render } = await start();
    expect(await render()).toBe('');
    expect(await render('line a 0  Grüße\x1b', 'line b 1 second')).toBe(' Grüße  \n        \n');
    await server.shows(' Grüße');
    expect(await render('switch b')).toBe('        \nsecond  \n');
    await server.shows('second');
    expect(await render('line b 1')).toBe('        \n        \n');
  });

  test('move and truncate', async () => {
    const { render } = await start();
    const view = async (...lines: string[]) => (await render(...lines)).replace(/\s+/g, '');
    expect(await view(...[0, 1, 2, 3, 4].map((n) => `line w ${n} ${n}`), 'move w 99')).toBe('34');
    expect(await view('move w -1')).toBe('23');
    expect(await view('truncate w 4')).toBe('12');
    expect(await view('truncate w 1', 'move w 5')).toBe('0');
    expect(await view('move w -99', 'line w 1024 z', 'move w 9999')).toBe('z');
  });

  test('scroll moves a long line, and 0 rewinds it', async () => {
    const { server, render } = await start();
    await render('line w 0 abcdefghijkl', 'scroll w 0 125ms');
    await until(() => server.frames.some(([row]) => /^[b-l]/.test(row!)));
    expect(await render('scroll w 0 0')).toMatch(/^abcdefgh\n/);
  });

  test('the window takes its turn beside the screens of LCDproc clients', async () => {
    const { server, render } = await start('Priority=foreground');
    const client = await server.client();
    await client.send('screen_add s');
    await render('line w 0 mine');
    await until(() => client.events.includes('ignore s'));
    await client.send('screen_set s -priority alert');
    await server.shows(/^ +\n +$/);
  });

  test('a bad line is logged, answered with nothing, and creates no window', async () => {
    const { server, render } = await start();
    const bad = ['dance', 'line w', 'line w 1025 x', 'scroll w 0 5', 'move w up', 'truncate w -1', 'switch'];
    expect(await render(...bad)).toBe('');
    await until(() => server.program.stderr.match(/displayd: /g)?.length === bad.length);
  });

  test('close and quit end the connection, and without AllowQuit nothing more', async () => {
    const { server, exchange, render } = await start();
    for (const command of ['close', 'quit']) await exchange([command, 'line w 0 late'], false);
    expect(await render()).toBe('');
    await until(() => server.program.stderr.includes('AllowQuit is off'));
  });

  test('quit stops the server with AllowQuit', async () => {
    const { server, exchange } = await start('AllowQuit=yes');
    await exchange(['quit'], false);
    expect(await server.program.exited).toBe(0);
  });
});

function rigged() {
  const rig = new Rig({ size: '4x1' });
  return { rig, client: rig.connect(new DisplaydService(rig.core, () => {})) };
}

test('a line loops with a gap, one cell for each delay, and new text restarts it', () => {
  const { rig, client } = rigged();
  client.send('line w 0 abcde', 'scroll w 0 250ms');
  expect(runs(rig.film(22))).toBe('abcd×2 bcde×2 cde×2 de×2 e×2 ×2    a×2   ab×2  abc×2 abcd×2 bcde×2');
  client.send('line w 0 vwxyz');
  expect(runs(rig.film(3))).toBe('vwxy×2 wxyz');
});

test('a line that fits never wakes the server', () => {
  const { rig, client } = rigged();
  client.send('line w 0 fits', 'scroll w 0 1ns');
  expect([rig.look(), rig.clock.pendingTimers]).toEqual([['fits'], 0]);
});

test('windows are limited', () => {
  const { rig, client } = rigged();
  client.send(...Array.from({ length: 1001 }, (_, index) => `switch w${index}`));
  expect(rig.log).toEqual(['warning: displayd: Too many windows (the limit is 1000) (switch w1000)']);
});

test.each([
  ['400ms', 400],
  ['1.5s', 1500],
  ['1m2s', 62_000],
  ['+.5h', 1_800_000],
  ['2000µs', 2],
  ['0', 0],
  ...['', '5', '-1s', 's', '1s ', '1d'].map((text): [string, undefined] => [text, undefined]),
])('the duration "%s"', (text, ms) => {
  expect(parseDuration(text)).toBe(ms);
});

test('no stream throws, and how it is cut changes no reply', () => {
  const word = fc.constantFrom(
    'a',
    'b',
    '0',
    '1',
    '-1',
    '1024',
    '1ms',
    '9'.repeat(400),
    '',
    'long\xf0\x9d\x84\x9e\xff',
  );
  const name = fc.constantFrom('line', 'line', 'scroll', 'move', 'truncate', 'switch', 'render');
  const line = fc
    .tuple(name, fc.array(word, { maxLength: 3 }))
    .map(([first, rest]) => [first, ...rest].join(' '));
  const replies = (chunks: string[]) => {
    const { rig, client } = rigged();
    for (const chunk of chunks) client.session.receive(chunk);
    rig.film(3);
    client.send('render');
    expect(rig.log.filter((entry) => entry.startsWith('error'))).toEqual([]);
    return client.received;
  };
  fc.assert(
    fc.property(fc.array(line, { maxLength: 40, size: 'max' }), chunkSizes, (lines, sizes) => {
      const bytes = `${lines.join('\n')}\n`;
      expect(replies(cut(bytes, sizes))).toBe(replies([bytes]));
    }),
    seeded(),
  );
});
