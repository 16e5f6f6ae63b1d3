#!/usr/bin/env node
import { hostname } from 'node:os';
import {
  ClientSettings,
  daemonCommandLine,
  daemonFlagValues,
  runDaemon,
  runProgram,
  valueFlag,
} from '../common/index.ts';
import { buildMenu } from './build-menu.ts';
import { readMenu } from './menu-file.ts';
import { commandRunner } from './runner.ts';
import { GENERAL } from './schemas.ts';

const PROGRAM = 'lcdexec';

runProgram(PROGRAM, async () => {
  const flags = daemonCommandLine(PROGRAM, process.argv.slice(2), 'as')
    .usage("$0 [options]\n\nRuns commands that are chosen in LCDd's menu.")
    .options({
      address: valueFlag('a', "LCDd's host name or IP address [localhost]"),
      syslog: valueFlag('s', 'Log to syslog (1) or to standard error (0) [0]'),
    })
    .parseSync();
  const settings = new ClientSettings(PROGRAM, flags.config ?? `/etc/${PROGRAM}.conf`, [
    ...daemonFlagValues(flags),
    { flag: '-a', key: 'Address', value: flags.address },
    { flag: '-s', key: 'ReportToSyslog', value: flags.syslog },
  ]);
  const config = settings.section(PROGRAM, GENERAL);
  const entries = readMenu(settings);

  await runDaemon({
    program: PROGRAM,
    host: config.Address,
    name: `${PROGRAM} ${hostname()}`,
    config,
    warnings: settings.warnings,
    start(client, report, stderrIsOpen) {
      const shell = config.Shell ?? (process.env['SHELL'] || '/bin/sh');
      const stdio = ['ignore' as const, 1, stderrIsOpen ? 2 : ('ignore' as const)];
      buildMenu(client.menu, entries, commandRunner({ client, report, shell, stdio }));
    },
  });
});
