import { afterEach, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Readable } from 'node:stream';
import { pictureReader } from '../../../clients/lcdctl/displayd.ts';
import { inputLines } from '../../../clients/lcdctl/input.ts';
import { paginate, readMessage } from '../../../clients/lcdctl/say.ts';
import { chunkSizes, cut, seeded } from '../../support/property.ts';
import { freePort } from '../../support/free-port.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { MockServer } from '../support/mock-server.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const fromInput = (chunks: Iterable<Buffer>) => readMessage(inputLines([], Readable.from(chunks)));

test('input reads alike in every encoding and line end, however it is cut', async () => {
  const encode = fc.constantFrom(
    (text: string) => Buffer.from(text),
    (text: string) => Buffer.from(`\ufeff${text}`),
    (text: string) => Buffer.from(text, 'latin1'),
    (text: string) => Buffer.from(text, 'utf16le'),
    (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  );
  const lines = ['Café 21°C', '', 'last'];
  const ends = fc.constantFrom('\n', '\r\n', '\r');
  const property = fc.asyncProperty(encode, ends, chunkSizes, async (toBytes, end, sizes) => {
    expect(await fromInput(cut(toBytes(lines.join(end)), sizes))).toEqual(lines);
  });
  await fc.assert(property, seeded());
});

test('colours, tabs and controls become plain text', async () => {
  expect(await readMessage(['\x1b[1;31mred\x1b[0m\ta\x07b', '', ''])).toEqual(['red a b']);
});

test.each([
  ['y\n', 'limit of 1000 lines'],
  ['y', 'limit of 64 KiB'],
])('endless %j is refused', async (unit, message) => {
  const endless = function* () {
    for (;;) yield Buffer.from(unit.repeat(4096));
  };
  await expect(fromInput(endless())).rejects.toThrow(message);
});

test('a page lasts until its longest line has slid to its end', () => {
  const pages = paginate(['a', 'b', 'x'.repeat(56)], { width: 16, height: 2, cellWidth: 5, cellHeight: 8 });
  expect(pages.map(({ ms, widgets }) => [ms, ...widgets.map(({ type }) => type)])).toEqual([
    [5000, 'string', 'string'],
    [11_000, 'scroller'],
  ]);
});

test("displayd's pictures are found however they are cut, and other replies are refused", () => {
  const picture = (text: string) => {
    const count = Buffer.alloc(8);
    count.writeBigUInt64LE(BigInt(Buffer.byteLength(text)));
    return Buffer.concat([count, Buffer.from(text)]);
  };
  const stream = Buffer.concat(['é\0\n\x1b!\n', '', 'x\n'].map(picture));
  const property = fc.property(chunkSizes, (sizes) => {
    expect(cut(stream, sizes).flatMap(pictureReader())).toEqual([['é ', ' !'], [], ['x']]);
  });
  fc.assert(property, seeded());
  expect(() => pictureReader()(Buffer.from('huh? Invalid command'))).toThrow('check the port');
});

test('send prints replies and events in the order of the wire', async () => {
  const server = await MockServer.start(sandbox);
  const wire = ['menuevent enter a', 'success', 'listen s', 'huh? No', 'key Up'];
  server.answer = (line) => (line === 'menu_goto a' ? wire : undefined);
  const address = ['-s', '127.0.0.1', '-p', `${server.port}`];
  const program = sandbox.command('clients/lcdctl', ['send', ...address, 'menu_goto a', 'noop']);
  expect(await program.exited).toBe(1);
  expect(program.stdout.split('\n')).toEqual([...wire, 'noop complete', '']);
});

test.each([
  [[], 'say what to do'],
  [['shout'], 'Unknown argument: shout'],
  [['displayd'], 'say which'],
  [['say', ''], 'there is nothing to say'],
  [['say', '--seconds', '1,5', 'x'], '--seconds must be a number of seconds'],
  [['say', '--priority', 'hidden', 'x'], 'Choices: "background"'],
  [['say', '--colour', 'red'], 'Unknown argument: colour'],
  [['say', '-p', '0', 'x'], '--port must be a whole number'],
  [['say', '-w', '0', 'x'], 'nothing listens there'],
  [['send', '-w', '0', 'x'], 'nothing listens there'],
  [['displayd', 'dump', '-w', '0'], 'nothing listens there'],
])('lcdctl %j ends with one line', async (args, message) => {
  const program = sandbox.command('clients/lcdctl', [
    '-s',
    '127.0.0.1',
    '-p',
    `${await freePort()}`,
    ...args,
  ]);
  expect(await program.exited).toBe(1);
  expect(program.stderr).toMatch(/^lcdctl: .*\n$/);
  expect(program.stderr).toContain(message);
});
