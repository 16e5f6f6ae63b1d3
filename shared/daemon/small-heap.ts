// V8 trades memory for speed as if it had the machine to itself. Under load, its space for new objects grows
// to 48 MB, and the rest to several times what is in use. A `#!` line cannot carry flags on every system.
const HEAP_FLAGS = ['--semi-space-growth-factor=1', '--optimize-for-size', '--heap-growing-percent=10'];

/**
 * Asks V8 to keep its heap small, and gives the flags that it did not take. V8 may drop a flag in any
 * version; the program then works as before, with more memory.
 *
 * Call it when the start is over: after a flag changes, Node has to compile its own modules from source.
 */
export function keepHeapSmall(flags: readonly string[] = HEAP_FLAGS): string[] {
  const { cachedDataVersionTag, setFlagsFromString } = process.getBuiltinModule('node:v8');
  return flags.filter((flag) => {
    // The tag is a hash of the flags in effect.
    const before = cachedDataVersionTag();
    setFlagsFromString(flag);
    return cachedDataVersionTag() === before;
  });
}
