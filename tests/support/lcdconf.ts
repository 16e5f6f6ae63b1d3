import { join } from 'node:path';
import { BuiltinDrivers } from '../../server/supervision/builtin-drivers.ts';
import { runLcdconf } from '../../server/lcdconf/commands/cli.ts';
import { ROOT, type Sandbox } from './sandbox.ts';

/** The built drivers, and for C modules only the files that a test puts in the sandbox's `modules`. */
export const driverSources = (sandbox: Sandbox) => ({
  builtins: new BuiltinDrivers(join(ROOT, 'dist', 'drivers')),
  moduleFolders: [sandbox.path('modules')],
});

/** Runs `lcdconf` in this process on the sandbox's LCDd.conf. The sandbox's path is cut from what it prints. */
export async function lcdconf(sandbox: Sandbox, ...args: string[]) {
  const [out, err]: string[][] = [[], []];
  const into = (lines: string[]) => (text: string) =>
    void lines.push(...text.replaceAll(`${sandbox.path()}/`, '').split('\n'));
  const status = await runLcdconf(['-c', sandbox.path('LCDd.conf'), ...args], {
    sources: driverSources(sandbox),
    print: into(out),
    warn: into(err),
  });
  return { status, out, err };
}
