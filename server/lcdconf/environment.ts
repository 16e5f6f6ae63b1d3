// What the subcommands and the wizard are given to work with.
import type { DriverSources } from './reading/config-files.ts';

export interface Environment {
  readonly sources: DriverSources;
  /** Write text and a line end to standard output and to standard error. */
  readonly print: (text: string) => void;
  readonly warn: (text: string) => void;
  /** The width of standard output, if that is a terminal. */
  readonly columns?: number | undefined;
}

export interface Options {
  readonly config?: string | undefined;
  readonly dryRun?: boolean | undefined;
  readonly backup?: boolean | undefined;
}
