import { closeSync } from 'node:fs';
import { isatty } from 'node:tty';

/**
 * Lets a program that outlives its terminal end with its own status. At exit Node restores the modes of the
 * terminals that it started on, and aborts if one has hung up. It passes over a closed descriptor.
 */
export function outliveTerminal(): void {
  const terminals = [0, 1, 2].filter((descriptor) => isatty(descriptor));
  process.on('exit', () => {
    for (const descriptor of terminals) if (!isatty(descriptor)) closeSync(descriptor);
  });
}
