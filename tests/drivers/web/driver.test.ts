import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { connect } from 'node:net';
import { text as readAll } from 'node:stream/consumers';
import { afterEach, expect, jest, test } from '@jest/globals';
import fc from 'fast-check';
import { cellBitmap } from '../../../drivers/kit/index.ts';
import { FakeClock, checkDriverContract, createTestHost } from '../../../drivers/testing/index.ts';
import * as web from '../../../drivers/web/index.ts';
import { MAX_WAITING, REQUEST_TIME_MS } from '../../../drivers/web/listener.ts';
import type { PageState } from '../../../drivers/web/page-state.ts';
import { Port } from '../../../drivers/web/port.ts';
import { MAX_VIEWERS } from '../../../drivers/web/viewers.ts';
import { frame, showText } from '../../support/character-screens.ts';
import { seeded } from '../../support/property.ts';
import { freePort } from '../../support/free-port.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { eventually, until } from '../../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

async function ask(port: number, line: string, headers = {}, body?: string) {
  const [method, path] = line.split(' ');
  const asked = request({ host: '127.0.0.1', port, method, path, headers, agent: false }).end(body);
  const [response] = await once(
    asked.on('error', () => {}),
    'response',
  );
  sandbox.defer(() => asked.destroy());
  return (response as IncomingMessage).on('error', () => {});
}

const status = async (...args: Parameters<typeof ask>) => (await ask(...args)).statusCode;

async function watch(port: number) {
  const response = await ask(port, 'GET /frames');
  let received = '';
  response.setEncoding('utf8').on('data', (text) => (received += text));
  await until(() => received.endsWith('\n\n'));
  return {
    response,
    bytes: () => received.length,
    view: () => JSON.parse(received.split('\n\n').at(-2)!.slice('data: '.length)) as PageState,
  };
}

async function rawSocket(port: number) {
  const socket = connect(port, '127.0.0.1').on('error', () => {});
  sandbox.defer(() => socket.destroy());
  await once(socket, 'connect');
  return socket.resume();
}

async function start(config = '', overrides = {}) {
  const [port, clock] = [await freePort(), new FakeClock()];
  const host = Object.assign(
    createTestHost(web.schema, { config: `Port=${port}\n${config}`, clock }),
    overrides,
  );
  const driver = await web.init(host);
  sandbox.defer(() => driver.close());
  return { port, clock, host, driver };
}

test('it keeps the contract', async () => {
  const port = await freePort();
  let viewer: Awaited<ReturnType<typeof watch>>;
  const init = async (host) => {
    const driver = await web.init(host);
    viewer = await watch(port);
    return driver;
  };
  await checkDriverContract(
    { ...web, init },
    {
      config: `Port=${port}`,
      rows: () => viewer.view().text,
      bytesReceived: () => viewer.bytes(),
      press: async () => (await ask(port, 'POST /key', {}, 'Down'), 'Down'),
    },
  );
});

test('it says where it is, but not its token', async () => {
  const { port, host } = await start('Token=short');
  expect(host.reports).toEqual([
    'warning: a Token of fewer than 16 characters can be guessed',
    `notice: the display is at http://127.0.0.1:${port}/`,
  ]);
});

test('a port in use is named, with what to do', async () => {
  const { port } = await start();
  await expect(web.init(createTestHost(web.schema, { config: `Port=${port}` }))).rejects.toThrow(
    `cannot listen on 127.0.0.1 port ${port}: it is in use; choose another Port`,
  );
});

test('a viewer gets the pixels, the words, the cursor, the backlight and the theme', async () => {
  const { port, driver } = await start('Size=10x2\nTheme=blue');
  await frame(driver, (calls) => {
    calls.icon(1, 1, 'BLOCK_FILLED');
    calls.string(2, 1, 'é\n語');
    calls.hbar(1, 2, 2, 700);
    calls.num(5, 7);
    calls.icon(9, 2, 'CHECKBOX_ON');
    calls.heartbeat('filled');
    calls.cursor(2, 1, 'under');
    calls.backlight(false);
  });
  // Not flushed, so not to be seen.
  driver.clear();
  const view = (await watch(port)).view();
  expect(view).toMatchObject({ text: [' é 語7     ', '█▍      ☑ '], theme: 'blue', backlight: false });
  expect(view.cursor).toEqual({ x: 2, y: 1, type: 'under' });
  expect(view.pixels[0]!.slice(0, 4)).toEqual([...'█é ?'].map(cellBitmap));
  expect(view.pixels[1]![1]).toEqual(Array(8).fill(0b11000));
});

test("as a second driver it takes the first one's size", async () => {
  const { port } = await start('Size=20x4', {
    request_display_width: () => 16,
    request_display_height: () => 2,
  });
  expect((await watch(port)).view().pixels.map((row) => row.length)).toEqual([16, 16]);
});

test('a viewer needs no timer, and sees the last frame before the driver closes', async () => {
  const { port, clock, driver } = await start('Size=3x1');
  const viewer = await watch(port);
  expect(clock.pendingTimers).toBe(0);
  await showText(driver, 'one');
  await showText(driver, 'bye');
  await driver.close();
  await until(() => viewer.response.destroyed);
  expect(viewer.view().text).toEqual(['bye']);
  // A browser throws away the unread part of a response that is cut off.
  expect(viewer.response.complete).toBe(true);
});

test('a port that only root can open is kept when a reload asks for another', async () => {
  const [realPort, open] = [await freePort(), Port.open.bind(Port)];
  const spies = [
    jest.spyOn(Port, 'open').mockImplementation((address) => open(address, realPort)),
    jest.spyOn(process as Required<typeof process>, 'geteuid').mockReturnValue(65534),
  ];
  sandbox.defer(() => spies.forEach((spy) => spy.mockRestore()));
  const host = createTestHost(web.schema, { config: 'Port=80' });
  sandbox.defer(() => host.release());
  await (await web.init(host)).close();
  await expect(web.init({ ...host, config: { ...host.config, Port: 81 } })).rejects.toThrow('restart LCDd');
  const driver = await web.init(host);
  sandbox.defer(() => driver.close());
  expect(Port.open).toHaveBeenCalledTimes(1);
  expect(await status(realPort, 'GET /', { Host: '127.0.0.1:80' })).toBe(200);
});

test('the page may not be framed, and may load nothing from elsewhere', async () => {
  const { port } = await start();
  const response = await ask(port, 'GET /?from=link', { 'Sec-Fetch-Site': 'cross-site' });
  expect(response.headers['content-security-policy']).toMatch(
    /^default-src 'none';.* frame-ancestors 'none'$/,
  );
  expect(await readAll(response)).toContain('<title>LCDd</title>');
});

const BEARER = { Authorization: 'Bearer secret' };

test.each([
  ['', 'POST /key', {}, 'Enter', 204],
  ['', 'POST /key', {}, 'é', 204],
  ['Token=secret', 'POST /key', BEARER, 'Enter', 204],
  ['Token=secret', 'GET /frames', BEARER, undefined, 200],
  ['Token=secret', 'GET /', {}, undefined, 200],
  ['Token=secret', 'GET /frames', {}, undefined, 401],
  ['Token=secret', 'POST /key', {}, 'Enter', 401],
  ['Token=secret', 'POST /key', { Authorization: 'Bearer secre' }, 'Enter', 401],
  ['Token=secret', 'POST /key', { ...BEARER, Origin: 'http://other.example' }, 'Enter', 403],
  ['ReadOnly=yes', 'POST /key', {}, 'Enter', 403],
  ['', 'GET /', { Host: 'other.example' }, undefined, 403],
  ['', 'POST /key', { Host: 'other.example', Origin: 'http://other.example' }, 'Enter', 403],
  ['', 'POST /key', { Origin: 'http://other.example' }, 'Enter', 403],
  ['', 'GET /frames', { 'Sec-Fetch-Site': 'cross-site' }, undefined, 403],
  ['', 'GET /key?Enter', {}, undefined, 405],
  ['', 'GET /../package.json', {}, undefined, 404],
  ['', 'POST /key', {}, 'Up\nsuccess', 400],
  ['', 'POST /key', {}, '\x1b', 400],
  ['', 'POST /key', {}, '', 400],
  ['', 'POST /key', {}, 'x'.repeat(65), 413],
  ['', 'POST /key', { 'Transfer-Encoding': 'chunked' }, 'Enter', 411],
  ['', 'GET /', { Cookie: 'x'.repeat(17_000) }, undefined, 431],
])('request %#: with %j, %s', async (config, line, headers, body, expected) => {
  const { port, driver } = await start(config);
  expect(await status(port, line, headers, body)).toBe(expected);
  expect(driver.get_key!()).toBe(expected === 204 ? body : undefined);
});

test('one viewer too many is refused until another leaves, and keys still work', async () => {
  const { port } = await start();
  const viewers = await Promise.all(Array.from({ length: MAX_VIEWERS }, () => watch(port)));
  expect([await status(port, 'GET /frames'), await status(port, 'POST /key', {}, 'Up')]).toEqual([503, 204]);
  viewers[0]!.response.destroy();
  await eventually(async () => expect(await status(port, 'GET /frames')).toBe(200));
});

test("requests in line on one connection cannot use up the viewers' places", async () => {
  const { port } = await start();
  const socket = await rawSocket(port);
  socket.end('GET /frames HTTP/1.1\r\nHost: localhost\r\n\r\n'.repeat(MAX_VIEWERS + 1));
  await until(() => socket.destroyed);
  const statuses = await Promise.all(Array.from({ length: MAX_VIEWERS }, () => status(port, 'GET /frames')));
  expect(new Set(statuses)).toEqual(new Set([200]));
});

test('idle connections are dropped, the oldest first, and keep nobody out', async () => {
  const { port, clock } = await start();
  const viewer = await watch(port);
  const idle = [];
  for (let count = 0; count < MAX_WAITING + 3; count++) idle.push(await rawSocket(port));
  await until(() => idle.slice(0, 3).every(({ destroyed }) => destroyed));
  expect(idle.filter(({ destroyed }) => destroyed)).toHaveLength(3);
  expect(await status(port, 'GET /')).toBe(200);
  clock.advance(REQUEST_TIME_MS);
  await until(() => idle.every(({ destroyed }) => destroyed));
  expect(viewer.response.destroyed).toBe(false);
});

test('no jumble of a request presses a key without the token, or leaves anything behind', async () => {
  const { port, clock, host } = await start('Token=secret');
  const line = fc.constantFrom(
    'GET / HTTP/1.1',
    'POST /key HTTP/1.1',
    'POST /key HTTP/1.0',
    'CONNECT x:1 HTTP/1.1',
    '\xff',
  );
  const header = fc.oneof(
    fc.constantFrom(
      'Host: localhost',
      'Content-Length: 2',
      'Expect: 100-continue',
      'Connection: upgrade',
      'Upgrade: h2c',
    ),
    fc.string().map((text) => `Authorization: ${text}`),
  );
  await fc.assert(
    fc.asyncProperty(line, fc.array(header), async (first, headers) => {
      const socket = await rawSocket(port);
      socket.end([first, ...headers, '', 'Up'].join('\r\n'));
      await until(() => socket.destroyed);
    }),
    seeded(100),
  );
  await eventually(() => expect([host.keySignals, clock.pendingTimers]).toEqual([0, 0]));
});

test("an interface in Bind is known by its address, and its name is no page's", async () => {
  const { port, host } = await start('Bind=lo');
  expect(host.reports).toEqual([`notice: the display is at http://127.0.0.1:${port}/`]);
  expect([await status(port, 'GET /'), await status(port, 'GET /', { host: 'lo' })]).toEqual([200, 403]);
});
