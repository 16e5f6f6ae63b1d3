import { afterEach, expect, test } from '@jest/globals';
import { startServer } from '../../support/running-server.ts';
import { freePort } from '../../support/free-port.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { until } from '../../support/wait.ts';

/** `lcdctl say` and `lcdctl send` against a real server: ours, or with `debian` LCDproc's. */
export function lcdctlSuite(debian: boolean) {
  const sandbox = new Sandbox();
  afterEach(() => sandbox.cleanUp());
  const lcdctl = (port: number, ...args: string[]) =>
    sandbox.command('clients/lcdctl', ['-s127.0.0.1', `-p${port}`, ...args]);

  test('say shows its arguments as they are, and ends after its time', async () => {
    const server = await startServer(sandbox, { debian });
    const say = lcdctl(server.port, 'say', '-t.9', '{a} "b" \\n', '007', '-5', '--', '-stop');
    await server.shows(/^\{a\} "b" \\n +\n007 +\n-5 +\n-stop +$/);
    expect([await say.exited, say.stderr]).toEqual([0, '']);
  });

  test('say turns the pages of its input, and slides a long line', async () => {
    const server = await startServer(sandbox, { debian, size: '16x2' });
    const say = lcdctl(server.port, 'say', '--seconds', '4');
    say.child.stdin!.end('one\r\ntwo\r\nsixteen letters +2');
    expect(await say.exited).toBe(0);
    expect(server.frames).toContainEqual(['one'.padEnd(16), 'two'.padEnd(16)]);
    expect(server.frames.map(([row]) => row)).toContain('xteen letters +2');
  });

  test('say waits for the server, and with --seconds 0 outlasts it', async () => {
    const port = await freePort();
    const say = lcdctl(port, 'say', '--seconds', '0', 'Hello');
    await until(() => say.stderr.includes('waiting up to 30 s'));
    for (let life = 0; life < 2; life++) {
      const server = await startServer(sandbox, { debian, port });
      await server.shows('Hello');
      await server.program.stop();
    }
    expect(say.running).toBe(true);
  });

  test('say gives up behind a higher screen, and --priority gets past it', async () => {
    const server = await startServer(sandbox, { debian });
    await (await server.client()).send('screen_add s', 'screen_set s -priority alert');
    const low = lcdctl(server.port, 'say', '--wait', '1', 'low');
    expect([await low.exited, low.stderr]).toEqual([1, expect.stringContaining('got no turn')]);
    lcdctl(server.port, 'say', '--priority', 'input', 'high');
    await server.shows('high');
  });

  test('send prints every reply, and fails if one is a refusal', async () => {
    const { port } = await startServer(sandbox, { debian });
    const good = lcdctl(
      port,
      'send',
      'noop',
      '',
      'screen_add s',
      'screen_set s -wid 9 -hgt 2',
      'bye',
      'noop',
    );
    expect(await good.exited).toBe(0);
    expect(good.stdout.replace('listen s\n', '')).toBe('noop complete\nsuccess\nsuccess\nsuccess\n');
    const bad = lcdctl(port, 'send', 'nonsense', 'noop');
    expect([await bad.exited, bad.stdout]).toEqual([1, 'huh? Invalid command "nonsense"\nnoop complete\n']);
  });

  test('send runs its input as it comes, prints events, and fails when the server goes', async () => {
    const server = await startServer(sandbox, { debian, keys: true });
    const send = lcdctl(server.port, 'send');
    send.child.stdin!.write('client_add_key Up\nscreen_add s\nwidget_add s t title\nwidget_set s t Raw\n');
    await server.shows('## Raw');
    server.press('Up');
    await until(() => send.stdout.includes('key Up\n'));
    await server.program.stop('SIGKILL');
    expect([await send.exited, send.stderr]).toEqual([1, expect.stringContaining('closed the connection')]);
  });
}
