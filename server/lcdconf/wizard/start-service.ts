import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { ask } from './ask.ts';
import type { Prompt } from './question.ts';

const UNIT = 'LCDd.service';

const START: Prompt = {
  title: 'Start LCDd with this file now?',
  help: [],
  choices: [
    { value: 'yes', name: 'Start it, or restart it if it runs' },
    { value: 'no', name: 'Not now; sudo systemctl restart LCDd does it later' },
  ],
};

function serviceReads(file: string): boolean {
  if (process.geteuid?.() !== 0) return false;
  const { status, stdout } = spawnSync('systemctl', ['show', '--value', '-p', 'ExecStart', UNIT], {
    encoding: 'utf8',
  });
  return status === 0 && stdout.includes(` -c ${resolve(file)} ;`);
}

/** Asks only root, and only where our service reads this file. False if the service did not start. */
export async function offerStart(file: string, say: (text: string) => void): Promise<boolean> {
  if (!serviceReads(file) || (await ask(START)) !== 'yes') return true;
  const started = spawnSync('systemctl', ['restart', UNIT], { stdio: 'ignore' }).status === 0;
  say(
    started
      ? "LCDd is running. To show this computer's figures, run: sudo systemctl enable --now lcdproc-client"
      : 'LCDd did not start. To see why, run: sudo journalctl -u LCDd',
  );
  return started;
}
