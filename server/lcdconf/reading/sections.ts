// Which schema a section has. Drivers are looked up as the server does it, and none is started.
import { resolveSection } from '../../../shared/config/resolve.ts';
import type { SectionSchema } from '../../../shared/config/schema.ts';
import type { DriverModule } from '../../../shared/driver-api.ts';
import { ConfigError, errorMessage, isConfigError } from '../../../shared/errors.ts';
import { didYouMean } from '../../../shared/nearest.ts';
import { CORE_SCHEMAS, serverSchema } from '../../config/schemas.ts';
import { FILE_KEY, type FoundDriver, findDriver, importDriverFile } from '../../supervision/find-driver.ts';
import { cModuleSchema } from './c-module-schema.ts';
import type { ConfigFiles, DriverSources } from './config-files.ts';

export interface KnownSection {
  readonly name: string;
  readonly schema: SectionSchema;
  readonly driver?: FoundDriver;
  /** A built-in driver that shows nothing. */
  readonly keysOnly?: boolean;
  /** Why the server could not load the section's driver. */
  readonly failure?: string;
}

/** The schema of a section that nothing here can read. */
export const UNKNOWN_SCHEMA: SectionSchema = {
  help: 'No driver of this name is installed.',
  keys: {},
  open: true,
};

export const sameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

/** Each of our drivers that has a display can tell its size before it starts. */
export function takesKeysOnly(builtin: DriverModule): boolean {
  return builtin.expected_size === undefined && !('Size' in builtin.schema.keys);
}

export function coreSections(): KnownSection[] {
  return Object.entries(CORE_SCHEMAS).map(([name, schema]) => ({ name, schema }));
}

export async function builtinSection(
  wanted: string,
  { builtins }: DriverSources,
): Promise<KnownSection | undefined> {
  const name = builtins.names().find((builtin) => sameName(builtin, wanted));
  const file = builtins.fileOf(wanted);
  if (name === undefined || file === undefined) return undefined;
  const module = await importDriverFile(file);
  const schema = { ...module.schema, keys: { ...module.schema.keys, File: FILE_KEY } };
  return { name, schema, keysOnly: takesKeysOnly(module) };
}

export async function builtinSections(sources: DriverSources): Promise<KnownSection[]> {
  const sections: (KnownSection | undefined)[] = [];
  for (const name of sources.builtins.names()) sections.push(await builtinSection(name, sources));
  return sections.filter((section) => section !== undefined);
}

export async function shippedSections(sources: DriverSources): Promise<KnownSection[]> {
  return [...coreSections(), ...(await builtinSections(sources))];
}

export async function driverSection(name: string, configuration: ConfigFiles): Promise<KnownSection> {
  const builtin = await builtinSection(name, configuration.sources);
  const own = configuration.entries(name, 'File').length === 0 ? builtin : undefined;
  try {
    const driver = await findDriver(name, configuration.search);
    const schema = driver.origin === 'C module' ? cModuleSchema(driver.schema, own?.schema) : driver.schema;
    return { name: builtin?.name ?? name, schema, driver };
  } catch (error) {
    if (!isConfigError(error)) throw error;
    return { ...(own ?? { name, schema: UNKNOWN_SCHEMA }), failure: errorMessage(error) };
  }
}

export async function lookUpSection(name: string, configuration: ConfigFiles): Promise<KnownSection> {
  return coreSections().find((core) => sameName(core.name, name)) ?? driverSection(name, configuration);
}

/** For a section that the user named: one that is neither known nor in the file is a mistake. */
export async function requireSection(
  name: string,
  configuration: ConfigFiles,
  present = configuration.headers().map((header) => header.name),
): Promise<KnownSection> {
  const section = await lookUpSection(name, configuration);
  if (section.schema !== UNKNOWN_SCHEMA || present.some((other) => sameName(other, name))) return section;
  if (configuration.entries(name, 'File').length > 0) throw new ConfigError(section.failure);
  const known = [...Object.keys(CORE_SCHEMAS), ...configuration.sources.builtins.names(), ...present];
  throw new ConfigError(`unknown section ${name}${didYouMean(name, known) || '; see lcdconf describe'}`);
}

export function driverNames({ settings }: ConfigFiles): string[] {
  const names = resolveSection(settings, 'server', serverSchema).config.Driver;
  return names.filter((name, index) => names.findIndex((other) => sameName(other, name)) === index);
}

/** The sections that the server reads. */
export async function sectionsInUse(configuration: ConfigFiles): Promise<KnownSection[]> {
  const sections = coreSections();
  for (const name of driverNames(configuration)) sections.push(await driverSection(name, configuration));
  return sections;
}

/** Every section of the file. A name that is not in use loads no module but a built-in one. */
export async function sectionsInFile(configuration: ConfigFiles): Promise<KnownSection[]> {
  const known = [...(await sectionsInUse(configuration)), ...(await builtinSections(configuration.sources))];
  const named = (name: string): KnownSection | undefined =>
    known.find((section) => sameName(section.name, name));
  return configuration.headers().map(({ name }) => {
    const module = configuration.entries(name, 'File')[0]?.value ?? '';
    return named(name) ?? { name, schema: named(module)?.schema ?? UNKNOWN_SCHEMA };
  });
}
