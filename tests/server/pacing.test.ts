import { afterEach, expect, test } from '@jest/globals';
import { FakeClock } from '../../drivers/testing/fake-clock.ts';
import { Pacer } from '../../server/net/pacer.ts';
import { startServer } from '../support/running-server.ts';
import { Sandbox } from '../support/sandbox.ts';
import { until } from '../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

function simulatedClient() {
  const clock = new FakeClock();
  let held = false;
  const pacer = new Pacer(clock, { hold: () => (held = true), release: () => (held = false) });
  /** Sends commands for a while, waits for each reply and then for its gap, and counts the commands. */
  function talk(ms: number, gapAfter: (command: number) => number, together = 1) {
    const counts = { sent: 0, held: 0 };
    for (const end = clock.now() + ms; clock.now() < end; counts.sent++) {
      if (pacer.ran(together, clock.now())) counts.held++;
      while (held) clock.advance(0.5);
      clock.advance(gapAfter(counts.sent));
    }
    return counts;
  }
  return { pacer, clock, talk, isHeld: () => held };
}
const AT_ONCE = () => 0.25;

test('a client that never pauses is paced after five seconds, at several times the rate of LCDd', () => {
  const { talk } = simulatedClient();
  expect(talk(4990, AT_ONCE).held).toBe(0);
  talk(20, AT_ONCE);
  const { sent } = talk(1000, AT_ONCE);
  expect(sent).toBeGreaterThan(3 * 32);
  expect(sent).toBeLessThan(200);
});

test('a busy machine, which delays the client now and then, does not hide it', () => {
  const { talk } = simulatedClient();
  expect(talk(6000, (command) => (command % 400 === 0 ? 8 : 0.25)).held).toBeGreaterThan(0);
});

test.each<[string, (command: number) => number, number]>([
  ['sleeps a millisecond after each command', () => 1.1, 1],
  ['sleeps 10 ms after every 50 commands', (command) => (command % 50 === 0 ? 10 : 0.25), 1],
  ['sleeps 25 ms every four seconds', (command) => (command % 16_000 === 0 ? 25 : 0.25), 1],
  ['pipelines', AT_ONCE, 2],
])('a client that %s is never slowed', (_, gapAfter, together) => {
  expect(simulatedClient().talk(20_000, gapAfter, together).held).toBe(0);
});

test('one pause ends the pacing', () => {
  const { talk, clock } = simulatedClient();
  talk(6000, AT_ONCE);
  clock.advance(50);
  expect(talk(4000, AT_ONCE).held).toBe(0);
});

test('a command that does not wait for its turn frees the held reply', () => {
  const { talk, pacer, clock, isHeld } = simulatedClient();
  talk(6000, AT_ONCE);
  // Only some replies are held.
  for (let left = 100; left > 0 && !isHeld(); left--) pacer.ran(1, clock.now());
  expect([isHeld(), pacer.ran(1, clock.now()), isHeld()]).toEqual([true, false, false]);
});

// The server's clock moves 0.2 ms each time that it is read, so that no real delay looks like a pause.
const STEADY_CLOCK = 'let now = 0; performance.now = () => (now += 0.2);';

test.each([
  ['yes', true],
  ['no', false],
])(
  'on a real socket with PaceBusyClients=%s, every reply arrives',
  async (setting, paced) => {
    const server = await startServer(sandbox, {
      config: `[server]\nReportLevel=3\nPaceBusyClients=${setting}`,
      spawn: {
        env: { ...process.env, NODE_OPTIONS: `--require ${sandbox.write('clock.cjs', STEADY_CLOCK)}` },
      },
    });
    const client = await server.client();
    const isPaced = () => server.program.stderr.includes('never pauses');
    let [sent, sentWhilePaced] = [0, 0];
    await new Promise<void>((resolve) => {
      const next = () => {
        if (sent === 30_000 || (isPaced() && ++sentWhilePaced > 20)) return resolve();
        sent++;
        client.socket.write('noop\n');
      };
      client.socket.on('data', next);
      next();
    });
    await until(() => client.replies.length === sent);
    expect(isPaced()).toBe(paced);
  },
  60_000,
);
