import type { RunningServer } from '../../support/running-server.ts';
import { until } from '../../support/wait.ts';

/** Presses a key and waits for the picture to change. */
export async function step(server: RunningServer, key: Parameters<RunningServer['press']>[0]) {
  const before = server.frame.join('\n');
  server.press(key);
  await until(() => server.frame.join('\n') !== before);
}

/** Moves down to each label in turn and presses Enter on it. */
export async function choose(server: RunningServer, ...labels: string[]) {
  for (const label of labels) {
    await until(async () => server.frame.some((row) => row.startsWith(`>${label}`)) || step(server, 'Down'));
    await step(server, 'Enter');
  }
}
