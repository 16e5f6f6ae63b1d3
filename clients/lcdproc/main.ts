#!/usr/bin/env node
import { systemClock } from '../../shared/clock.ts';
import { runDaemon, runProgram } from '../common/index.ts';
import { PROGRAM, readConfig, readStatsFlags } from './config.ts';
import { timeLocale } from './layout/strftime.ts';
import { localMachine } from './sources/machine.ts';
import { readHostName } from './sources/system.ts';
import { startStats } from './stats.ts';

runProgram(PROGRAM, async () => {
  const config = readConfig(await readStatsFlags(process.argv.slice(2)));
  const machine = localMachine();
  await runDaemon({
    program: PROGRAM,
    host: config.main.Server,
    name: `LCDproc ${readHostName(machine)}`,
    config: config.main,
    warnings: config.warnings,
    start(client, report) {
      startStats(client, { config, machine, clock: systemClock, locale: timeLocale(process.env), report });
    },
  });
});
