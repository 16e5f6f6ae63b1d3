// npm run bench: our server and Debian's LCDd as black boxes. Name some parts to run only those.
import { cpus } from 'node:os';
import { join } from 'node:path';
import { DEBIAN_MODULES, startServer } from '../support/running-server.ts';
import { ROOT, Sandbox, required } from '../support/sandbox.ts';
import {
  bareNode,
  measureDaemons,
  measureStarts,
  watchBareNode,
  watchServer,
  watchStatsClient,
} from './at-rest.ts';
import { measureCommandCost, measureGrowth } from './command-cost.ts';
import { measureConfigCheck } from './config-check.ts';
import { measureBusyClient, measureLatency } from './latency.ts';
import { measureOled } from './oled.ts';
import { measureWireBytes } from './wire-bytes.ts';

// Extra certificates or options slow every Node alike, which would flatter the ratios.
for (const name of ['NODE_EXTRA_CA_CERTS', 'NODE_OPTIONS']) delete process.env[name];

const OUR_BIN = join(ROOT, 'dist/server/main.js');
const [OURS, DEBIAN] = [{ command: [OUR_BIN] }, { debian: true }];
const sandbox = new Sandbox();

const figure = (value: number, unit = '') =>
  `${Number(value.toPrecision(value >= 100 ? 3 : 2))} ${unit}`.trim();
const row = (...cells: (string | number)[]) => console.log(`| ${cells.join(' | ')} |`);
function heading(...cells: string[]) {
  console.log();
  row(...cells);
  row(...cells.map(() => '---'));
}
const verdict = (result: string, met: boolean) => `${result}: ${met ? 'met' : 'MISSED'}`;
const faster = (ours: number, lcdd: number, times: number) => [
  `${times} times faster`,
  verdict(`${figure(lcdd / ours)} times`, lcdd / ours >= times),
];
const within = (ours: number, other: number, times: number, name: string) => [
  `at most ${times} times ${name}`,
  verdict(`${(ours / other).toFixed(2)} times`, ours / other <= times),
];
const compare = (measure: string, unit: string, lcdd: number, ours: number, judged: string[] = ['', '']) =>
  row(measure, figure(lcdd, unit), figure(ours, unit), ...judged);

const COMPARISONS = {
  async latency() {
    const lcdd = await measureLatency(await startServer(sandbox, { ...DEBIAN, keys: true }));
    await sandbox.cleanUp();
    const ours = await measureLatency(await startServer(sandbox, { ...OURS, keys: true }));
    compare(
      'Command round trip',
      'ms',
      lcdd.roundTrip,
      ours.roundTrip,
      faster(ours.roundTrip, lcdd.roundTrip, 200),
    );
    compare('Lone change to frame out', 'ms', lcdd.change, ours.change, faster(ours.change, lcdd.change, 8));
    compare('Key to frame out', 'ms', lcdd.key, ours.key);
  },
  async cpu() {
    const lcdd = await measureCommandCost(await startServer(sandbox, DEBIAN));
    await sandbox.cleanUp();
    const ours = await measureCommandCost(await startServer(sandbox, OURS));
    compare('CPU per pipelined `widget_set`', 'µs', lcdd, ours, within(ours, lcdd, 1, 'LCDd'));
  },
  async rest() {
    const [lcdd, ours, lcddBeating, oursBeating, bare, debianStats, ourStats] = await Promise.all([
      watchServer(sandbox, DEBIAN, 'off'),
      watchServer(sandbox, OURS, 'off'),
      watchServer(sandbox, DEBIAN, 'on'),
      watchServer(sandbox, OURS, 'on'),
      watchBareNode(sandbox),
      watchStatsClient(sandbox, true),
      watchStatsClient(sandbox, false),
    ]);
    const still = ['at most 1', verdict(figure(ours.wakeUps), ours.wakeUps <= 1)];
    compare('Wake-ups with a still picture', 'a second', lcdd.wakeUps, ours.wakeUps, still);
    const beating = within(oursBeating.cpuMs, lcddBeating.cpuMs, 1.5, 'LCDd');
    compare('CPU with the heartbeat on', 'ms/s', lcddBeating.cpuMs, oursBeating.cpuMs, beating);
    const memory = within(ours.mb, bare.mb, 1.4, `bare Node (${figure(bare.mb, 'MB')})`);
    compare('Resident memory, idle', 'MB', lcdd.mb, ours.mb, memory);
    compare('`lcdproc` client, CPU', 'ms/s', debianStats.cpuMs, ourStats.cpuMs);
    compare('`lcdproc` client, resident memory', 'MB', debianStats.mb, ourStats.mb);
  },
  async busy() {
    const lcdd = await measureBusyClient(await startServer(sandbox, DEBIAN));
    await sandbox.cleanUp();
    const ours = await measureBusyClient(await startServer(sandbox, OURS));
    compare('A client that never pauses: commands', 'a second', lcdd.rate, ours.rate);
    const judged = ['under 2%', verdict(figure(ours.percent), ours.percent < 2)];
    compare('A client that never pauses: CPU', '% of a core', lcdd.percent, ours.percent, judged);
  },
  async daemons() {
    const lcdd = await measureDaemons(sandbox, true);
    await sandbox.cleanUp();
    compare('LCDd, lcdproc and lcdexec together, PSS', 'MB', lcdd, await measureDaemons(sandbox, false));
  },
  async start() {
    const config = sandbox.write('start.conf', `[server]\nDriver=text\nDriverPath=${DEBIAN_MODULES}\n`);
    const flags = ['-f', '-c', config, '-p'];
    const commands = [[required('/usr/sbin/LCDd'), ...flags], [OUR_BIN, ...flags], [bareNode(sandbox)]];
    const [lcdd, ours, bare] = await measureStarts(sandbox, commands);
    compare(
      'Start to open port',
      'ms',
      lcdd!,
      ours!,
      within(ours!, bare!, 2.5, `bare Node (${figure(bare!, 'ms')})`),
    );
  },
  async check() {
    const { lcdconf, cme } = await measureConfigCheck();
    compare('`cme check`, `lcdconf check`', 'ms', cme, lcdconf, within(lcdconf, cme, 0.5, 'cme'));
  },
};

const TABLES = {
  async growth() {
    heading(
      'Clients and widgets',
      'CPU per `widget_set`',
      'CPU per command that adds, sets or deletes a screen',
      'Round trip',
    );
    for (const count of [10, 100, 1000]) {
      const { widgetSet, screenCommand, roundTrip } = await measureGrowth(sandbox, count);
      row(count, figure(widgetSet, 'µs'), figure(screenCommand, 'µs'), figure(roundTrip, 'ms'));
      await sandbox.cleanUp();
    }
  },
  async oled() {
    const { luma, ours } = await measureOled();
    heading('One character changes on an OLED', 'luma.oled', 'lcdproc-ts');
    row('Bytes', luma.bytes, ours.bytes);
    row('CPU', figure(luma.ms, 'ms'), figure(ours.ms, 'ms'));
  },
  async wire() {
    const rows = await measureWireBytes();
    heading('Bytes on the wire', 'LCDproc 0.5.9', 'lcdproc-ts');
    for (const { measure, lcdd, ours } of rows) row(measure, lcdd, ours);
  },
};

const parts = Object.entries({ ...COMPARISONS, ...TABLES });
const asked = process.argv.slice(2);
const unknown = asked.find((name) => !parts.some(([known]) => known === name));
if (unknown)
  throw new Error(`there is no part ${unknown}; the parts are ${parts.map(([name]) => name).join(', ')}`);

console.log(`${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.versions.node}`);
heading('Measure', 'LCDproc 0.5.9', 'lcdproc-ts', 'Target', 'Result');
for (const [name, run] of parts) {
  if (asked.length === 0 || asked.includes(name)) await run().finally(() => sandbox.cleanUp());
}
