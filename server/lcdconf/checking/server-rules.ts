// What `check` knows about the server's own sections beyond the type of each key.
import { userExists } from '../../../shared/users.ts';
import { resolveSection } from '../../../shared/config/resolve.ts';
import { nearestName } from '../../../shared/nearest.ts';
import { CORE_SCHEMAS, menuSchema, serverSchema } from '../../config/schemas.ts';
import type { ConfigFiles } from '../reading/config-files.ts';
import { type Finding, findingAt } from './finding.ts';
import { driverNames, sameName } from '../reading/sections.ts';

/** Asks the system, since users need not be in /etc/passwd. Where it cannot be asked, all exist. */
function unknownUser(configuration: ConfigFiles): Finding[] {
  const [entry] = configuration.entries('server', 'User');
  const { User } = resolveSection(configuration.settings, 'server', serverSchema).config;
  if (entry?.value !== User || userExists(User)) return [];
  return [findingAt(entry, 'unknown-user', `there is no user ${User} on this machine`)];
}

/** The keys that the menu needs and does not have. */
export function missingMenuKeys({ settings }: ConfigFiles): string[] {
  const { MenuKey, EnterKey, UpKey, DownKey } = resolveSection(settings, 'menu', menuSchema).config;
  const needed = { MenuKey, EnterKey, 'UpKey or DownKey': UpKey || DownKey };
  return Object.entries(needed).flatMap(([name, value]) => (value ? [] : name));
}

/** A file without [menu] wants no menu, which is right for a display without keys. */
function tooFewMenuKeys(configuration: ConfigFiles): Finding[] {
  const header = configuration.headers().find(({ name }) => sameName(name, 'menu'));
  const missing = missingMenuKeys(configuration);
  if (!header || missing.length === 0) return [];
  return [findingAt(header, 'doubtful', `too few keys to work the menu; set ${missing.join(', ')}`)];
}

function repeatedDrivers(configuration: ConfigFiles): Finding[] {
  const entries = configuration.entries('server', 'Driver');
  return entries
    .filter((entry) => entries.find(({ value }) => sameName(value, entry.value)) !== entry)
    .map((entry) => findingAt(entry, 'repeated-key', `the driver ${entry.value} is named more than once`));
}

/** Unused sections are normal. One that resembles a section that is looked for in vain is not. */
function misspeltSections(configuration: ConfigFiles): Finding[] {
  const headers = configuration.headers();
  const used = [...Object.keys(CORE_SCHEMAS), ...driverNames(configuration)];
  const absent = used.filter((wanted) => !headers.some(({ name }) => sameName(name, wanted)));
  const known = [...used, ...configuration.sources.builtins.names()];
  return headers.flatMap((header) => {
    const alike = absent.filter((name) => Math.abs(name.length - header.name.length) <= 1);
    const meant = nearestName(header.name, alike);
    if (meant === undefined || known.some((name) => sameName(name, header.name))) return [];
    return findingAt(header, 'doubtful', `nothing reads [${header.name}]; did you mean [${meant}]?`);
  });
}

export const SERVER_RULES: readonly ((configuration: ConfigFiles) => Finding[])[] = [
  unknownUser,
  tooFewMenuKeys,
  repeatedDrivers,
  misspeltSections,
];
