import type { Cancel, Clock } from '../../shared/clock.ts';
import type { Report } from '../../shared/log/logger.ts';
import type { Client } from '../library/index.ts';
import { ClientBacklight } from './backlight.ts';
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
  const backlight = new ClientBacklight((state) => void client.setBacklight(state));
  const context: ScreenContext = {
    machine,
    clock,
    time: new TimeFormatter(locale, machine.timeZone),
    host: config.main.ShowHostname ? readHostName(machine) : '',
    setBacklight: backlight.set,
    holdBacklight: backlight.hold,
    report,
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
      screens.map((statsScreen) => new ScreenUpdater(client, statsScreen, setup.pace, context)),
    );
  };

  const checkboxes = config.screens.map((setup) => {
    const checkbox = client.menu.add('checkbox', { text: setup.name, value: setup.active ? 'on' : 'off' });
    return checkbox.on('change', (value) => switchScreen(setup, value === 'on'));
  });
  const paintAll = (): void => {
    for (const updater of [...running.values()].flat()) updater.paint();
  };
  client.on('connect', paintAll);

  const delayMs = config.main.Delay * 10;
  let cancelDelay: Cancel | undefined;
  const announceNext = (): void => {
    const [next] = waiting;
    if (next) switchScreen(next, true);
    if (waiting.size > 0) cancelDelay = clock.after(delayMs, announceNext);
  };
  if (delayMs > 0 && !client.connected) client.once('connect', announceNext);
  else for (const setup of waiting) switchScreen(setup, true);

  return () => {
    cancelDelay?.();
    client.off('connect', paintAll).off('connect', announceNext);
    for (const setup of config.screens) switchScreen(setup, false);
    for (const checkbox of checkboxes) void checkbox.remove();
    config.stopReadings();
  };
}
