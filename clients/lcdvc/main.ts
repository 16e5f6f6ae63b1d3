#!/usr/bin/env node
import { systemClock } from '../../shared/clock.ts';
import {
  ADDRESS_AND_SYSLOG_FLAGS,
  ClientSettings,
  readClientFlags,
  runDaemon,
  runProgram,
} from '../common/index.ts';
import type { ConsoleContents } from './console-contents.ts';
import { ConsoleScreen } from './console-screen.ts';
import { readConsole } from './read-console.ts';
import { LCDVC_SCHEMA } from './schema.ts';
import { consoleWatcher } from './watch-console.ts';

const PROGRAM = 'lcdvc';

runProgram(PROGRAM, async () => {
  const flags = await readClientFlags({
    program: PROGRAM,
    about: 'Shows the Linux console on the display.',
    flags: ADDRESS_AND_SYSLOG_FLAGS,
    example: ['-f', 'Show the console, and stop with Ctrl-C'],
  });
  const settings = new ClientSettings(PROGRAM, flags.file, flags.overrides);
  const config = settings.section(PROGRAM, LCDVC_SCHEMA);
  const read = (): ConsoleContents => readConsole(config);
  // A console that cannot be read stops the start, while the error can still reach the terminal.
  read();
  const watch = await consoleWatcher(config);

  await runDaemon({
    program: PROGRAM,
    host: config.Address,
    name: PROGRAM,
    config,
    warnings: settings.warnings,
    start(client, report) {
      new ConsoleScreen(client, config, { read, watch, clock: systemClock, report });
    },
  });
});
