import { MtxOrbEmulator } from '../../../drivers/testing/index.ts';
import { Pty } from '../../support/pty.ts';
import type { Sandbox } from '../../support/sandbox.ts';
import { eventually } from '../../support/wait.ts';
import { expect } from '@jest/globals';

/** An emulated Matrix Orbital display on a pseudo-terminal. Both LCDproc and we have a driver for it. */
export async function plugInDisplay(sandbox: Sandbox, name = 'tty') {
  const pty = await Pty.open(sandbox, name);
  const lcd = new MtxOrbEmulator({ width: 20, height: 4 }, 'lkd');
  pty.onData = (bytes) => lcd.write(bytes);
  return {
    device: pty.device,
    section: `[MtxOrb]\nDevice=${pty.device}\nSize=20x4\nType=lkd\n`,
    shows: (text: string) => eventually(() => expect(lcd.rows.join('\n')).toContain(text), 60_000),
  };
}
