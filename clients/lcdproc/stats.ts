import type { Clock } from '../../shared/clock.ts';
import type { Report } from '../../shared/log/logger.ts';
import type { Client } from '../library/index.ts';
import type { ScreenSetup, StatsConfig } from './config.ts';
import { TimeFormatter } from './layout/strftime.ts';
import { ScreenUpdater } from './screen-updater.ts';
import type { ScreenContext } from './screens/kind.ts';
import type { Machine } from './sources/machine.ts';
import { readHostName } from './sources/system.ts';

export interface StatsOptions {
  readonly config: StatsConfig;
  readonly machine: Machine;
  readonly clock: Clock;
  readonly locale: string | undefined;
  readonly report: Report;
}

/** Gives the client the active screens, and the menu that switches them. Returns what stops them all. */
export function startStats(client: Client, options: StatsOptions): () => void {
  const { config, machine, clock, locale, report } = options;
  const context: ScreenContext = {
    machine,
    clock,
    time: new TimeFormatter(locale, machine.timeZone),
    host: config.main.ShowHostname ? readHostName(machine) : '',
    setBacklight: (state) => void client.setBacklight(state),
  };
  const running = new Map<ScreenSetup, ScreenUpdater[]>();
  const waiting = new Set(config.screens.filter(({ active }) => active));

  const switchScreen = (setup: ScreenSetup, on: boolean): void => {
    waiting.delete(setup);
    if (on === running.has(setup)) return;
    for (const updater of running.get(setup) ?? []) updater.stop();
    running.delete(setup);
    if (!on) return;
    const screens = setup.open(context);
    running.set(
      setup,
      screens.map((statsScreen) => new ScreenUpdater(client, statsScreen, setup.pace, context, report)),
    );
  };

  for (const setup of config.screens) {
    const checkbox = client.menu.add('checkbox', { text: setup.name, value: setup.active ? 'on' : 'off' });
    checkbox.on('change', (value) => switchScreen(setup, value === 'on'));
  }
  client.on('connect', () => {
    for (const updater of [...running.values()].flat()) updater.paint();
  });

  const delayMs = config.main.Delay * 10;
  const announceNext = (): void => {
    const [next] = waiting;
    if (next) switchScreen(next, true);
    if (waiting.size > 0) clock.after(delayMs, announceNext);
  };
  if (delayMs > 0) client.once('connect', announceNext);
  else for (const setup of waiting) switchScreen(setup, true);

  return () => config.screens.forEach((setup) => switchScreen(setup, false));
}
