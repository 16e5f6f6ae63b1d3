#!/usr/bin/env node
import { guardProcess } from '../../shared/daemon/guard-process.ts';
import { errorCode } from '../../shared/errors.ts';
import { BuiltinDrivers } from '../supervision/builtin-drivers.ts';
import { runLcdconf } from './commands/cli.ts';

const LINGER_MS = 2000;

guardProcess();
// A reader such as `head` may leave before the end.
process.stdout.on('error', (error) => {
  if (errorCode(error) !== 'EPIPE') throw error;
});

process.exitCode = await runLcdconf(process.argv.slice(2), {
  sources: { builtins: new BuiltinDrivers() },
  print: (text) => void process.stdout.write(`${text}\n`),
  warn: (text) => void process.stderr.write(`${text}\n`),
  // A serial console says that its width is 0.
  columns: process.stdout.isTTY ? process.stdout.columns || 80 : undefined,
});
// A driver may leave a timer or a socket behind, which would keep the program alive.
setTimeout(() => process.stdout.write('', () => process.exit()), LINGER_MS).unref();
