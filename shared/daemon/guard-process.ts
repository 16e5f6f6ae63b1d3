import { closeSync } from 'node:fs';
import { isatty } from 'node:tty';

/**
 * Lets a program that outlives its terminal end with its own status. At exit Node restores the modes of the
 * terminals that it started on, and aborts if one has hung up. It skips a descriptor that is closed.
 */
function outliveTerminal(): void {
  const terminals = [0, 1, 2].filter((descriptor) => isatty(descriptor));
  process.on('exit', () => {
    for (const descriptor of terminals) if (!isatty(descriptor)) closeSync(descriptor);
  });
}

/** Turns off the habits of Node that harm a long-running program. Every command calls this first. */
export function guardProcess(): void {
  // Node would open its debugger, on a port where any local user could run code as us.
  process.on('SIGUSR1', () => undefined);
  outliveTerminal();
}
