// Values from real commands, files and servers, with a fake clock.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { type RequestListener, createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { promisify } from 'node:util';
import { afterEach, describe, expect, test } from '@jest/globals';
import { isRunning } from '../../../support/processes.ts';
import { ROOT, Sandbox } from '../../../support/sandbox.ts';
import { eventually, until } from '../../../support/wait.ts';
import { Rig } from '../rig.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const configOf = (keys: string, line = '<{v}>') => `[Screen.a]\nLine="${line}"\n[Value.v]\n${keys}\n`;
const show = (config: string | Buffer) => new Rig(sandbox, [], { size: '40x2', config }).show();
const shows = (rig: Rig, text: string) => eventually(() => expect(rig.words).toEqual([text]));
const linesOf = (name: string) =>
  existsSync(sandbox.path(name)) ? readFileSync(sandbox.path(name), 'utf8').split('\n').slice(0, -1) : [];

async function serve(listener: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  sandbox.defer(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  return { url, connections: promisify(server.getConnections.bind(server)) };
}

test.each([
  ['  12.50 \nsecond\n', '', '12.5'],
  ['007', '', '007'],
  ['48312\n', 'Scale=0.001', '48.312'],
  ['{load} $(id) \x1b[2J', '', '{load} $(id) ?[2J'],
  ['{"ups":{"cells":[{"v":1},{"v":3.30}]}}', 'Json=ups.cells.1.v', '3.3'],
  ['{"ups":{"battery.charge":"87"}}', 'Json=ups.battery.charge', '87'],
  ['fan{id="a"} 1\nfan{id="b"} 1.2e+03\n', 'Metric=fan{id="b"}', '1200'],
  ['fan{id="b"} 2\n', 'Metric="fan{id=\\"b\\"}"', '2'],
  ['a\ntemp=41C\n', 'Match="^temp=(\\d+)" # one backslash', '41'],
  ['a\ntemp=41C\n', 'Match="^temp=(\\\\d+)"', '41'],
])('%p with %p gives %p', async (text, keys, value) => {
  sandbox.write('value', text);
  const rig = await show(configOf(`File=value\n${keys}`));
  await shows(rig, `<${value}>`);
  expect([...rig.warnings, ...rig.log]).toEqual([]);
});

test.each([
  ['{"a":1}', 'Json=constructor', /nothing at constructor/],
  ['secret', 'Json=a', /did not give JSON$/],
  ['text', 'Scale=2', /Scale needs a number/],
  [`${'a'.repeat(60)}!`, 'Match="^(a+)+$"', /Match takes too long/],
])('%p with %p shows ? and says why', async (text, keys, reason) => {
  const rig = await show(configOf(`File=${sandbox.write('value', text)}\n${keys}`));
  await eventually(() => expect(rig.log).toEqual([expect.stringMatching(reason)]));
  expect(rig.words).toEqual(['<?>']);
});

test.each([
  ['a byte-order mark', (text: string) => Buffer.from(`\ufeff${text}`)],
  ['CRLF', (text: string) => Buffer.from(text.replaceAll('\n', '\r\n'))],
  ['CR', (text: string) => Buffer.from(text.replaceAll('\n', '\r'))],
  ['ISO-8859-1', (text: string) => Buffer.from(text, 'latin1')],
  ['UTF-16LE', (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16BE', (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
])('a config and a file with %s read as clean ones do', async (_, save) => {
  sandbox.write('value', save('Büro: grün\nmore\n'));
  await shows(await show(save(configOf('File=value\nMatch="^Büro: (.*)$"', '°{v}°'))), '°grün°');
});

test('values with one command share one run', async () => {
  const command = `Command="echo >> ${sandbox.path('runs')}; echo 1 2"`;
  const rig = await show(
    configOf(`${command}\nMatch="^(.)"\n[Value.w]\n${command}\nMatch="(.)$"`, '{v}+{w}'),
  );
  await shows(rig, '1+2');
  expect(linesOf('runs')).toHaveLength(1);
});

test('a header follows a redirect on its own host, and not to another', async () => {
  const seen: unknown[] = [];
  const other = await serve((request, response) => {
    seen.push(request.headers['x-token']);
    response.end('5');
  });
  const { url } = await serve((request, response) => {
    seen.push(request.headers['x-token']);
    response.writeHead(302, { location: request.url === '/' ? '/next' : other.url }).end();
  });
  await shows(await show(configOf(`Url=${url}\nHeader="X-Token: s3cret"`)), '<5>');
  expect(seen).toEqual(['s3cret', 's3cret', undefined]);
});

describe('for ten minutes', () => {
  const READINGS = 60;

  /** Gives what a clock on the same screen showed. `settle` waits until reading N has started, or ended. */
  async function run(keys: string, started: (count: number) => unknown, ended: (count: number) => unknown) {
    const rig = await show(configOf(keys, '{time:%M:%S} {v}'));
    const shown = new Set<string>();
    const seconds = async (count: number) => {
      for (let left = count; left > 0; left--) shown.add((await rig.after(1, {}))[0]!);
    };
    for (let reading = 1; reading <= READINGS; reading++) {
      await eventually(async () => (await rig.pass(0), started(reading)));
      await seconds(6);
      await eventually(() => ended(reading));
      if (reading < READINGS) await seconds(4);
    }
    rig.stop();
    expect(shown.size).toBe(READINGS * 10 - 4);
    expect([...shown].filter((row) => !row.endsWith(' ?'))).toEqual([]);
    expect(rig.log).toHaveLength(1);
    return rig.log[0];
  }

  test.each([
    ['hangs', 'wait'],
    ['floods', 'yes'],
    ['floods its errors', 'yes >&2'],
    ['fails', 'date +%N >&2; exit 3'],
  ])('a command that %s leaves no process and one log line', async (_, rest) => {
    const line = await run(
      `Command="sleep 999 & echo $$ $! >> ${sandbox.path('pids')}; ${rest}"`,
      (count) => expect(linesOf('pids')).toHaveLength(count),
      () =>
        expect(
          linesOf('pids')
            .flatMap((pids) => pids.split(' '))
            .filter(isRunning),
        ).toEqual([]),
    );
    expect(line).toMatch(/lcdproc.conf:4: cannot read \[Value.v\]: /);
  });

  test.each<[string, RequestListener]>([
    ['hangs', () => undefined],
    ['stops halfway', (_, response) => response.write('1')],
    ['floods', (_, response) => response.write(Buffer.alloc(5 * 2 ** 20))],
    ['fails', (_, response) => response.writeHead(500).end()],
    [
      'changes protocol',
      (_, response) => response.writeHead(101, { connection: 'upgrade', upgrade: 'websocket' }).end(),
    ],
  ])('a server that %s leaves no socket and one log line', async (_, listener) => {
    let requests = 0;
    const server = await serve((request, response) => (requests++, listener(request, response)));
    const line = await run(
      `Url=${server.url}?key=s3cret\nHeader="X-Token: s3cret"`,
      (count) => expect(requests).toBe(count),
      async () => expect(await server.connections()).toBe(0),
    );
    expect(line).not.toContain('s3cret');
  });
});

test.each([
  ['File=/dev/zero', 'more than 4 MiB'],
  ['File=/no/such/file', 'No such file'],
  ['Command="echo 1; echo broken >&2; exit 3"', 'status 3: broken'],
])('%s is logged as "%s"', async (keys, reason) => {
  const rig = await show(configOf(keys));
  expect(await until(() => rig.log[0])).toContain(reason);
});

test('a file that never answers runs out of time', async () => {
  execFileSync('mkfifo', [sandbox.path('pipe')]);
  const rig = await show(configOf('File=pipe\nTimeout=2'));
  await rig.pass(2000);
  expect(rig.log).toEqual([expect.stringContaining('no answer after 2 s')]);
});

test('a path goes where the system takes it, also after a link', async () => {
  sandbox.write('far/value', 'far');
  sandbox.write('far/inner/other', '');
  symlinkSync(sandbox.path('far/inner'), sandbox.path('link'));
  await shows(await show(configOf('File=link/../value')), '<far>');
});

test("a value does not keep its source's text in memory", () => {
  const script = `
    import { SourceText, pickValue } from '${ROOT}clients/lcdproc/own/values/pick.ts';
    const page = Buffer.from('a status of some length\\n'.padEnd(2 ** 19, 'x'));
    const kept = Array.from({ length: 200 }, () => pickValue(new SourceText(page), {}));
    gc();
    console.log(kept.length, process.memoryUsage().heapUsed < 50e6);`;
  const flags = ['--expose-gc', '--import', 'tsx', '--input-type=module', '-e', script];
  expect(execFileSync(process.execPath, flags, { cwd: ROOT, encoding: 'utf8' })).toBe('200 true\n');
});

test('a header that is repeated is sent with each value', async () => {
  const { url } = await serve((request, response) => response.end(request.headers.cookie));
  await shows(await show(configOf(`Url=${url}\nHeader="Cookie: a=1"\nHeader="cookie: b=2"`)), '<a=1; b=2>');
});

test('a command with quotes inside it runs as typed', async () => {
  await shows(await show(configOf('Command=echo "a  b"')), '<a b>');
});

test('JSON with too many parts is refused', async () => {
  const rig = await show(configOf(`File=${sandbox.write('value', '['.repeat(200_001))}\nJson=a`));
  expect(await until(() => rig.log[0])).toContain('more than 200,000 parts');
});
