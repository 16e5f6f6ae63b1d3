import { errorMessage } from '../../shared/errors.ts';
import { escapeControls } from '../../shared/printable.ts';

/** Runs a command's `main`. Whatever it throws becomes one line on standard error, and status 1. */
export function runProgram(program: string, main: () => Promise<void>): void {
  main().catch((error: unknown) => {
    process.stderr.write(`${program}: ${escapeControls(errorMessage(error))}\n`, () => process.exit(1));
  });
}
