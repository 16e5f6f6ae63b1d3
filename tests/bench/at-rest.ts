import { once } from 'node:events';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type ServerOptions, startServer } from '../support/running-server.ts';
import { freePort } from '../support/free-port.ts';
import { type Program, ROOT, type Sandbox, required } from '../support/sandbox.ts';
import { CountingClient } from '../support/stopwatch.ts';
import { cpuMs, median, proportionalMb, residentMb, wakeUps } from '../support/usage.ts';
import { ONE_WIDGET } from './latency.ts';

// Node compacts its heap once or twice in the first seconds, and never again while idle.
const SETTLE_SECONDS = 30;
const WATCH_SECONDS = 30;
const STARTS = 21;

/** For each second, and the memory at the end. */
async function watch({ child }: Program) {
  const pid = child.pid!;
  await sleep(SETTLE_SECONDS * 1000);
  const [cpu, woken] = [cpuMs(pid), wakeUps(pid)];
  await sleep(WATCH_SECONDS * 1000);
  return {
    cpuMs: (cpuMs(pid) - cpu) / WATCH_SECONDS,
    wakeUps: (wakeUps(pid) - woken) / WATCH_SECONDS,
    mb: residentMb(pid),
  };
}

export async function watchServer(sandbox: Sandbox, subject: ServerOptions, heartbeat: 'on' | 'off') {
  const server = await startServer(sandbox, { ...subject, config: `[server]\nHeartbeat=${heartbeat}` });
  await (await CountingClient.connect(server.port)).ask(ONE_WIDGET);
  return watch(server.program);
}

/** With its default screens, on our server. */
export async function watchStatsClient(sandbox: Sandbox, debian: boolean) {
  const { port } = await startServer(sandbox, { config: '[server]\nWaitTime=4' });
  const program = debian ? required('/usr/bin/lcdproc') : join(ROOT, 'dist/clients/lcdproc.js');
  const config = sandbox.write('lcdproc.conf', '[lcdproc]\n');
  return watch(sandbox.spawn(program, ['-f', '-c', config, '-s', '127.0.0.1', '-p', `${port}`]));
}

/** Node with nothing but an open port, started as our commands are. */
/** The quickest Node that opens a port: CommonJS loads far less than an ES module does. */
export const bareNode = (sandbox: Sandbox) =>
  sandbox.write(
    'bare.cjs',
    "#!/usr/bin/env node\nrequire('net').createServer().listen(process.argv.at(-1), '127.0.0.1');\n",
    0o755,
  );

/** The PSS of LCDd, lcdproc and lcdexec together. */
export async function measureDaemons(sandbox: Sandbox, debian: boolean) {
  const server = await startServer(sandbox, { debian, config: '[server]\nWaitTime=4' });
  const configs = { lcdproc: '[lcdproc]\n', lcdexec: '[MainMenu]\nEntry=A\n[A]\nExec=true\n' };
  const clients = Object.entries(configs).map(([name, config]) => {
    const program = debian ? required(`/usr/bin/${name}`) : join(ROOT, `dist/clients/${name}.js`);
    return sandbox.spawn(program, [
      '-f',
      '-c',
      sandbox.write(`${name}.conf`, config),
      '-p',
      `${server.port}`,
    ]);
  });
  await sleep(SETTLE_SECONDS * 1000);
  return [server.program, ...clients].reduce((mb, { child }) => mb + proportionalMb(child.pid!), 0);
}

export const watchBareNode = async (sandbox: Sandbox) =>
  watch(sandbox.spawn(bareNode(sandbox), [`${await freePort()}`]));

async function startMs(sandbox: Sandbox, [program, ...args]: string[]) {
  const port = await freePort();
  const start = performance.now();
  const started = sandbox.spawn(program!, [...args, `${port}`]);
  while (started.running) {
    const socket = connect(port, '127.0.0.1');
    if (await once(socket, 'connect').catch(() => false)) {
      const ms = performance.now() - start;
      socket.destroy();
      await started.stop('SIGKILL');
      return ms;
    }
    await sleep(1);
  }
  throw new Error(`${program} did not start: ${started.stderr}`);
}

/** The median for each command, which gets the port as its last argument. They take turns. */
export async function measureStarts(sandbox: Sandbox, commands: string[][]) {
  const samples = commands.map((): number[] => []);
  for (let round = 0; round < STARTS; round++) {
    for (const [index, command] of commands.entries()) samples[index]!.push(await startMs(sandbox, command));
  }
  return samples.map(median);
}
