// Every screen of the stats client, with a fixture NAS behind it, on both servers.
import { afterEach, describe, expect, test } from '@jest/globals';
import { readConfig } from '../../clients/lcdproc/config.ts';
import { SCREENS } from '../../clients/lcdproc/screens/index.ts';
import { startStats } from '../../clients/lcdproc/stats.ts';
import { Client, type WidgetSpec } from '../../clients/library/index.ts';
import { FakeClock } from '../../drivers/testing/fake-clock.ts';
import { sketch } from '../clients/lcdproc/rig.ts';
import { FixtureMachine, NAS, procStat } from '../support/fixture-machine.ts';
import { startServer } from '../support/running-server.ts';
import { Sandbox } from '../support/sandbox.ts';
import { until } from '../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const ALL_OFF = SCREENS.map(({ name }) => `!${name}`);
const MANY_CORES = { '/proc/stat': procStat(Array.from({ length: 64 }, (_, id) => [id, 0, 0, 64 - id])) };
const CASES = [...SCREENS.map(({ name }) => [name, {}] as const), ['SMP-CPU', MANY_CORES] as const];

/** What the text driver shows for a sketch. It rounds bars in its own way, and may be a cell higher. */
function framePattern(rows: string[]) {
  const cell = (character: string) => {
    if (character === '=') return '[- ]';
    if (/[ ▁-█]/.test(character)) return '[| ]';
    return /[!-~]/.test(character) ? character.replace(/\W/, '\\$&') : '.';
  };
  // A bar of two cells or more always has its first.
  const pattern = (row: string) =>
    [...row]
      .map(cell)
      .join('')
      .replace(/(?<!\[- \]|-)\[- \](?=\[- \])/g, '-');
  return new RegExp(`^${rows.map(pattern).join('\n')}$`);
}

describe.each([
  ['our server', false],
  ["Debian's server", true],
])('on %s', (_, debian) => {
  test.each(['16x2', '20x2', '20x4', '40x4'])(
    'every screen draws at %s, and nothing is refused',
    async (size) => {
      const server = await startServer(sandbox, { debian, size, config: '[server]\nFrameInterval=30000' });
      const file = sandbox.write('lcdproc.conf', '');
      const faults: string[] = [];

      for (const [name, tree] of CASES) {
        const client = new Client({ host: '127.0.0.1', port: server.port });
        sandbox.defer(() => client.close());
        client.on('refused', ({ message }) => faults.push(message));
        let drawn: readonly WidgetSpec[] = [];
        let shown = false;
        const addScreen = client.addScreen.bind(client);
        client.addScreen = (options) => {
          const screen = addScreen(options).on('show', () => (shown = true));
          const draw = screen.draw.bind(screen);
          return Object.assign(screen, { draw: (widgets: WidgetSpec[]) => draw((drawn = widgets)) });
        };
        const clock = new FakeClock();
        startStats(client, {
          config: readConfig({ file, overrides: [], words: [...ALL_OFF, name] }),
          machine: new FixtureMachine(sandbox, { ...NAS, ...tree }),
          clock,
          locale: undefined,
          report: (_, message) => faults.push(message),
        });
        await until(() => shown);

        // The first page, and the one after it.
        for (const ms of [0, 2600]) {
          await clock.advanceAsync(ms);
          await client.flush();
          if (name !== 'BigClock') await server.shows(framePattern(sketch(client.display, drawn)));
          // 09:05, in the server's big digits or on two rows in its plain ones.
          else await server.shows(/\| \|\|_\|.\| \|\|_ |0 +9 *: *0 +5/);
        }
        await client.close();
      }
      expect(faults).toEqual([]);
      expect(server.program.stderr).not.toContain('huh?');
    },
  );
});
