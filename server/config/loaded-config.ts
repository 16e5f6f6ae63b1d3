import { loadSettings } from '../../shared/config/load.ts';
import { type Problem, formatProblem } from '../../shared/config/problem.ts';
import { resolveSection } from '../../shared/config/resolve.ts';
import { type Settings, mergeSettings } from '../../shared/config/settings.ts';
import { ConfigError } from '../../shared/errors.ts';
import type { Report } from '../../shared/log/logger.ts';
import type { Flags } from './flags.ts';
import { CORE_SCHEMAS, type CoreConfig, DEFAULT_CONFIG_FILE } from './schemas.ts';

/** The file, its drop-ins and the flags together. */
export interface LoadedConfig {
  readonly settings: Settings;
  readonly config: CoreConfig;
  readonly problems: readonly Problem[];
}

/** Throws a ConfigError for the first problem that no default can mend. */
export function refuseFatal(problems: readonly Problem[]): void {
  const fatal = problems.find((problem) => problem.fatal);
  if (fatal) throw new ConfigError(formatProblem(fatal));
}

export function logProblems(problems: readonly Problem[], report: Report): void {
  // Real files repeat keys freely, and LCDd takes the first in silence.
  for (const problem of problems)
    report(problem.kind === 'repeated-key' ? 'notice' : 'warning', formatProblem(problem));
}

export function configurationOf(settings: Settings): LoadedConfig {
  const server = resolveSection(settings, 'server', CORE_SCHEMAS.server);
  const menu = resolveSection(settings, 'menu', CORE_SCHEMAS.menu);
  const keys = resolveSection(settings, 'keys', CORE_SCHEMAS.keys);
  const displayd = resolveSection(settings, 'displayd', CORE_SCHEMAS.displayd);
  // A section that is not in use cannot stop the start.
  const displaydProblems = displayd.problems.map((problem) => ({
    ...problem,
    fatal: problem.fatal && displayd.config.Enable,
  }));
  const problems = [...server.problems, ...menu.problems, ...keys.problems, ...displaydProblems];
  refuseFatal(problems);
  return {
    settings,
    problems,
    config: { server: server.config, menu: menu.config, keys: keys.config, displayd: displayd.config },
  };
}

export function loadConfiguration({ file, overrides }: Flags): LoadedConfig {
  const fromFiles = loadSettings(file ?? DEFAULT_CONFIG_FILE, { optional: file === undefined });
  return configurationOf(mergeSettings([fromFiles, overrides]));
}
