import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { type Program, Sandbox, required } from '../support/sandbox.ts';
import { median } from '../support/usage.ts';

async function millisecondsOf(start: () => Program) {
  const began = performance.now();
  const program = start();
  const status = await program.exited;
  // A check that gives up early would look fast.
  if (status !== 0) throw new Error(`the check ended with ${status}: ${program.stdout}${program.stderr}`);
  return performance.now() - began;
}

/**
 * The median times in ms, from start to exit, of `lcdconf check` and `cme check lcdproc` on a copy of Debian's
 * example LCDd.conf. The two take turns, after one run each that warms the disk cache.
 */
export async function measureConfigCheck(runs = 9) {
  const sandbox = new Sandbox();
  try {
    const file = sandbox.write(
      'LCDd.conf',
      gunzipSync(readFileSync(required('/usr/share/doc/lcdproc/LCDd.conf.gz'))),
    );
    const [ours, theirs]: [number[], number[]] = [[], []];
    for (let run = 0; run <= runs; run++) {
      ours.push(await millisecondsOf(() => sandbox.command('server/lcdconf', ['check', '-c', file])));
      theirs.push(
        await millisecondsOf(() =>
          sandbox.spawn(required('/usr/bin/cme'), ['check', 'lcdproc', '--file', file]),
        ),
      );
    }
    return { lcdconf: median(ours.slice(1)), cme: median(theirs.slice(1)) };
  } finally {
    await sandbox.cleanUp();
  }
}
