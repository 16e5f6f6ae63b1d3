// Screens of the user's own. The client loads this only if its config has one, or for --values.
import type { Problem } from '../../../shared/config/problem.ts';
import type { ClientSettings } from '../../common/index.ts';
import type { ScreenSetup } from '../config.ts';
import type { ScreenContext } from '../screens/kind.ts';
import { OwnSections } from './config.ts';
import { OwnScreen } from './screen.ts';
import { BuiltInValues, groupOf } from './values/built-in.ts';
import { ValueStore } from './values/store.ts';

export { OwnSections } from './config.ts';
export { listValues } from './print-values.ts';

/** A new value repaints the screen by itself, so only a clock needs a beat. */
const BEAT_MS = { withClock: 1000, without: 3_600_000 };

export interface OwnScreens {
  readonly screens: readonly ScreenSetup[];
  readonly warnings: readonly Problem[];
  /** Ends the readings that are under way. */
  stop(): void;
}

function openStore(sections: OwnSections, { machine, clock, report }: ScreenContext): ValueStore {
  const builtIn = new BuiltInValues(machine, clock, sections.settings);
  const used = [...sections.builtInUses].map(([name, place]) => {
    const group = groupOf(name);
    return group && builtIn.define(name, place, group);
  });
  const definitions = [...used, ...sections.values.values()].filter((definition) => definition !== undefined);
  return new ValueStore(definitions, clock, (message) => report('warning', message));
}

export function readOwnScreens({ settings, file }: ClientSettings): OwnScreens {
  const sections = new OwnSections(settings, file);
  let store: ValueStore | undefined;
  const screens = sections.screens.map((config): ScreenSetup => {
    const hasClock = [config.title ?? [], ...config.lines].flat().some(({ kind }) => kind === 'time');
    const beatMs = hasClock ? BEAT_MS.withClock : BEAT_MS.without;
    return {
      name: config.name,
      active: config.active,
      pace: { shownMs: beatMs, hiddenMs: beatMs, keepsHistory: false, showInvisible: false },
      open: (context) => [new OwnScreen(config, (store ??= openStore(sections, context)), context)],
    };
  });
  return { screens, warnings: sections.warnings, stop: () => store?.stop() };
}
