import { execFileSync } from 'node:child_process';
import { afterEach, expect, test } from '@jest/globals';
import { startServer } from '../support/running-server.ts';
import { ROOT, Sandbox } from '../support/sandbox.ts';
import { until } from '../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

test("the heap flags keep V8's space for new objects small, and a flag that V8 lacks is named", () => {
  const script = (flags: string) => `
    import { getHeapSpaceStatistics } from 'node:v8';
    import { keepHeapSmall } from './shared/daemon/small-heap.ts';
    const ignored = keepHeapSmall(${flags});
    const kept = [];
    for (let index = 0; index < 3e6; index++) kept[index % 1e5] = { index };
    const { space_size } = getHeapSpaceStatistics().find((space) => space.space_name === 'new_space');
    console.log(JSON.stringify({ ignored, size: space_size }));`;
  const run = (flags: string) =>
    JSON.parse(
      execFileSync(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', script(flags)], {
        cwd: ROOT,
        encoding: 'utf8',
        stdio: ['ignore', 'pipe', 'ignore'],
      }),
    );
  const [small, plain] = [run(''), run("['--no-such-flag']")];
  expect([small.ignored, plain.ignored]).toEqual([[], ['--no-such-flag']]);
  expect(small.size).toBeLessThan(plain.size);
});

test('a fault in the server is logged with its place in the source', async () => {
  // Makes the server's own code throw, outside any command.
  const fault =
    "process.on('SIGUSR2', () => { performance.now = () => { delete performance.now; throw new Error('planted'); }; console.error('armed'); });";
  const env = { ...process.env, NODE_OPTIONS: `--require ${sandbox.write('fault.cjs', fault)}` };
  const server = await startServer(sandbox, { spawn: { env } });
  const client = await server.client();
  server.program.child.kill('SIGUSR2');
  await until(() => server.program.stderr.includes('armed'));
  client.socket.write('noop\n');
  await until(() => server.program.stderr.includes('planted'));
  expect(server.program.stderr).toMatch(/internal error: Error: planted .*shared\/clock\.ts:\d+/);
});
