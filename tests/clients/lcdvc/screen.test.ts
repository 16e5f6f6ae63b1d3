import { afterEach, expect, test } from '@jest/globals';
import { decodeConsole } from '../../../clients/lcdvc/console-contents.ts';
import { ConsoleScreen } from '../../../clients/lcdvc/console-screen.ts';
import { Client } from '../../../clients/library/index.ts';
import { FakeClock } from '../../../drivers/testing/index.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { until } from '../../support/wait.ts';
import { MockServer } from '../support/mock-server.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

async function start({ canWatch = true } = {}) {
  const server = await MockServer.start(sandbox);
  const client = new Client({ host: '127.0.0.1', port: server.port });
  sandbox.defer(() => client.close());
  const rig = {
    server,
    clock: new FakeClock(),
    log: [] as string[],
    reads: 0,
    text: 'login:' as string | undefined,
    changed: undefined as (() => void) | undefined,
    shows: (text) => until(() => server.commands.findLast((line) => line.includes(' 1 1 '))?.includes(text)),
    screenId: '',
  };
  const keys = { UpKey: 'Up', DownKey: 'Down', LeftKey: 'Left', RightKey: '' };
  new ConsoleScreen(client, keys, {
    clock: rig.clock,
    report: (_, line) => rig.log.push(line),
    read() {
      rig.reads++;
      if (rig.text === undefined) throw new Error('it is gone');
      return decodeConsole(Uint8Array.of(1, rig.text.length, 0, 0), Buffer.from(rig.text));
    },
    watch(changed) {
      if (!canWatch) throw new Error('no signals');
      rig.changed = changed;
      return () => (rig.changed = undefined);
    },
  });
  rig.screenId = (await until(() => /screen_add (\S+)/.exec(server.commands.join('\n'))))[1]!;
  server.say(`listen ${rig.screenId}`);
  await rig.shows('login:');
  return rig;
}

test('a still console is not read, and a busy one 20 times a second', async () => {
  const rig = await start();
  await rig.clock.advance(3_600_000);
  expect(rig.reads).toBe(1);
  for (let ms = 0; ms < 1000; ms++) {
    rig.text = `line ${ms}`;
    rig.changed!();
    await rig.clock.advance(1);
  }
  await rig.clock.advance(1000);
  expect(rig.reads).toBe(22);
  await rig.shows('line 999');
});

test('the console is not watched while another screen is on show', async () => {
  const rig = await start();
  rig.server.say(`ignore ${rig.screenId}`);
  await until(() => rig.changed === undefined);
  rig.text = 'meanwhile';
  rig.server.say(`listen ${rig.screenId}`);
  await rig.shows('meanwhile');
  expect(rig.changed).toBeDefined();
});

test('a console that cannot signal is read on a timer, and the log says so once', async () => {
  const rig = await start({ canWatch: false });
  rig.text = 'later';
  await rig.clock.advance(1000);
  await rig.shows('later');
  expect([rig.reads, rig.log]).toEqual([9, [expect.stringMatching(/on a timer: no signals/)]]);
});

test('a console that goes is reported once, and shown again when it is back', async () => {
  const rig = await start();
  rig.text = undefined;
  rig.changed!();
  await rig.clock.advance(60_000);
  await rig.shows('No console');
  rig.text = 'back';
  await rig.clock.advance(2000);
  await rig.shows('back');
  expect([rig.log, typeof rig.changed]).toEqual([['it is gone'], 'function']);
});

test('a key that is set to nothing is not asked for', async () => {
  const { server } = await start();
  expect(server.commands.filter((line) => line.startsWith('client_add_key'))).toHaveLength(3);
});
