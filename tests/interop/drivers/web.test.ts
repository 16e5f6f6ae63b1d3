import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, test } from '@jest/globals';
import { type Browser, type Page, chromium } from 'playwright-core';
import { type RunningServer, type ServerOptions, startServer } from '../../support/running-server.ts';
import { freePort } from '../../support/free-port.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { eventually, until } from '../../support/wait.ts';

const MENU_KEYS = [
  '[menu]',
  'MenuKey=Escape',
  ...['Enter', 'Up', 'Down', 'Left', 'Right'].map((key) => `${key}Key=${key}`),
];
const sandbox = new Sandbox();
let browser: Browser;

beforeAll(async () => {
  browser = await chromium.launch({
    executablePath: execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim(),
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--no-first-run',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ],
  });
});
afterAll(() => browser.close());
afterEach(() => sandbox.cleanUp());

async function start(web = '', options: ServerOptions = {}) {
  const port = await freePort();
  const config = [...MENU_KEYS, '[web]', `Port=${port}`, web].join('\n');
  const restart = async () => {
    const server = await startServer(sandbox, { drivers: ['web'], config, args: ['-r', '3'], ...options });
    await until(() => server.program.stderr.includes(`http://127.0.0.1:${port}/`));
    return server;
  };
  return { server: await restart(), restart, url: `http://127.0.0.1:${port}/` };
}

async function open(url: string, viewport = { width: 1000, height: 700 }) {
  const page = await browser.newPage({ viewport });
  sandbox.defer(() => page.close());
  const problems: string[] = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  page.on('request', (request) => request.url().startsWith(url) || problems.push(request.url()));
  await page.goto(url);
  return Object.assign(page, { problems });
}

async function say(server: RunningServer, text: string) {
  const client = await server.client();
  await client.send('screen_add s', 'widget_add s t string', `widget_set s t 1 1 {${text}}`);
  return client;
}

const shows = (page: Page, text: string) =>
  eventually(async () =>
    expect(await page.getByRole('region', { name: 'Display' }).textContent()).toContain(text),
  );
const says = (page: Page, status: string) =>
  eventually(async () => expect(await page.getByRole('status').textContent()).toContain(status));
const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });

/** The lit dots in one row of a path, by their distance from the left edge. */
const litDots = (page: Page, id: string, y: number) =>
  page
    .locator(id)
    .evaluate(
      (path: SVGPathElement, y) =>
        [...Array(120).keys()].filter((x) => path.isPointInFill({ x: x + 0.4, y: y + 0.4 })),
      y,
    );

test("the page shows a client's markup as text, its bar to the pixel, its cursor and its backlight", async () => {
  const { server, url } = await start();
  const page = await open(url);
  const client = await say(server, '<script>x()</script>');
  await shows(page, '<script>x()</script>');
  expect(await page.locator('script').count()).toBe(1);

  const glass = () => page.locator('#glass').evaluate((element) => getComputedStyle(element).backgroundColor);
  const lit = await glass();
  await client.send(
    'widget_add s b hbar',
    'widget_set s b 1 2 7',
    'screen_set s -cursor under -cursor_x 2 -cursor_y 3',
    'backlight off',
  );
  await eventually(async () => {
    expect(await litDots(page, '#dots', 9)).toEqual([0, 1, 2, 3, 4, 6, 7]);
    expect(await litDots(page, '#cursor', 25)).toEqual([6, 7, 8, 9, 10]);
    expect(await glass()).not.toBe(lit);
  });
  expect(page.problems).toEqual([]);
});

test("clicks walk a client's menu, and the keyboard's keys reach it too", async () => {
  const { server, url } = await start();
  const page = await open(url);
  const client = await say(server, 'ready');
  await client.send(
    'client_set -name Cellar',
    'menu_add_item "" first action First',
    'menu_add_item "" fan checkbox Fan',
    'client_add_key q',
  );
  await shows(page, 'ready');
  await page.keyboard.press('q');
  await until(() => client.events.includes('key q'));

  for (const [name, text] of [
    ['Escape', '►Options'],
    ['Down', '►Cellar'],
    ['Right', '►First'],
    ['Down', '►Fan'],
    ['Enter', '☑'],
    ['Left', '☐'],
    ['Up', '►First'],
  ]) {
    await button(page, name!).click();
    await shows(page, text!);
  }
  // Enter is Enter, although Up was the last button clicked.
  await page.keyboard.press('Enter');
  await until(() => client.events.includes('menuevent select first'));
  await page.keyboard.press('ArrowDown');
  await shows(page, '►Fan');
  expect(client.events.filter((event) => event.includes('update'))).toEqual([
    'menuevent update fan on',
    'menuevent update fan off',
  ]);
});

test('the page says when the link is lost, and comes back by itself', async () => {
  const { server, restart, url } = await start('[server]\nGoodBye=farewell');
  const page = await open(url);
  await says(page, 'Live');
  expect(await server.program.stop()).toBe(0);
  await says(page, 'Link lost');
  await shows(page, 'farewell');
  expect(await button(page, 'Enter').isDisabled()).toBe(true);
  await say(await restart(), 'back again');
  await shows(page, 'back again');
  expect(await button(page, 'Enter').isEnabled()).toBe(true);
});

test('a token is typed in, or comes with the address', async () => {
  const { server, url } = await start('Token=0123456789<abcdef>');
  await say(server, 'private');
  const page = await open(url);
  await says(page, 'Token needed');
  await page.keyboard.type('guess\n');
  await says(page, 'Wrong token');
  expect(await page.content()).not.toContain('private');
  await page.keyboard.type('0123456789<abcdef>\n');
  await shows(page, 'private');
  await page.keyboard.press('Escape');
  await shows(page, 'Options');
  await shows(await open(`${url}#token=0123456789<abcdef>`), 'Options');
});

test.each([
  ['0123456789%41bcdef', '0123456789%41bcdef'],
  ['0123456789%3Cbcdef', '0123456789%3Cbcdef'],
  ['0123456789%41<bcde', '0123456789%41<bcde'],
  ['0123456789+abcdef', '0123456789%2Babcdef'],
])('the token %s is found in an address that has %s', async (token, inAddress) => {
  const { url } = await start(`Token=${token}`);
  await says(await open(`${url}#token=${inAddress}`), 'Live');
});

test('a reload with another token locks out those who are watching', async () => {
  const { server, url } = await start('Token=the-first-long-token');
  const page = await open(`${url}#token=the-first-long-token`);
  await says(page, 'Live');
  writeFileSync(server.configFile, readFileSync(server.configFile, 'utf8').replace('-first-', '-second-'));
  server.program.child.kill('SIGHUP');
  await says(page, 'Wrong token');
});

test('as a second, read-only driver it mirrors the first and has no buttons', async () => {
  const { server, url } = await start('ReadOnly=yes', { drivers: ['text', 'web'], size: '16x2' });
  const page = await open(url);
  await say(server, 'mirror');
  const rows = await server.shows('mirror');
  await eventually(async () => expect(await page.locator('#text').textContent()).toBe(rows.join('\n')));
  expect(await page.getByRole('button').count()).toBe(0);
});

test('on a phone everything fits, and each button is large enough for a finger', async () => {
  const { url } = await start('Size=40x4');
  const page = await open(url, { width: 320, height: 568 });
  await says(page, 'Live');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
  for (const name of ['Escape', 'Up', 'Enter', 'Left', 'Down', 'Right']) {
    const { width, height } = (await button(page, name).boundingBox())!;
    expect(Math.min(width, height)).toBeGreaterThanOrEqual(44);
    // This fails if another button covers it.
    await button(page, name).click({ trial: true, timeout: 10_000 });
  }
});

test('the server does not start with the page open to the network and no token', async () => {
  // An address for documentation, which no machine has: even a broken guard could not listen on it.
  const file = sandbox.write('LCDd.conf', `[web]\nBind=192.0.2.7\nPort=${await freePort()}`);
  const server = sandbox.command('server/main', ['-f', '-c', file, '-d', 'web', '-p', `${await freePort()}`]);
  expect(await server.exited).toBe(1);
  expect(server.stderr).toMatch(/Bind=192.0.2.7 .* set a Token/);
});
