import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, expect, test } from '@jest/globals';
import { QnapEmulator } from '../../../drivers/testing/index.ts';
import { Pty } from '../../support/pty.ts';
import { startServer } from '../../support/running-server.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { eventually, until } from '../../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

async function start(driver: string) {
  const pty = await Pty.open(sandbox);
  const panel = new QnapEmulator(pty);
  const debian = driver === 'icp_a106';
  const config = `[server]\nGoodBye=Bye\n[${driver}]\nDevice=${pty.path}\n${debian ? 'Size=16x2' : ''}`;
  const server = await startServer(sandbox, { debian, drivers: [driver], config });
  const client = await server.client();
  await client.send(
    'client_add_key -exclusively Enter Escape Up Down',
    'screen_add s',
    'widget_add s t title',
    'widget_add s w string',
  );
  const shows = (...rows: string[]) =>
    eventually(() => expect(panel.rows).toEqual(rows.map((row) => row.padEnd(16))));
  return { pty, panel, server, client, shows };
}

test.each(['qnap', 'icp_a106'])('%s shows the text and gives the four keys', async (driver) => {
  const { panel, client, shows } = await start(driver);
  await client.send('widget_set s t NAS', 'widget_set s w 1 2 "Pool 81% (ok)"');
  await shows('██ NAS █████████', 'Pool 81% (ok)');
  for (const [button, ms, key] of [
    ['Enter', 0, 'Enter'],
    ['Enter', 1000, 'Escape'],
    ['Select', 0, 'Down'],
    ['Select', 1000, 'Up'],
  ] as const) {
    // On a busy machine a short press can arrive as a long one, so it is tried again.
    await until(async () => {
      const before = client.events.length;
      panel.hold(button);
      await sleep(ms);
      panel.release(button);
      return (await until(() => client.events[before])) === `key ${key}`;
    });
  }
});

test('it ends on the newest text, comes back after the port was lost, and says goodbye', async () => {
  const { pty, panel, server, client, shows } = await start('qnap');
  for (let count = 1; count <= 300; count++) await client.send(`widget_set s w 1 2 ${count}`);
  await client.send('widget_del s t');
  await shows('', '300');
  await pty.unplug();
  panel.rows.fill('?');
  await pty.plugIn();
  await shows('', '300');
  expect(await server.program.stop()).toBe(0);
  await eventually(() => expect(panel.rows.join('')).toContain('Bye'));
});
