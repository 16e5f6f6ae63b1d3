import { statSync } from 'node:fs';
import { parse, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { systemClock, withTimeout } from '../../shared/clock.ts';
import type { Problem } from '../../shared/config/problem.ts';
import { resolveSection } from '../../shared/config/resolve.ts';
import type { ConfigOf, KeySpec, SectionSchema } from '../../shared/config/schema.ts';
import { type Settings, valuesOf } from '../../shared/config/settings.ts';
import { API_VERSION, type DriverModule } from '../../shared/driver-api.ts';
import { ConfigError, errorCode, errorMessage } from '../../shared/errors.ts';
import { didYouMean } from '../../shared/nearest.ts';
import type { BuiltinDrivers } from './builtin-drivers.ts';
import { cModuleNames, findCModule, usualModuleFolders } from './c-modules.ts';

// A module may await anything as it loads.
const LOAD_SECONDS = 30;

/** Every driver's section may have this key. */
export const FILE_KEY: KeySpec = {
  type: 'string',
  kind: 'path',
  needsRestart: true,
  help: "The module to load, by name or path, if it is not named like the section. NAME.so is LCDproc's C module.",
};

export interface DriverSearch {
  readonly settings: Settings;
  readonly builtins: BuiltinDrivers;
  /** Where to look for C modules after `DriverPath`. The default is where distributions put them. */
  readonly moduleFolders?: readonly string[];
}

interface Located {
  readonly origin: 'built-in' | 'file' | 'package' | 'C module';
  readonly filename: string;
  readonly module: DriverModule;
}

/** A driver's module with its section read. Nothing is open yet. */
export interface FoundDriver extends Located {
  readonly name: string;
  /** The module's schema, with `File`. */
  readonly schema: SectionSchema;
  readonly config: ConfigOf<SectionSchema>;
  readonly problems: readonly Problem[];
}

function checkModule(exported: Record<string, unknown>, source: string): DriverModule {
  // The default comes first, because Node finds only some of a CommonJS module's exports by name.
  const byDefault = exported['default'] as Partial<DriverModule> | null | undefined;
  const module = byDefault?.api_version === undefined ? (exported as Partial<DriverModule>) : byDefault;
  if (module.api_version !== API_VERSION) {
    throw new ConfigError(
      `${source} has api_version ${module.api_version ?? 'none'}, but this server loads only "${API_VERSION}"`,
    );
  }
  if (typeof module.init !== 'function') throw new ConfigError(`${source} does not export init`);
  if (!module.schema?.keys) throw new ConfigError(`${source} does not export a schema with keys`);
  return module as DriverModule;
}

async function importModule(specifier: string, source: string): Promise<DriverModule> {
  let exported: Record<string, unknown>;
  try {
    const loading = import(specifier) as Promise<Record<string, unknown>>;
    exported = await withTimeout(
      systemClock,
      LOAD_SECONDS * 1000,
      `it is still loading after ${LOAD_SECONDS} s`,
      loading,
    );
  } catch (error) {
    throw new ConfigError(`cannot load ${source}: ${errorMessage(error).split('\n')[0] ?? ''}`, {
      cause: error,
    });
  }
  return checkModule(exported, source);
}

export function importDriverFile(file: string): Promise<DriverModule> {
  return importModule(pathToFileURL(file).href, file);
}

function firstFile(paths: readonly string[]): string | undefined {
  return paths.find((path) => {
    try {
      return statSync(path).isFile();
    } catch {
      return false;
    }
  });
}

function driverPathOf({ settings }: DriverSearch): string {
  return resolve(valuesOf(settings, 'server', 'DriverPath', 'path')[0] ?? '.');
}

/** The working folder counts only when `DriverPath` names it: root must not run what happens to lie there. */
function ownFolders(search: DriverSearch): string[] {
  return valuesOf(search.settings, 'server', 'DriverPath', 'path')[0] ? [driverPathOf(search)] : [];
}

function cFolders(search: DriverSearch): string[] {
  return [...ownFolders(search), ...(search.moduleFolders ?? usualModuleFolders())];
}

async function locateCModule(wanted: string, search: DriverSearch): Promise<Located | undefined> {
  const stem = wanted.replace(/\.so$/, '');
  const filename = wanted.includes('/')
    ? firstFile([resolve(driverPathOf(search), `${stem}.so`)])
    : findCModule(stem, cFolders(search));
  if (filename === undefined) return undefined;
  return { origin: 'C module', filename, module: await importDriverFile(search.builtins.cModuleRunner()) };
}

async function locatePackage(name: string): Promise<Located | undefined> {
  if (!/^(@[\w.-]+\/)?\w[\w.-]*$/.test(name)) return undefined;
  try {
    const module = await importModule(name, `the package ${name}`);
    return { origin: 'package', filename: fileURLToPath(import.meta.resolve(name)), module };
  } catch (error) {
    const { cause } = error as ConfigError;
    // A package that is there but lacks one of its own dependencies fails with the same code.
    const absent =
      /MODULE_NOT_FOUND$/.test(errorCode(cause) ?? '') && errorMessage(cause).includes(`'${name}'`);
    if (absent) return undefined;
    throw error;
  }
}

async function locate(wanted: string, search: DriverSearch): Promise<Located | undefined> {
  if (wanted.endsWith('.so')) return locateCModule(wanted, search);
  const builtin = search.builtins.fileOf(wanted);
  if (builtin) return { origin: 'built-in', filename: builtin, module: await importDriverFile(builtin) };

  const folders = wanted.includes('/') ? [driverPathOf(search)] : ownFolders(search);
  const endings = /\.[cm]?js$/.test(wanted) ? [''] : ['.js', '.mjs', '.cjs', '/index.js', '/index.mjs'];
  const file = firstFile(
    folders.flatMap((folder) => endings.map((ending) => resolve(folder, wanted + ending))),
  );
  if (file) return { origin: 'file', filename: file, module: await importDriverFile(file) };

  // Some of LCDproc's drivers share a name with a package that is none, such as `glk` or `debug`.
  try {
    return (await locatePackage(wanted)) ?? (await locateCModule(wanted, search));
  } catch (error) {
    const fallback = await locateCModule(wanted, search);
    if (fallback) return fallback;
    throw error;
  }
}

function configure(name: string, located: Located, settings: Settings): FoundDriver {
  const schema = { ...located.module.schema, keys: { ...located.module.schema.keys, File: FILE_KEY } };
  return { name, ...located, schema, ...resolveSection<SectionSchema>(settings, name, schema) };
}

function notFound(wanted: string, search: DriverSearch): ConfigError {
  if (wanted.includes('/')) {
    return new ConfigError(`there is no driver at ${resolve(driverPathOf(search), wanted)}`);
  }
  const cModules = cModuleNames(cFolders(search));
  const advice =
    "install Debian's lcdproc and lcdproc-extra-drivers, or set DriverPath to the module's folder";
  if (wanted.endsWith('.so')) {
    const hint =
      didYouMean(
        wanted,
        cModules.map((name) => `${name}.so`),
      ) || '.';
    return new ConfigError(`cannot find the C module ${wanted}${hint} To use it, ${advice}`);
  }
  const builtins = search.builtins.names();
  const hint = didYouMean(wanted, [...builtins, ...cModules]) || '.';
  return new ConfigError(
    `unknown driver ${wanted}${hint} Built in are ${builtins.join(', ')}; ` +
      `for one of LCDproc's C modules, ${advice}`,
  );
}

/** Finds the module for `Driver=name` and reads its section. Throws a ConfigError if there is none. */
export async function findDriver(name: string, search: DriverSearch): Promise<FoundDriver> {
  const wanted = valuesOf(search.settings, name, 'File', 'path')[0] || name;
  const located = await locate(wanted, search);
  if (!located) throw notFound(wanted, search);
  const found = configure(name, located, search.settings);
  const reason = found.module.unsupported?.(found.config);
  if (reason === undefined) return found;
  const stem = parse(wanted).name;
  const fallback = await locateCModule(stem, search);
  if (fallback) return configure(name, fallback, search.settings);
  throw new ConfigError(
    `${reason}; LCDproc's own ${stem}.so could take over, but it is not installed (on Debian it is in lcdproc-extra-drivers)`,
  );
}
