import { afterEach, expect, test } from '@jest/globals';
import { startServer } from '../../support/running-server.ts';
import { freePort } from '../../support/free-port.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { until } from '../../support/wait.ts';
import { pattern, patternRow, writeConfig, writeConsole } from '../lcdvc/console-files.ts';
import { choose, step } from './menu-walk.ts';

/** lcdvc against a real server: ours, or with `debian` LCDproc's. */
export function lcdvcSuite(debian: boolean) {
  const sandbox = new Sandbox();
  afterEach(() => sandbox.cleanUp());

  const view = (x, y, width = 80) =>
    [0, 1, 2, 3].map((row) => patternRow(y + row, width).slice(x, x + 20)).join('\n');
  const lcdvc = (port) =>
    sandbox.command('clients/lcdvc', ['-f', '-c', writeConfig(sandbox), '-p', `${port}`]);

  test('waits for the server, follows the cursor, moves by keys, and is back after a restart', async () => {
    writeConsole(sandbox, pattern(80, 25), 0, 0);
    const port = await freePort();
    const program = lcdvc(port);
    await until(() => program.stderr.includes('waiting for it'));
    const server = await startServer(sandbox, { debian, keys: true, port });
    await server.shows(view(0, 0));
    writeConsole(sandbox, pattern(80, 25), 50, 10);
    await server.shows(view(31, 7));
    server.press('Up', 'Left', 'Left');
    await server.shows(view(29, 6));
    writeConsole(sandbox, pattern(300, 30), 254, 29);
    await server.shows(view(235, 26, 300));

    await server.program.stop();
    await (await startServer(sandbox, { debian, port })).shows(view(235, 26, 300));
    expect(await program.stop()).toBe(0);
  });

  test('the view stays where it is once Auto scroll is turned off in the menu', async () => {
    writeConsole(sandbox, pattern(80, 25), 0, 0);
    const server = await startServer(sandbox, { debian, keys: true });
    lcdvc(server.port);
    await server.shows(view(0, 0));
    server.press('Escape');
    await server.shows('Options');
    await choose(server, 'lcdvc', 'Auto scroll');
    await step(server, 'Escape');
    await step(server, 'Escape');
    await server.shows(view(0, 0));
    writeConsole(sandbox, pattern(80, 25).with(1, 'changed'.padEnd(80)), 50, 10);
    await server.shows('\nchanged');
  });
}
