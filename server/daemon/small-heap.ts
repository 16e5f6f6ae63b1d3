import { setFlagsFromString } from 'node:v8';

/**
 * V8 trades memory for speed as if it had the machine to itself: under load, its space for new objects
 * grows to 48 MB, and the rest to several times what is alive. The flags are set here because a `#!`
 * line cannot carry them everywhere.
 */
export function keepHeapSmall(): void {
  setFlagsFromString('--semi-space-growth-factor=1');
  setFlagsFromString('--optimize-for-size');
  setFlagsFromString('--heap-growing-percent=10');
}
