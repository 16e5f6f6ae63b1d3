import { setTimeout as sleep } from 'node:timers/promises';
import type { RunningServer } from '../support/running-server.ts';
import { CountingClient, timeUntilOutput } from '../support/stopwatch.ts';
import { cpuMs, median } from '../support/usage.ts';

export const ONE_WIDGET = 'screen_add s\nwidget_add s w string\nwidget_set s w 1 1 start\n';
const LONE_SAMPLES = 31;

export async function roundTripMs(client: CountingClient) {
  const samples = [];
  for (const end = performance.now() + 3000; performance.now() < end;) {
    samples.push(await client.ask(`widget_set s w 1 1 ${samples.length}\n`, 1));
  }
  return median(samples);
}

/** The pauses are over two frames long, and spread evenly over the phases of a frame. */
async function afterQuietSpells(measure: (sample: number) => Promise<number>) {
  const samples = [];
  for (let sample = 0; sample < LONE_SAMPLES; sample++) {
    await sleep(260 + (125 * sample) / LONE_SAMPLES);
    samples.push(await measure(sample));
  }
  return median(samples);
}

export async function measureLatency(server: RunningServer) {
  const frames = server.program.child.stdout!;
  const client = await CountingClient.connect(server.port);
  await client.ask(ONE_WIDGET);
  const roundTrip = await roundTripMs(client);
  const change = await afterQuietSpells((sample) =>
    timeUntilOutput(frames, `lone${sample} `, () => client.ask(`widget_set s w 1 1 lone${sample}\n`)),
  );
  // Escape opens the menu and closes it in turn.
  await client.ask('widget_set s w 1 1 closed\n');
  const key = await afterQuietSpells((sample) =>
    timeUntilOutput(frames, sample % 2 ? 'closed' : 'Menu', () => server.press('Escape')),
  );
  return { roundTrip, change, key };
}

/** A client that sends each command as soon as the last is answered, once it has done so for a while. */
export async function measureBusyClient(server: RunningServer) {
  const client = await CountingClient.connect(server.port);
  await client.ask(ONE_WIDGET);
  const run = async (seconds: number) => {
    let count = 0;
    for (const end = performance.now() + seconds * 1000; performance.now() < end; count++) {
      await client.ask(`widget_set s w 1 1 ${count}\n`, 1);
    }
    return count / seconds;
  };
  await run(10);
  const before = cpuMs(server.program.child.pid!);
  const rate = await run(20);
  return { rate, percent: (cpuMs(server.program.child.pid!) - before) / 200 };
}
