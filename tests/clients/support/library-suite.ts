import { afterEach, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { once } from 'node:events';
import { Client, connect } from '../../../clients/library/index.ts';
import { seeded } from '../../support/property.ts';
import { type ServerOptions, startServer } from '../../support/running-server.ts';
import { freePort } from '../../support/free-port.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { eventually, until } from '../../support/wait.ts';
import { choose, step } from './menu-walk.ts';

/** The library against a real server: ours, or with `debian` LCDproc's. */
export function librarySuite(debian: boolean) {
  const sandbox = new Sandbox();
  afterEach(() => sandbox.cleanUp());

  async function start(options: ServerOptions = {}) {
    const server = await startServer(sandbox, { debian, ...options });
    if (debian) server.program.child.stdout!.setEncoding('latin1');
    const client = await connect({ host: '127.0.0.1', port: server.port, name: 'Demo' });
    sandbox.defer(() => client.close());
    return { server, client };
  }

  test('draws every type of widget', async () => {
    const { server, client } = await start();
    const screen = client.addScreen({
      name: 'All',
      heartbeat: 'off',
      backlight: 'on',
      duration: 80,
      width: 20,
    });
    await screen.draw([
      { type: 'title', text: '21°C' },
      { type: 'hbar', x: 1, y: 2, pixels: 15 },
      { type: 'icon', x: 6, y: 2, icon: 'ARROW_UP' },
      { type: 'scroller', left: 8, top: 2, right: 12, bottom: 2, speed: 0, text: 'abcdefgh' },
      { type: 'vbar', x: 20, y: 4, pixels: 8 },
      { type: 'pbar', x: 1, y: 3, width: 12, promille: 1000, begin: 'E', end: 'F' },
    ]);
    const frame = screen.add('frame', { left: 1, top: 4, right: 10, bottom: 4, width: 10, height: 1 });
    frame.add('string', { x: 1, y: 1, text: 'inside' });
    await client.flush();
    const rows = await server.shows('inside');
    expect(rows[0]).toBe('## 21°C ############');
    expect(rows[1]).toMatch(/^---.{2}\^ abcde /);
    expect(rows[2]).toMatch(/^E-{10}F /);
    expect(rows[3]).toMatch(/^inside +\|$/);
    await frame.remove();
    await screen.draw([{ type: 'num', x: 1, digit: 8 }]);
    await server.shows(/^ _ +\n\|_\| +\n\|_\| +\n +$/);
  });

  test('a widget that is removed from a frame goes from the display', async () => {
    const { server, client } = await start();
    const screen = client.addScreen();
    const frame = screen.add('frame', { left: 1, top: 1, right: 20, bottom: 4, width: 20, height: 4 });
    const inner = frame.add('string', { x: 1, y: 1, text: 'inside' });
    frame.add('string', { x: 1, y: 2, text: 'stays' });
    await server.shows('inside');
    await inner.remove();
    await server.shows(/^ +\nstays/);
  });

  test('any text comes out on the display as it went in', async () => {
    const { server, client } = await start({ size: '40x8' });
    const screen = client.addScreen();
    const syntax = fc.constantFrom(...'"\\{} -nrt%$\'');
    const letters = fc.constantFrom(...(debian ? 'éÿÃ©°µ' : 'éÿÃ©°µЖλ€“…'));
    const unit = fc.oneof(syntax, letters, fc.string({ minLength: 1, maxLength: 1 }));
    const rows = fc.array(fc.string({ unit, maxLength: 40 }), { minLength: 8, maxLength: 8 });
    const property = fc.asyncProperty(rows, async (texts) => {
      await screen.draw(texts.map((text, row) => ({ type: 'string', x: 1, y: row + 1, text })));
      await eventually(() => expect(server.frame).toEqual(texts.map((text) => text.padEnd(40))));
    });
    await fc.assert(property, { ...seeded(25), endOnFailure: true });
  });

  test('any text, controls and all, is one argument and comes back from a menu item', async () => {
    const { server, client } = await start({ keys: true });
    const item = client.menu.add('alpha', { text: 'Text', maxLength: 200 });
    await client.menu.open();
    await server.shows('>Text');
    const any = fc.string({ unit: debian ? fc.constantFrom(...'"\\{} \tén-') : 'binary', minLength: 1 });
    const property = fc.asyncProperty(any, async (text) => {
      // Ends of lines cannot come back on a line, and the server composes accents.
      const value = text.replace(/[\0\r\n]/g, '').normalize();
      await item.set({ text, value });
      await item.open();
      server.press('Enter');
      expect(await once(item, 'change')).toEqual([value]);
    });
    await fc.assert(property, { ...seeded(debian ? 15 : 100), endOnFailure: true });
  });

  test('matches several replies to one command', async () => {
    const { client } = await start();
    const commands = [
      'screen_add s',
      'screen_set s -name x -colour red',
      'screen_set s -wid 9 -hgt 2',
      'noop',
    ];
    expect(
      await Promise.allSettled([...commands.map((line) => client.send(line)), client.info()]),
    ).toMatchObject([
      { value: ['success'] },
      { reason: { replies: ['success', 'huh? invalid parameter', 'huh? invalid parameter'] } },
      { value: ['success', 'success'] },
      { value: ['noop complete'] },
      { value: expect.stringMatching(/text/i) },
    ]);
  });

  test("a flood and a line past the server's limit do not cost the connection", async () => {
    const { server, client } = await start();
    const lost: Error[] = [];
    client.on('disconnect', (error) => lost.push(error));
    const screen = client.addScreen();
    await screen.draw(
      Array.from({ length: 600 }, (_, n) => ({ type: 'string', x: 1, y: 1, text: `row ${n}` })),
    );
    const long = screen.add('string', { x: 1, y: 2, text: 'x'.repeat(debian ? 7900 : 65_000) });
    await client.flush();
    await expect(long.set({ text: 'y'.repeat(debian ? 8200 : 66_000) })).rejects.toMatchObject({
      kind: 'limit',
    });
    await server.shows(/row 599 +\nx{20}/);
    expect(lost).toEqual([]);
  });

  test('keys reach the screen on show or the client, and a taken key is refused', async () => {
    const { server, client } = await start({ keys: true });
    const screen = client.addScreen();
    await once(screen, 'show');
    await Promise.all([screen.addKey('Up'), client.addKey('Down')]);
    server.press('Up', 'Down');
    expect(await Promise.all([once(screen, 'key'), once(client, 'key')])).toEqual([['Up'], ['Down']]);
    await expect(client.addKey('Escape')).rejects.toThrow('Could not reserve key');
    await Promise.all([screen.removeKey('Up'), client.addKey('Up')]);
    server.press('Up');
    expect(await once(client, 'key')).toEqual(['Up']);
  });

  test('every type of menu item takes its options and reports its value', async () => {
    const { server, client } = await start({ keys: true });
    const { menu } = client;
    const items = [
      menu.add('checkbox', { text: '-Box', value: 'on', allowGray: true }),
      menu.add('ring', { text: 'Ring', strings: ['a\tb', 'c', 'd'], value: 1 }),
      menu.add('slider', {
        text: 'Slide',
        value: 250,
        min: 200,
        max: 300,
        step: 5,
        minText: '',
        maxText: '+',
      }),
      menu.add('numeric', { text: 'Number', value: 500, min: 400, max: 900 }),
      menu.add('alpha', {
        text: 'Word',
        value: 'ABCDEFGHIJKL',
        maxLength: 20,
        passwordChar: '*',
        allowCaps: true,
      }),
      menu.add('ip', { text: 'Address', value: '10.0.0.1', v6: false }),
    ];
    menu.add('action', { text: 'Secret', hidden: true });
    const done = once(menu.add('action', { text: 'Done', next: 'quit' }), 'select');
    await client.flush();
    await menu.open();
    await server.shows('## Demo');
    await choose(server, '-Box', 'Ring');
    for (const label of ['Slide', 'Number', 'Word', 'Address']) {
      await choose(server, label);
      server.press('Up', 'Enter');
      await server.shows(`>${label}`);
    }
    await choose(server, 'Done');
    await done;
    expect(items.map(({ value }) => value)).toEqual(['gray', 2, 255, 600, 'BBCDEFGHIJKL', '110.0.0.1']);
  });

  test('no order of changes earns a refusal, and the display ends as the last one says', async () => {
    const { server, client } = await start({ keys: true });
    const problems: string[] = [];
    for (const event of ['refused', 'disconnect'] as const)
      client.on(event, ({ message }) => problems.push(message));
    const screens = [client.addScreen()];
    const widgets = [screens[0]!.add('string', { x: 1, y: 1, text: '' })];
    const menus = [client.menu.add('menu', { text: 'm' })];
    const items = [client.menu.add('action', { text: 'a' })];
    // One of the last three, which may have been removed.
    const pick = <T>(list: T[], n: number) => list.at(-1 - (n % Math.min(3, list.length)))!;
    const moves: ((n: number) => unknown)[] = [
      () => screens.push(client.addScreen()),
      (n) => widgets.push(pick(screens, n).add('string', { x: 1, y: 1, text: 'w' })),
      (n) => pick(widgets, n).set({ text: `${n}` }),
      (n) =>
        pick(screens, n).draw(n % 2 ? [{ type: 'title', text: 't' }] : [{ type: 'num', x: 1, digit: 1 }]),
      (n) => pick(screens, n)[n % 2 ? 'addKey' : 'removeKey']('A'),
      (n) => client[n % 2 ? 'addKey' : 'removeKey']('A'),
      (n) => menus.push((n % 2 ? client.menu : pick(menus, n)).add('menu', { text: 'm' })),
      (n) => items.push(pick(menus, n).add('action', { text: 'a' })),
      (n) => pick(items, n).set({ next: pick(menus, n + 1) }),
      (n) => (n % 4 ? pick(menus, n) : client.menu).setMain(n % 3 > 0),
      ...[screens, widgets, menus, items].map((list) => (n: number) => pick([...list], n).remove()),
    ];
    const script = fc.sample(fc.tuple(fc.nat(moves.length - 1), fc.nat(100), fc.nat(40)), seeded(1500));
    for (const [move, n, pause] of script) {
      void moves[move]!(n);
      if (pause < 8) await (pause === 0 ? client.flush().catch(() => {}) : new Promise(setImmediate));
    }
    for (const screen of screens) void screen.remove();
    await client.addScreen().draw([{ type: 'string', x: 1, y: 1, text: 'the end' }]);
    expect([problems, server.program.child.signalCode]).toEqual([[], null]);
    await server.shows(/^the end\s+$/);
  });

  test("the client's own menu can be the main one before it has items, and the server outlives it", async () => {
    const { server, client } = await start({ keys: true });
    await client.menu.setMain();
    await client.menu.add('action', { text: 'First' }).remove();
    const slider = client.menu.add('slider', { text: 'Level', min: 50 });
    await client.flush();
    server.press('Escape');
    await server.shows(/## Demo #+\n>Level +50/);
    expect(slider.value).toBe(50);
    await step(server, 'Escape');
    await client.close();
    await server.shows('Clients: 0');
    server.press('Escape');
    await server.shows('LCDproc Menu');
  });

  test('waits for the server, and after its restart all is back', async () => {
    const port = await freePort();
    const client = new Client({ host: '127.0.0.1', port, name: 'Demo' });
    sandbox.defer(() => client.close());
    const screen = client.addScreen();
    const label = screen.add('string', { x: 1, y: 1, text: 'before' });
    void screen.addKey('Left');
    const menu = client.menu.add('menu', { text: 'Mine' });
    const ring = menu.add('ring', { text: 'Mode', strings: ['one', 'two'] });
    void menu.setMain();
    await once(client, 'disconnect');

    const first = await startServer(sandbox, { debian, port, keys: true });
    await first.shows('before');
    await client.flush();
    await step(first, 'Escape');
    await choose(first, 'Mode');
    await until(() => ring.value === 1);
    await first.program.stop('SIGKILL');
    await until(() => !screen.visible && !client.connected);
    void label.set({ text: 'after' });

    const second = await startServer(sandbox, { debian, port, keys: true, size: '16x2' });
    await second.shows('after');
    await client.flush();
    expect(client.display).toMatchObject({ width: 16, height: 2 });
    second.press('Left');
    expect(await once(screen, 'key')).toEqual(['Left']);
    second.press('Escape');
    await second.shows(/## Mine #+\n>Mode +two/);
    await menu.remove();
    await client.flush();
  });
}
