import { bindAddresses, unknownBindMessage } from '../../shared/addresses.ts';
import type { Problem } from '../../shared/config/problem.ts';
import { resolveSection } from '../../shared/config/resolve.ts';
import { type SectionSchema, findKey } from '../../shared/config/schema.ts';
import { type Settings, sameValues, sectionOf } from '../../shared/config/settings.ts';
import { ConfigError } from '../../shared/errors.ts';
import { userExists } from '../../shared/users.ts';
import type { LoadedConfig } from '../config/loaded-config.ts';
import { CORE_SCHEMAS } from '../config/schemas.ts';
import { BuiltinDrivers } from '../supervision/builtin-drivers.ts';
import type { DriverSupervisor } from '../supervision/driver-supervisor.ts';
import { type DriverSearch, type FoundDriver, findDriver } from '../supervision/find-driver.ts';
import { refuseUnusable } from './unusable-section.ts';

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

function listsDriver({ config }: LoadedConfig, name: string): boolean {
  return config.server.Driver.some((listed) => listed.toLowerCase() === name.toLowerCase());
}

function isFixedAtStart(schema: SectionSchema, key: string): boolean {
  const spec = findKey(schema, key)?.spec;
  return spec?.needsRestart === true || spec?.type === 'size';
}

/** Checks a driver that only a restart will load, so that the owner hears of a mistake while LCDd still runs. */
async function checkForRestart(name: string, search: DriverSearch): Promise<readonly Problem[]> {
  const found = await findDriver(name, search);
  await refuseUnusable(found, search.settings);
  return found.problems;
}

/** The same for the keys in `needRestart`. */
async function checkCoreForRestart({ config }: LoadedConfig, needRestart: readonly string[]): Promise<void> {
  const changes = (path: string): boolean => needRestart.some((key) => key.toLowerCase() === path);
  const { User } = config.server;
  if (changes('server.user') && !userExists(User))
    throw new ConfigError(`there is no user ${User}; correct User in [server]`);
  for (const section of ['server', 'displayd'] as const) {
    const { Bind } = config[section];
    if (changes(`${section}.bind`) && (await bindAddresses(Bind)).length === 0) {
      throw new ConfigError(`${unknownBindMessage(Bind)} in [${section}]`);
    }
  }
}

/**
 * Checks the whole new config and touches nothing. `started` is what the server was started with.
 * Throws a ConfigError if the new config is unusable.
 */
export async function planReload(
  started: LoadedConfig,
  next: LoadedConfig,
  devices: readonly DriverSupervisor[],
): Promise<ReloadPlan> {
  const { settings } = next;
  const search = { settings, builtins: new BuiltinDrivers() };
  const problems = [...next.problems];
  const reopen = new Map<DriverSupervisor, FoundDriver>();
  const needRestart = Object.entries(CORE_SCHEMAS).flatMap(([section, schema]) =>
    changedKeys(section, started.settings, settings)
      .filter((key) => isFixedAtStart(schema, key))
      .map((key) => `${section}.${key}`),
  );
  await checkCoreForRestart(next, needRestart);
  for (const name of next.config.server.Driver)
    if (!listsDriver(started, name)) problems.push(...(await checkForRestart(name, search)));

  // A driver that is no longer listed keeps its old config: its section may be gone, and with it a Token.
  for (const device of devices.filter(({ found }) => listsDriver(next, found.name))) {
    const { name, schema, module, origin } = device.found;
    const found = { ...device.found, ...resolveSection(settings, name, schema) };
    const changed = changedKeys(name, device.settings, settings);
    const changesModule =
      differs(name, 'File', device.settings, settings) || module.unsupported?.(found.config) !== undefined;
    if (changed.length > 0 && !changesModule) await refuseUnusable(found, settings);
    problems.push(...(changesModule ? await checkForRestart(name, search) : found.problems));
    // A C module's host process keeps root's privileges, so it takes no new settings.
    if (origin === 'C module' || changesModule || changed.some((key) => isFixedAtStart(schema, key))) {
      needRestart.push(...changed.map((key) => `${name}.${key}`));
    } else if (changed.length > 0) {
      reopen.set(device, found);
    }
    // That process also repeats the last frame, at the FrameInterval that it was started with.
    if (origin === 'C module' && differs('server', 'FrameInterval', device.settings, settings))
      needRestart.push(`server.FrameInterval to ${name}`);
  }
  return { reopen, needRestart, problems };
}

/**
 * Some mistakes show only when the device is opened, such as a wrong path. If a driver fails with its
 * new config, this takes every driver back to the old one and throws a ConfigError.
 */
export async function reopenDrivers({ reopen }: ReloadPlan, settings: Settings): Promise<void> {
  const undo: (() => Promise<void>)[] = [];
  for (const [device, found] of reopen) {
    const wasRunning = device.isRunning;
    undo.unshift(await device.reconfigure(found, settings));
    // A device that was missing before may well be missing still.
    const failure = wasRunning ? device.failure : device.fatalError;
    if (failure === undefined) continue;
    for (const goBack of undo) await goBack();
    throw new ConfigError(`${found.name}: ${failure}`);
  }
}
