import { afterEach, describe, expect, test } from '@jest/globals';
import { once } from 'node:events';
import { Client, type ClientOptions, connect } from '../../../clients/library/index.ts';
import { FakeClock } from '../../../drivers/testing/fake-clock.ts';
import { freePort } from '../../support/free-port.ts';
import { ROOT, Sandbox } from '../../support/sandbox.ts';
import { eventually, until } from '../../support/wait.ts';
import { MockServer } from '../support/mock-server.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

function clientOf(port: number, options: ClientOptions = {}) {
  const clock = new FakeClock();
  const client = new Client({ host: '127.0.0.1', port, clock, name: 'test', ...options });
  sandbox.defer(() => void client.close());
  return { client, clock };
}

async function connected({ legacy = false, ...options }: ClientOptions & { legacy?: boolean } = {}) {
  const server = await MockServer.start(sandbox);
  server.legacy = legacy;
  const { client, clock } = clientOf(server.port, options);
  await once(client, 'connect');
  await client.flush();
  server.take();
  /** The commands that the changes so far come to. */
  const sent = async () => (await client.flush(), server.take());
  const reconnect = async () => {
    server.socket!.destroy();
    await once(client, 'disconnect');
    clock.advance(5000);
    await once(client, 'connect');
  };
  return { server, client, clock, sent, reconnect };
}

const text = (value: string, y = 1) => ({ type: 'string', x: 1, y, text: value }) as const;

describe('widgets', () => {
  test('each type is set with its arguments in the order of the protocol', async () => {
    const { client, sent } = await connected();
    const box = { left: 1, top: 2, right: 3, bottom: 4 };
    void client.addScreen().draw([
      { type: 'string', x: -1, y: 1.6, text: 'a "b"' },
      { type: 'title', text: '' },
      { type: 'hbar', x: 1, y: 2, pixels: NaN },
      { type: 'vbar', x: 1, y: 2, pixels: 1e30 },
      { type: 'pbar', x: 1, y: 2, width: 9, promille: 2000, end: '%' },
      { type: 'icon', x: 1, y: 2, icon: 'PLAY' },
      { type: 'num', x: 4, digit: 10 },
      { type: 'scroller', ...box, direction: 'marquee', text: 't' },
      { type: 'frame', ...box, width: 5, height: 6, speed: -1 },
    ]);
    const sets = (await sent()).filter((line) => line.startsWith('widget_set'));
    expect(sets.map((line) => line.split(' ').slice(3).join(' '))).toEqual([
      '0 2 "a \\"b\\""',
      '""',
      '1 2 0',
      '1 2 2147483647',
      '1 2 9 1000 "" "%"',
      '1 2 PLAY',
      '4 10',
      '1 2 3 4 m 2 t',
      '1 2 3 4 5 6 v -1',
    ]);
  });

  test('a set that changes nothing is not sent', async () => {
    const { client, sent } = await connected();
    const widget = client.addScreen().add('string', text('a'));
    await sent();
    expect(await widget.set({ text: 'a', x: 1.2, y: undefined })).toBe(true);
    expect(await sent()).toEqual([]);
    void widget.set({ text: 'b' });
    expect(await sent()).toEqual(['widget_set s1 w2 1 1 b']);
  });

  test('draw sends the differences, and keeps the order of drawing when a type changes', async () => {
    const { client, sent } = await connected();
    const screen = client.addScreen();
    await screen.draw([text('a'), text('b', 2), text('c', 3)]);
    await sent();
    await screen.draw([text('a'), text('B', 2)]);
    expect(await sent()).toEqual(['widget_del s1 w4', 'widget_set s1 w3 1 2 B']);
    await screen.draw([{ type: 'title', text: 't' }, text('B', 2)]);
    expect((await sent()).filter((line) => !line.startsWith('widget_set'))).toEqual([
      'widget_del s1 w2',
      'widget_del s1 w3',
      'widget_add s1 w5 title',
      'widget_add s1 w6 string',
    ]);
  });

  test('what belongs to a removed screen sends nothing more', async () => {
    const { client, sent } = await connected();
    const screen = client.addScreen();
    const widget = screen.add('string', text('a'));
    await screen.addKey('A');
    await sent();
    void widget.set({ text: 'b' });
    void screen.remove();
    expect(await widget.set({ text: 'c' })).toBe(false);
    expect(await screen.draw([text('d')])).toBe(false);
    expect(await sent()).toEqual(['screen_del s1']);
  });

  test('text that is not a string stays one argument, and is not rounded', async () => {
    const { client, sent } = await connected();
    void client.addScreen({ name: ['a\nbye'] as never }).draw([text(21.5 as never)]);
    expect(await sent()).toEqual(
      expect.arrayContaining(['screen_set s1 -name "a\\nbye"', 'widget_set s1 w2 1 1 21.5']),
    );
  });

  test('an unknown type is an error at once', async () => {
    const { client } = await connected();
    expect(() => client.addScreen().add('text' as 'string', text('a'))).toThrow('no widget type "text"');
    expect(() => client.menu.add('button' as 'action', { text: '' })).toThrow('no menu item type "button"');
  });
});

describe('replies', () => {
  test('each command gets its own, with none, several, and events in between', async () => {
    const { server, client } = await connected();
    const script = { none: [], two: ['a', 'listen x', 'b'], bad: ['huh? one', 'huh? two', 'success'] };
    server.answer = (line) => (line === '"noop"' ? ['noop complete'] : script[line]);
    const results = await Promise.allSettled(
      ['two', 'none', 'bad', '"noop"', 'last'].map((c) => client.send(c)),
    );
    expect(results).toMatchObject([
      { value: ['a', 'b'] },
      { value: [] },
      { reason: { kind: 'refused', message: 'bad: one; two', replies: script.bad } },
      { value: ['noop complete'] },
      { value: ['success'] },
    ]);
  });

  test('a refusal rejects, is an event too, and is not skipped the next time', async () => {
    const { server, client, sent } = await connected();
    const widget = client.addScreen().add('string', text('a'));
    await sent();
    const refused = once(client, 'refused');
    server.answer = (line) => (line.startsWith('widget_set') ? ['huh? Too much text'] : undefined);
    await expect(widget.set({ text: 'b' })).rejects.toThrow('widget_set s1 w2 1 1 b: Too much text');
    expect((await refused)[0].reason).toBe('Too much text');
    server.answer = () => undefined;
    server.take();
    await widget.set({ text: 'b' });
    expect(server.take()).toEqual(['widget_set s1 w2 1 1 b']);
  });

  test('a widget that the server would not add is added with its next change', async () => {
    const { server, client } = await connected();
    server.answer = (line) => (line.startsWith('widget_') ? ['huh? Too many widgets'] : undefined);
    const widget = client.addScreen().add('string', text('a'));
    await expect(client.flush()).rejects.toThrow('Too many widgets');
    server.answer = () => undefined;
    server.take();
    await widget.set({});
    expect(server.take()).toEqual(['widget_add s1 w2 string', 'widget_set s1 w2 1 1 a']);
  });

  test('a raw command cannot hide a second one', async () => {
    const { client, sent } = await connected();
    await expect(client.send('info\nbye')).rejects.toMatchObject({ kind: 'limit' });
    expect(await sent()).toEqual([]);
  });

  test('a program that ignores every promise outlives every failure', async () => {
    const server = await MockServer.start(sandbox);
    server.answer = (line) => (/^(hello|noop)/.test(line) ? undefined : ['huh? No']);
    const program = `
      import { Client } from '${ROOT}dist/lib/client.js';
      const lcd = new Client({ host: '127.0.0.1', port: ${server.port} });
      lcd.send('away'), lcd.info();
      lcd.on('connect', async () => {
        const screen = lcd.addScreen({ name: 'x' });
        screen.set({ priority: 'alert' }), screen.addKey('A'), screen.draw([{ type: 'title', text: 't' }]);
        screen.add('title', { text: 'x'.repeat(70000) }).set({});
        const item = lcd.menu.add('action', { text: 'a', next: 'quit' });
        item.set({ text: 'b' }), item.open(), lcd.menu.setMain();
        lcd.addKey('B'), lcd.setOutput(1), lcd.setBacklight('on'), lcd.send('x\\ny'), lcd.info(), lcd.flush();
        await lcd.close();
        console.log('alive');
      });`;
    const run = sandbox.spawn(process.execPath, [sandbox.write('careless.mjs', program)]);
    expect([await run.exited, run.stdout, run.stderr]).toEqual([0, 'alive\n', '']);
  });
});

describe("LCDproc's server", () => {
  test('gets ISO-8859-1, with a look-alike or one ? for each other character', async () => {
    const { client, sent } = await connected({ legacy: true });
    client.addScreen().add('title', { text: 'cafe\u0301 “ő” 😀Ж' });
    void client.send('x {“a”｝}');
    expect((await sent()).slice(-2)).toEqual(['widget_set s1 w2 "caf\xe9 \\"\xf6\\" ?Z"', 'x {\\"a\\"\\}}']);
  });

  test.each([
    [false, 'latin1', '\xe9'],
    [true, 'utf8', '\xc3\xa9'],
    [false, 'auto', '\xc3\xa9'],
  ] as const)('legacy %s with encoding %s', async (legacy, encoding, bytes) => {
    const { client, sent } = await connected({ legacy, encoding });
    client.addScreen({ name: 'é' });
    expect((await sent()).at(-1)).toBe(`screen_set s1 -name "${bytes}"`);
  });

  test('never has more than its buffer unanswered', async () => {
    const { server, client, sent } = await connected({ legacy: true });
    server.stall();
    server.chunks.length = 0;
    void client.addScreen().draw(Array.from({ length: 500 }, () => text('x'.repeat(50))));
    await until(() => server.commands.length > 100);
    server.chunks.push('');
    server.resume();
    expect(await sent()).toHaveLength(1001);
    expect(server.chunks.slice(0, server.chunks.indexOf('')).join('').length).toBeLessThanOrEqual(8000);
    expect(Math.max(...server.chunks.map(({ length }) => length))).toBeLessThanOrEqual(8000);
  });
});

describe('a server that is away', () => {
  test('is called again after pauses that grow to 5 s, and reported once', async () => {
    const server = await MockServer.start(sandbox);
    server.answer = () => ['huh? Too many clients'];
    const { client, clock } = clientOf(server.port);
    const errors: string[] = [];
    client.on('disconnect', ({ message }) => errors.push(message));
    const pauses: number[] = [];
    const after = clock.after.bind(clock);
    clock.after = (ms, action) => (ms <= 5000 && pauses.push(ms), after(ms, action));
    for (let attempt = 1; attempt <= 7; attempt++) {
      await until(() => pauses.length === attempt);
      expect(server.connections).toBe(attempt);
      clock.advance(pauses.at(-1)!);
    }
    expect(pauses).toEqual([250, 500, 1000, 2000, 4000, 5000, 5000]);
    expect(errors).toEqual([
      `127.0.0.1:${server.port}: expected LCDd's greeting, but got "huh? Too many clients"`,
    ]);
  });

  test('gets only the last state when it comes', async () => {
    const port = await freePort();
    const { client, clock } = clientOf(port);
    expect((await once(client, 'disconnect'))[0].message).toContain('nothing listens there');
    const widget = client.addScreen().add('string', text('a'));
    for (let count = 0; count < 1000; count++) {
      expect(await widget.set({ text: `${count}` })).toBe(false);
      void client.addScreen().remove();
    }
    await expect(client.send('info')).rejects.toMatchObject({ kind: 'away' });
    const server = await MockServer.start(sandbox, port);
    clock.advance(250);
    expect((await once(client, 'connect'))[0]).toEqual({ width: 16, height: 2, cellWidth: 5, cellHeight: 8 });
    await client.flush();
    expect(server.take()).toEqual([
      'client_set -name test',
      'screen_add s1',
      'widget_add s1 w2 string',
      'widget_set s1 w2 1 1 999',
    ]);
  });

  test('gets keys, settings and menus back, with edited values and links to later items', async () => {
    const { server, client, sent, reconnect } = await connected();
    const first = client.menu.add('numeric', { text: 'a', value: 1 });
    const second = client.menu.add('menu', { text: 'b' });
    void first.set({ next: second });
    void second.setMain();
    void client.addKey('A', { exclusive: true });
    void client.setBacklight('off');
    await sent();
    server.say('menuevent update m1 7');
    expect(await once(first, 'change')).toEqual([7]);
    await reconnect();
    expect(await sent()).toEqual([
      'client_set -name test',
      'backlight off',
      'client_add_key -exclusively A',
      'menu_add_item "" m1 numeric',
      'menu_set_item "" m1 -text a',
      'menu_set_item "" m1 -value 7',
      'menu_add_item "" m2 menu',
      'menu_set_item "" m2 -text b',
      'menu_set_item "" m1 -next m2',
      'menu_set_main m2',
    ]);
  });

  test('connect waits until its signal aborts', async () => {
    const clock = new FakeClock();
    const control = new AbortController();
    const waiting = connect({ host: '127.0.0.1', port: await freePort(), clock, signal: control.signal });
    control.abort(new Error('enough'));
    await expect(waiting).rejects.toThrow('enough');
    await eventually(() => expect(clock.pendingTimers).toBe(0));
  });
});

describe('a server that stalls', () => {
  test('gets the newest value, however many changes there were', async () => {
    const { server, client, sent } = await connected();
    const widget = client.addScreen().add('string', text('a'));
    await sent();
    server.stall();
    void widget.set({ text: 'first' });
    await until(() => server.commands.length === 1);
    const promises = new Set();
    for (let count = 0; count < 2000; count++) {
      promises.add(widget.set({ text: `${count}` }));
      void client.addScreen().remove();
      if (count % 100 === 0) await new Promise(setImmediate);
    }
    server.resume();
    expect(await sent()).toEqual(['widget_set s1 w2 1 1 first', 'widget_set s1 w2 1 1 1999']);
    expect(promises.size).toBe(1);
  });

  test('is dropped after 30 s, and raw commands do not pile up until then', async () => {
    const { server, client, clock } = await connected();
    server.stall();
    const change = client.setOutput(1);
    await until(() => server.commands.length === 1);
    const raw = Array.from({ length: 10_001 }, () => client.send('info'));
    await expect(raw.at(-1)).rejects.toThrow('10000 commands are waiting');
    clock.advance(30_000);
    expect((await once(client, 'disconnect'))[0].message).toContain('not answered for 30 s');
    expect(await change).toBe(false);
    await expect(raw[0]).rejects.toMatchObject({ kind: 'away' });
  });
});

test('removeAfterMs counts only time on show, across connections', async () => {
  const { server, client, clock, sent, reconnect } = await connected();
  const screen = client.addScreen({ removeAfterMs: 1000 });
  const events: string[] = [];
  for (const name of ['show', 'hide', 'remove'] as const) screen.on(name, () => events.push(name));
  await sent();
  clock.advance(9000);
  server.say('listen s1');
  await once(screen, 'show');
  clock.advance(600);
  await reconnect();
  await sent();
  server.say('listen s1');
  await once(screen, 'show');
  clock.advance(399);
  expect(await sent()).toEqual([]);
  clock.advance(1);
  expect(await sent()).toEqual(['screen_del s1']);
  expect(events).toEqual(['show', 'hide', 'show', 'hide', 'remove']);
});

test('close sends what is left, and leaves no timer', async () => {
  const { server, client, clock } = await connected();
  void client.setOutput(5);
  await client.close();
  expect([server.take(), client.connected, clock.pendingTimers]).toEqual([['output 5'], false, 0]);
});
