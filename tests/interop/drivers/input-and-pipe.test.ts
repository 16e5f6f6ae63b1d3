import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, expect, test } from '@jest/globals';
import { blockAfter } from '../../support/driver-guide.ts';
import { inputEvent, joystickEvent } from '../../support/input-events.ts';
import { isRunning } from '../../support/processes.ts';
import { Pty } from '../../support/pty.ts';
import { type RunningServer, startServer } from '../../support/running-server.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { eventually, until } from '../../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

async function clientWithScreen(server: RunningServer) {
  const client = await server.client();
  await client.send(
    'screen_add s',
    'widget_add s w string',
    'widget_set s w 1 2 Hello',
    'client_add_key Enter',
  );
  await until(() => client.events.includes('listen s'));
  return client;
}

function wakeUps(pid: number) {
  const status = (task: string) => readFileSync(`/proc/${pid}/task/${task}/status`, 'utf8');
  return readdirSync(`/proc/${pid}/task`).map((task) => status(task).match(/^voluntary.*/m)![0]);
}

// A pseudo-terminal stands in for the kernel's devices: it is a character device that can be unplugged.
test.each([
  ['linux_input', '', inputEvent(28)],
  ['joy', 'Map_Button1=Enter', joystickEvent(1, 0, 1)],
])(
  '%s sleeps on a character device, survives a replug, and does not delay the exit',
  async (name, map, press) => {
    const pty = await Pty.open(sandbox, 'event', 'mode=640,group=plugdev');
    const config = `[${name}]\nDevice=${pty.path}\n${map}`;
    const server = await startServer(sandbox, { drivers: ['text', name], config, args: ['-s', '0'] });
    const client = await clientWithScreen(server);
    await eventually(async () => {
      const before = wakeUps(server.program.child.pid!);
      await sleep(500);
      expect(wakeUps(server.program.child.pid!)).toEqual(before);
    });
    pty.send(press);
    await until(() => client.events.splice(0).includes('key Enter'));

    await pty.unplug();
    await until(() => server.program.stderr.includes(`${pty.path} was disconnected`));
    await pty.plugIn();
    pty.send(press);
    await until(() => client.events.includes('key Enter'));
    expect(await server.program.stop()).toBe(0);
  },
);

async function startPipe(script: string, more = '') {
  const out = sandbox.write('out', '');
  chmodSync(out, 0o666);
  const config = `[pipe]\nCommand=${sandbox.write('driver', script, 0o755)} ${out}\n${more}`;
  const server = await startServer(sandbox, { drivers: ['pipe', 'text'], config, args: ['-s', '0'] });
  return { server, client: await clientWithScreen(server), output: () => readFileSync(out, 'utf8') };
}

test("a command that is killed is started again and repainted, both times as the server's user", async () => {
  const script = '#!/bin/sh\necho "pid $$ $(id)" >>"$1"\nexec cat >>"$1"';
  const { output, server } = await startPipe(script, '[server]\nGoodBye=Bye');
  await until(() => output().includes('1 Hello'));
  process.kill(Number(/pid (\d+)/.exec(output())![1]), 'SIGKILL');
  await until(() => output().match(/^1 Hello/gm)!.length === 2);
  const nobody = execFileSync('id', ['nobody'], { encoding: 'utf8' }).trim();
  expect(output().match(/uid=.*/g)).toEqual([nobody, nobody]);
  expect(await server.program.stop()).toBe(0);
  expect(output()).toMatch(/^\d +Bye|^\dBye/m);
});

/** Changes every row, frame after frame, and sees each on the other driver. */
async function startDeafCommand() {
  const script = '#!/bin/sh\necho $$ >>"$1"\nexec sleep 100';
  const { client, server, output } = await startPipe(script, 'Size=256x16\n[server]\nFrameInterval=10000');
  const rows = Array.from({ length: 16 }, (_, index) => index + 1);
  await client.send(...rows.map((y) => `widget_add s w${y} string`));
  let count = 0;
  const drawUntil = (done: (frames: number) => boolean) =>
    until(async () => {
      count++;
      await client.send(...rows.map((y) => `widget_set s w${y} 10 ${y} n${count}.`));
      await server.shows(`n${count}.`);
      server.program.stdout = '';
      return done(count);
    }, 50_000);
  return { server, drawUntil, pids: () => output().split('\n').slice(0, -1) };
}

test('a command that stops reading holds up no client and no other driver, and is replaced', async () => {
  const { drawUntil, pids, server } = await startDeafCommand();
  await drawUntil(() => pids().length === 2);
  expect(pids().map(isRunning)).toEqual([false, true]);
  expect(await server.program.stop()).toBe(0);
});

test('a command that is stuck at shutdown does not outlive the server', async () => {
  const { drawUntil, pids, server } = await startDeafCommand();
  // Twice what the system's buffer holds.
  await drawUntil((frames) => frames > 100);
  expect(await server.program.stop()).toBe(0);
  await eventually(() => expect(pids().filter(isRunning)).toEqual([]));
});

test("the docs' script draws the rows", async () => {
  const { output } = await startPipe(blockAfter('drivers/pipe.md', '## An example'), 'Size=8x2');
  await eventually(() => expect(output()).toBe('        \nHello   \n'));
});
