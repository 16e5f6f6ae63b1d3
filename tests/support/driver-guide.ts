import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, type Sandbox } from './sandbox.ts';

/** The first code block after `marker` on a page of the docs. */
export function blockAfter(page: string, marker: string) {
  const [, after] = readFileSync(join(ROOT, 'docs', page), 'utf8').split(marker);
  const block = after?.match(/^```\w+\n(.*?)^```$/ms)?.[1];
  if (!block) throw new Error(`${page} has no code block after ${marker}`);
  return block;
}

/** A folder outside the package, as the driver author's guide leaves it. */
export function followDriverGuide(sandbox: Sandbox) {
  for (const file of ['tinylcd.mjs', 'tinylcd.test.mjs'])
    sandbox.write(`drivers/${file}`, blockAfter('contributors/writing-a-driver.md', `\`${file}\``));
  mkdirSync(sandbox.path('drivers/node_modules'));
  symlinkSync(ROOT, sandbox.path('drivers/node_modules/lcdproc-ts'));
  return sandbox.path('drivers');
}
