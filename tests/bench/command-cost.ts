import { type RunningServer, startServer } from '../support/running-server.ts';
import type { Sandbox } from '../support/sandbox.ts';
import { CountingClient } from '../support/stopwatch.ts';
import { cpuMs } from '../support/usage.ts';
import { ONE_WIDGET, roundTripMs } from './latency.ts';

// A batch stays under the 8 KiB that LCDd reads at a time; it loses a command that is cut there.
const BATCH = 200;
const GROWTH_BATCHES = 20_000;

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('');

/** Microseconds of the server's CPU, in all its threads, for each pipelined command. A fifth more warm it up. */
async function cpuPerCommand(
  server: RunningServer,
  client: CountingClient,
  batches: number,
  line: (index: number) => string,
) {
  const run = async (count: number) => {
    for (let batch = 0; batch < count; batch++)
      await client.ask(
        lines(BATCH, (index) => line(batch * BATCH + index)),
        BATCH,
      );
  };
  await run(batches / 5);
  const before = cpuMs(server.program.child.pid!);
  await run(batches);
  if (client.errors.length > 0) throw new Error(client.errors[0]);
  return ((cpuMs(server.program.child.pid!) - before) * 1000) / (batches * BATCH);
}

export async function measureCommandCost(server: RunningServer) {
  const client = await CountingClient.connect(server.port);
  await client.ask(ONE_WIDGET);
  return cpuPerCommand(server, client, 500, (index) => `widget_set s w 1 1 "Load ${index}"`);
}

/** Our server with `count` clients that have a screen each, one of them with `count` widgets. */
export async function measureGrowth(sandbox: Sandbox, count: number) {
  const server = await startServer(sandbox);
  const client = await CountingClient.connect(server.port);
  await client.ask(
    ONE_WIDGET + lines(count - 1, (n) => `widget_add s w${n} string\nwidget_set s w${n} 1 2 x`),
  );
  for (let others = 1; others < count; others++)
    await (await CountingClient.connect(server.port)).ask(ONE_WIDGET);
  const lifeOfScreen = [
    'screen_add t',
    'widget_add t w string',
    'screen_set t -priority background',
    'screen_del t',
  ];
  return {
    widgetSet: await cpuPerCommand(
      server,
      client,
      GROWTH_BATCHES,
      (n) => `widget_set s w${n % (count - 1)} 1 2 "Load ${n}"`,
    ),
    screenCommand: await cpuPerCommand(
      server,
      client,
      GROWTH_BATCHES,
      (n) => lifeOfScreen[n % lifeOfScreen.length]!,
    ),
    roundTrip: await roundTripMs(client),
  };
}
