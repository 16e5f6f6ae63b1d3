import { guardProcess } from '../../shared/daemon/guard-process.ts';
import { StandardStream } from '../../shared/daemon/standard-stream.ts';
import { errorMessage } from '../../shared/errors.ts';
import { BoundedOutput } from '../../shared/log/bounded-output.ts';
import { escapeControls } from '../../shared/printable.ts';

/** Writes a line to standard error, after the program's name. It never blocks. */
export type Warn = (message: string) => void;

/** Runs a command's `main`. Whatever it throws becomes one line on standard error, and status 1. */
export function runProgram(program: string, main: (warn: Warn) => Promise<void>): void {
  guardProcess();
  const stderr = new StandardStream(2).on('error', () => undefined);
  const line = (message: string): string => `${program}: ${escapeControls(message)}`;
  const warnings = new BoundedOutput(() => stderr, line);
  main((message) => void warnings.write(`${line(message)}\n`)).catch((error: unknown) => {
    stderr.write(`${line(errorMessage(error))}\n`, () => process.exit(1));
  });
}
