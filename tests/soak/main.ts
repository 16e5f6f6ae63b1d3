// npm run soak: one good client among bad ones, on loopback. --short is the version for CI, and --seed repeats a run.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { seeded } from '../support/property.ts';
import { OUR_SERVER, startServer } from '../support/running-server.ts';
import { freePort } from '../support/free-port.ts';
import { Sandbox } from '../support/sandbox.ts';
import { CountingClient } from '../support/stopwatch.ts';
import { openFiles, peakResidentMb, residentMb } from '../support/usage.ts';
import { until } from '../support/wait.ts';
import { GoodClient } from './good-client.ts';
import { NUISANCES, type Nuisance } from './nuisances.ts';

const FRAME_MS = 125;
const MEMORY_LIMIT_MB = 150;
const FLAT_WITHIN_MB = 5;
// A flooded kernel loses some resets, and the server learns of those peers only by TCP keep-alive.
const KEEP_ALIVE_WAIT_MS = 90_000;
const BATCH = 2000;

const { values: flags } = parseArgs({ options: { short: { type: 'boolean' }, seed: { type: 'string' } } });
const seed = Number(flags.seed ?? (flags.short ? seeded().seed : Date.now() % 1e9));
const [phaseMs, commands, deadlineMs] = flags.short ? [2000, 1e6, 600_000] : [15_000, 1e7, 1_800_000];

const sandbox = new Sandbox();
const faults: string[] = [];
const check = (holds: boolean, fault: string) => void (holds || faults.push(fault));

const displaydPort = await freePort();
const [node, main] = OUR_SERVER;
const server = await startServer(sandbox, {
  command: [node!, '--import', new URL('probe.mjs', import.meta.url).href, main!],
  config: `[displayd]\nEnable=yes\nPort=${displaydPort}\nPriority=hidden`,
  keys: true,
  spawn: { stdio: ['ignore', 'pipe', 'pipe', 'pipe'] },
});
const { child } = server.program;
const [pid, output] = [child.pid!, child.stdout!];

async function holdings() {
  child.kill('SIGUSR2');
  const [timers] = await once(child.stdio[3] as Readable, 'data');
  return `${openFiles(pid)} file descriptors and ${Number(String(timers))} timers`;
}

async function misbehave(names: Nuisance[], ms = phaseMs) {
  const nuisances = fork(new URL('nuisance-process.ts', import.meta.url));
  const ended = once(nuisances, 'exit');
  nuisances.send({ names, target: { port: server.port, displaydPort, seed } });
  await Promise.race([once(nuisances, 'message').then(() => sleep(ms / 2)), ended]);
  // The wall clock jumps.
  child.kill('SIGWINCH');
  await sleep(ms / 2);
  check(nuisances.kill('SIGKILL'), `the clients that ${names.join()} stopped early`);
  await ended;
  // Clearing up after them is part of the phase.
  await sleep(500);
}

async function sendCommands() {
  const client = await CountingClient.connect(server.port);
  const life = (n: number) =>
    `screen_add s${n}\nwidget_add s${n} w scroller\n${`widget_set s${n} w 1 1 9 1 h 1 "Text number ${n}"\n`.repeat(7)}screen_del s${n}\n`;
  const sizes = [];
  for (let sent = 0; sent < commands; sent += BATCH) {
    await client.ask(Array.from({ length: BATCH / 10 }, (_, index) => life(sent + index)).join(''), BATCH);
    sizes.push(residentMb(pid));
  }
  check(client.errors.length === 0, `a plain command was refused: ${client.errors[0]}`);
  client.socket.destroy();
  const highest = (from: number, to: number) =>
    Math.max(...sizes.slice(sizes.length * from, sizes.length * to));
  return { early: highest(0.2, 0.4), late: highest(0.8, 1) };
}

/** Each key is drawn at once, so this makes many more frames than a pipe holds. */
async function fillOutput() {
  for (let presses = 0; presses < 4000; presses += 20) {
    server.press(...Array(20).fill('Escape'));
    await sleep(1);
  }
}

async function soak() {
  const good = await GoodClient.connect(server.port);
  await sleep(2 * FRAME_MS);
  const heldAtStart = await holdings();
  let framesSeen = 0;

  async function phase(name: string, work: Promise<unknown>, watchesFrames = true) {
    const { replies, frames } = await good.measure(work, watchesFrames ? output : undefined);
    const [reply, frame] = [Math.max(...replies), Math.max(...frames)];
    const cells = [
      name,
      `${reply.toFixed(0)} ms`,
      frames.length > 0 ? `${frame.toFixed(0)} ms` : '',
      `${peakResidentMb(pid).toFixed(0)} MB`,
    ];
    console.log(`| ${cells.join(' | ')} |`);
    framesSeen += frames.length;
    check(frame < Infinity, `${name}: a change was never drawn`);
    // A shared CI machine can stall any process, so only the full run judges times.
    if (!flags.short)
      check(Math.max(reply, frame) <= FRAME_MS, `${name}: the good client waited more than a frame`);
  }

  console.log(
    `Seed ${seed}\n\n| While other clients | Longest wait for a reply | For a frame | Peak memory so far |\n| --- | --- | --- | --- |`,
  );
  const sending = sendCommands();
  await phase(`send ${commands / 1e6} million commands`, sending);
  const everything = Object.keys(NUISANCES) as Nuisance[];
  for (const name of everything) await phase(name, misbehave([name]));
  await phase('do all that at once', misbehave(everything, 2 * phaseMs));

  output.pause();
  await fillOutput();
  await phase('flood, and standard output is blocked', misbehave(['flood']), false);
  output.destroy();
  await phase('flood, and standard output is closed', misbehave(['flood']), false);

  const { early, late } = await sending;
  const heldAtEnd = await until(
    async () => (await holdings()) === heldAtStart && heldAtStart,
    KEEP_ALIVE_WAIT_MS,
  ).catch(holdings);
  console.log(
    `\nMemory early and late in the ${commands / 1e6} million commands: ${early.toFixed(0)} and ${late.toFixed(0)} MB.`,
  );
  console.log(`At the start ${heldAtStart}; at the end ${heldAtEnd}.`);
  check(flags.short || late - early <= FLAT_WITHIN_MB, 'memory is not flat');
  check(peakResidentMb(pid) < MEMORY_LIMIT_MB, `memory passed ${MEMORY_LIMIT_MB} MB`);
  check(heldAtEnd === heldAtStart, 'file descriptors or timers were left');
  check(framesSeen > 0, 'the good client saw no frame');
  check(good.errors.length === 0, `the good client got: ${good.errors[0]}`);
  check(!server.program.stderr.includes('internal error'), 'the log has an internal error');
}

const mishap = await Promise.race([
  soak().catch(String),
  server.program.exited.then((status) => `the server ended with ${status}`),
  sleep(deadlineMs).then(() => 'the soak did not finish in time'),
]);
if (mishap) faults.push(mishap);
await sandbox.cleanUp();
console.log(faults.length > 0 ? faults.map((fault) => `FAULT: ${fault}`).join('\n') : 'No faults.');
process.exit(faults.length > 0 ? 1 : 0);
