import type { Problem } from '../../shared/config/problem.ts';
import { resolveSection } from '../../shared/config/resolve.ts';
import { type SectionSchema, findKey } from '../../shared/config/schema.ts';
import { type Settings, sameValues, sectionOf } from '../../shared/config/settings.ts';
import { type LoadedConfig, refuseFatal } from '../config/loaded-config.ts';
import { CORE_SCHEMAS } from '../config/schemas.ts';
import type { DriverSupervisor } from '../supervision/driver-supervisor.ts';
import type { FoundDriver } from '../supervision/find-driver.ts';

/** What a new config means for a running server. */
export interface ReloadPlan {
  readonly reopen: ReadonlyMap<DriverSupervisor, FoundDriver>;
  /** As `section.Key`. */
  readonly needRestart: readonly string[];
  readonly problems: readonly Problem[];
}

function differs(section: string, key: string, before: Settings, after: Settings): boolean {
  return !sameValues(before, after, section, key);
}

/** The keys of a section whose values differ, as the file spells them. */
function changedKeys(section: string, before: Settings, after: Settings): string[] {
  const spellings = [before, after].flatMap((settings) =>
    [...sectionOf(settings, section)].map(([key, [entry]]) => [key, entry?.key ?? key] as const),
  );
  return [...new Map(spellings).values()].filter((key) => differs(section, key, before, after));
}

function isFixedAtStart(schema: SectionSchema, key: string): boolean {
  const spec = findKey(schema, key)?.spec;
  return spec?.needsRestart === true || spec?.type === 'size';
}

/** `started` is what the server was started with. Throws a ConfigError if the new config is unusable. */
export function planReload(
  started: Settings,
  next: LoadedConfig,
  devices: readonly DriverSupervisor[],
): ReloadPlan {
  const { settings } = next;
  const problems = [...next.problems];
  const reopen = new Map<DriverSupervisor, FoundDriver>();
  const needRestart = Object.entries(CORE_SCHEMAS).flatMap(([section, schema]) =>
    changedKeys(section, started, settings)
      .filter((key) => isFixedAtStart(schema, key))
      .map((key) => `${section}.${key}`),
  );
  for (const device of devices) {
    const { name, schema, module, origin } = device.found;
    const resolved = resolveSection(settings, name, schema);
    refuseFatal(resolved.problems);
    problems.push(...resolved.problems);
    const changed = changedKeys(name, device.settings, settings);
    // A C module's config stays with the process that kept root's privileges for it.
    const stuck = origin === 'C module' || module.unsupported?.(resolved.config) !== undefined;
    if (stuck || changed.some((key) => isFixedAtStart(schema, key))) {
      needRestart.push(...changed.map((key) => `${name}.${key}`));
    } else if (changed.length > 0) {
      reopen.set(device, { ...device.found, ...resolved });
    }
    // That process also repeats the last frame at the pace that it was started with.
    if (origin === 'C module' && differs('server', 'FrameInterval', device.settings, settings))
      needRestart.push(`server.FrameInterval to ${name}`);
  }
  return { reopen, needRestart, problems };
}
