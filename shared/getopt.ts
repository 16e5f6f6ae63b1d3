/**
 * Parts `-c/etc/x` and `-fp13666` into flags and values, as getopt does and yargs does not.
 * `letters` are the flags that take a value. What follows `--` is text, also if it looks like `-stop`.
 */
export function detachValues(args: readonly string[], letters: string): string[] {
  const attached = new RegExp(`^(-[a-zA-Z]*?[${letters}])=?(.*)$`, 's');
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  return args.flatMap((argument, index) => {
    const [, flags, value] = attached.exec(argument) ?? [];
    return flags && value && index < end ? [flags, value] : [argument];
  });
}
