#!/usr/bin/env node
import { constants } from 'node:os';
import { systemClock } from '../../shared/clock.ts';
import { formatProblem } from '../../shared/config/problem.ts';
import { type ClientFlags, ClientSettings, runDaemon, runProgram } from '../common/index.ts';
import { PROGRAM, type StatsConfig, loadConfig, readStatsFlags } from './config.ts';
import { timeLocale } from './layout/strftime.ts';
import { type Machine, localMachine } from './sources/machine.ts';
import { readHostName } from './sources/system.ts';
import { startStats } from './stats.ts';

async function printValues(
  flags: ClientFlags,
  machine: Machine,
  warn: (text: string) => void,
): Promise<void> {
  const { OwnSections, listValues } = await import('./own/index.ts');
  const { settings, file, warnings } = new ClientSettings(PROGRAM, flags.file, flags.overrides);
  const sections = new OwnSections(settings, file);
  for (const warning of [...warnings, ...sections.warnings]) warn(formatProblem(warning));
  // Only an exit ends the commands that are still running.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  const list = await listValues(sections, machine, systemClock, warn);
  // A mount that hangs would keep us running.
  process.stdout.on('error', () => undefined).write(list, () => process.exit(0));
}

runProgram(PROGRAM, async (warn) => {
  const flags = await readStatsFlags(process.argv.slice(2));
  const machine = localMachine();
  if (flags.switches?.includes('values')) return printValues(flags, machine, warn);

  const first = await loadConfig(flags);
  let apply: (config: StatsConfig) => void;
  await runDaemon({
    program: PROGRAM,
    host: first.main.Server,
    name: `LCDproc ${readHostName(machine)}`,
    config: first.main,
    warnings: first.warnings,
    // An alert asks for all the usual keys, and LCDproc's server keeps its menu key for itself.
    mayBeRefused: /^client_add_key /,
    start(client, report) {
      let stop: (() => void) | undefined;
      apply = (config) => {
        stop?.();
        stop = startStats(client, {
          config,
          machine,
          clock: systemClock,
          locale: timeLocale(process.env),
          report,
        });
        for (const key of ['Server', 'Port', 'DisplayName', 'PidFile'] as const) {
          if (config.main[key] !== first.main[key])
            report('warning', `restart ${PROGRAM} to use the new ${key}`);
        }
      };
      apply(first);
    },
    async reload() {
      const config = await loadConfig(flags);
      apply(config);
      return { config: config.main, warnings: config.warnings };
    },
  });
});
