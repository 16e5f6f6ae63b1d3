import { type SpawnSyncReturns, spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { ask } from './ask.ts';
import type { Prompt } from './question.ts';

const START: Prompt = {
  title: 'Start LCDd with this file now?',
  help: [],
  choices: [
    { value: 'yes', name: 'Start it, or restart it if it runs' },
    { value: 'no', name: 'Not now; sudo systemctl restart LCDd does it later' },
  ],
};

function systemctl(...args: string[]): SpawnSyncReturns<string> {
  return spawnSync('systemctl', [...args, 'LCDd.service'], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'ignore'],
  });
}

/** Whether we are root, and our service reads this file. */
export function controlsService(file: string): boolean {
  if (process.geteuid?.() !== 0) return false;
  const { status, stdout } = systemctl('show', '--value', '-p', 'ExecStart');
  return status === 0 && stdout.includes(` -c ${resolve(file)} ;`);
}

export function isServiceRunning(): boolean {
  return systemctl('is-active').status === 0;
}

export function stopService(): void {
  systemctl('stop');
}

/** False if it did not start. */
export function startService(say: (text: string) => void): boolean {
  const started = systemctl('restart').status === 0;
  say(
    started
      ? "LCDd is running. To show this computer's figures, run: sudo systemctl enable --now lcdproc-client"
      : 'LCDd did not start. To see why, run: sudo journalctl -u LCDd',
  );
  return started;
}

export async function offerStart(say: (text: string) => void): Promise<boolean> {
  // After Ctrl-D there is nobody to ask.
  if (process.stdin.readableEnded) return true;
  return (await ask(START)) !== 'yes' || startService(say);
}
