// What `check` knows about the server's own sections beyond the type of each key.
import { spawnSync } from 'node:child_process';
import { resolveSection } from '../../shared/config/resolve.ts';
import { nearestName } from '../../shared/nearest.ts';
import { CORE_SCHEMAS, displaydSchema, menuSchema, serverSchema } from '../config/schemas.ts';
import type { Configuration } from './configuration.ts';
import { type Finding, findingAt } from './finding.ts';
import { driverNames, sameName } from './sections.ts';

export const LOOPBACK = /^(127\.[\d.]+|\[?([0:]+1|::ffff:127\.[\d.]+)\]?|lo0?|(ip6-)?localhost)$/i;

function openBinds(configuration: Configuration): Finding[] {
  const { settings } = configuration;
  const displayd = resolveSection(settings, 'displayd', displaydSchema).config;
  const binds = {
    server: resolveSection(settings, 'server', serverSchema).config.Bind,
    ...(displayd.Enable && { displayd: displayd.Bind }),
  };
  return Object.entries(binds).flatMap(([section, address]) => {
    const [entry] = configuration.entries(section, 'Bind');
    if (!entry || LOOPBACK.test(address)) return [];
    const message = `Bind=${address} is open to the network, and anyone who connects can draw; 127.0.0.1 keeps it to this machine`;
    return findingAt(entry, 'doubtful', message);
  });
}

function sharedPort(configuration: Configuration): Finding[] {
  const server = resolveSection(configuration.settings, 'server', serverSchema).config;
  const displayd = resolveSection(configuration.settings, 'displayd', displaydSchema).config;
  const [entry] = [...configuration.entries('displayd', 'Port'), ...configuration.entries('server', 'Port')];
  if (!entry || !displayd.Enable || displayd.Port !== server.Port || displayd.Bind !== server.Bind) return [];
  return [findingAt(entry, 'unusable', `[server] and [displayd] cannot both listen on port ${server.Port}`)];
}

/** Asks the system, since users need not be in /etc/passwd. Where it cannot be asked, all exist. */
export function userExists(name: string): boolean {
  return /^\d+$/.test(name) || !spawnSync('id', ['-u', '--', name], { stdio: 'ignore' }).status;
}

function unknownUser(configuration: Configuration): Finding[] {
  const [entry] = configuration.entries('server', 'User');
  const { User } = resolveSection(configuration.settings, 'server', serverSchema).config;
  if (entry?.value !== User || userExists(User)) return [];
  return [findingAt(entry, 'unknown-user', `there is no user ${User} on this machine`)];
}

/** The keys that the menu needs and does not have. */
export function missingMenuKeys({ settings }: Configuration): string[] {
  const { MenuKey, EnterKey, UpKey, DownKey } = resolveSection(settings, 'menu', menuSchema).config;
  const needed = { MenuKey, EnterKey, 'UpKey or DownKey': UpKey || DownKey };
  return Object.entries(needed).flatMap(([name, value]) => (value ? [] : name));
}

/** A file without [menu] wants no menu, which is right for a display without keys. */
function tooFewMenuKeys(configuration: Configuration): Finding[] {
  const header = configuration.headers().find(({ name }) => sameName(name, 'menu'));
  const missing = missingMenuKeys(configuration);
  if (!header || missing.length === 0) return [];
  return [findingAt(header, 'doubtful', `too few keys to work the menu; set ${missing.join(', ')}`)];
}

function repeatedDrivers(configuration: Configuration): Finding[] {
  const entries = configuration.entries('server', 'Driver');
  return entries
    .filter((entry) => entries.find(({ value }) => sameName(value, entry.value)) !== entry)
    .map((entry) => findingAt(entry, 'repeated-key', `the driver ${entry.value} is named more than once`));
}

/** Unused sections are normal. One that resembles a section that is looked for in vain is not. */
function misspeltSections(configuration: Configuration): Finding[] {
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

export const SERVER_RULES: readonly ((configuration: Configuration) => Finding[])[] = [
  openBinds,
  sharedPort,
  unknownUser,
  tooFewMenuKeys,
  repeatedDrivers,
  misspeltSections,
];
