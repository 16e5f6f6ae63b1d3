import type { RunningServer } from '../../support/running-server.ts';
import { until } from '../../support/wait.ts';

// Without the title's text, which slides by itself if it is long.
const picture = (server: RunningServer) => server.frame.join('\n').replace(/^## .*/, '##');

/** Presses a key and waits for the picture to change. */
export async function step(server: RunningServer, key: Parameters<RunningServer['press']>[0]) {
  const before = picture(server);
  server.press(key);
  await until(() => picture(server) !== before);
}

/** Moves down to each label in turn and presses Enter on it. */
export async function choose(server: RunningServer, ...labels: string[]) {
  for (const label of labels) {
    await until(async () => server.frame.some((row) => row.startsWith(`>${label}`)) || step(server, 'Down'));
    await step(server, 'Enter');
  }
}
