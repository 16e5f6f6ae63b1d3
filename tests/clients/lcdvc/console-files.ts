import { existsSync, writeFileSync } from 'node:fs';
import type { Sandbox } from '../../support/sandbox.ts';

/** Every cell differs from its neighbours, so a view that is off by one shows. */
export const patternRow = (row: number, width: number) =>
  Array.from({ length: width }, (_, x) => String.fromCharCode(97 + ((x * 7 + row * 3) % 26))).join('');

export const pattern = (width: number, height: number) =>
  Array.from({ length: height }, (_, row) => patternRow(row, width));

/** Writes `vcs` and `vcsa` as the kernel would give them. In place, as Debian's lcdvc keeps them open. */
export function writeConsole(sandbox: Sandbox, rows: string[], x: number, y: number) {
  const text = Buffer.from(rows.join(''), 'latin1');
  const header = [rows.length, rows[0]!.length, x, y].map((number) => Math.min(number, 255));
  const write = (name, bytes) =>
    writeFileSync(sandbox.path(name), bytes, { flag: existsSync(sandbox.path(name)) ? 'r+' : 'w' });
  write('vcs', text);
  write('vcsa', Buffer.from([...header, ...[...text].flatMap((code) => [code, 7])]));
  return { vcsDevice: sandbox.path('vcs'), vcsaDevice: sandbox.path('vcsa') };
}

export function writeConfig(sandbox: Sandbox, more = '') {
  const devices = `vcsDevice=${sandbox.path('vcs')}\nvcsaDevice=${sandbox.path('vcsa')}`;
  return sandbox.write('lcdvc.conf', `[lcdvc]\nAddress=127.0.0.1\n${devices}\n${more}\n`);
}
