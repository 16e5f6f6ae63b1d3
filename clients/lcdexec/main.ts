#!/usr/bin/env node
import { hostname } from 'node:os';
import {
  ADDRESS_AND_SYSLOG_FLAGS,
  ClientSettings,
  readClientFlags,
  runDaemon,
  runProgram,
} from '../common/index.ts';
import { buildMenu } from './build-menu.ts';
import { readMenu } from './menu-file.ts';
import { commandRunner } from './runner.ts';
import { GENERAL } from './schemas.ts';

const PROGRAM = 'lcdexec';

runProgram(PROGRAM, async () => {
  const flags = await readClientFlags({
    program: PROGRAM,
    about: "Runs commands that are chosen in LCDd's menu.",
    flags: ADDRESS_AND_SYSLOG_FLAGS,
    example: ['-f -c my-menu.conf', 'Try a menu, and stop with Ctrl-C'],
  });
  const settings = new ClientSettings(PROGRAM, flags.file ?? `/etc/${PROGRAM}.conf`, flags.overrides);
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
