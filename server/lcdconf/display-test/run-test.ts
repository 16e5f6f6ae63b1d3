// `lcdconf test`: ties the test to the terminal and the signals.
import { readFileSync } from 'node:fs';
import { systemClock } from '../../../shared/clock.ts';
import { ConfigError } from '../../../shared/errors.ts';
import { configurationOf, refuseFatal } from '../../config/loaded-config.ts';
import { chooseDrivers } from '../../supervision/choose-drivers.ts';
import type { Environment } from '../environment.ts';
import type { ConfigFiles } from '../reading/config-files.ts';
import { DisplayTest } from './display-test.ts';
import { TerminalViewer } from './terminal-viewer.ts';

const USUAL_SECONDS = 3;
const MOST_SECONDS = 3600;
/** What a shell reports for a program that Ctrl-C ended. */
const INTERRUPTED = 130;
const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

export interface TestOptions {
  readonly seconds?: number | undefined;
  readonly trace?: boolean | undefined;
}

/** Reads the kernel's tables, so that no connection is made. */
function isListenedOn(port: number): boolean {
  const listener = new RegExp(`:${port.toString(16).padStart(4, '0')} 0+:0000 0A `, 'i');
  return ['/proc/net/tcp', '/proc/net/tcp6'].some((table) => {
    try {
      return listener.test(readFileSync(table, 'latin1'));
    } catch {
      return false;
    }
  });
}

/** Gives the exit status. */
export async function runDisplayTest(
  files: ConfigFiles,
  environment: Environment,
  { seconds, trace }: TestOptions = {},
): Promise<number> {
  if (seconds !== undefined && !(seconds >= 0 && seconds <= MOST_SECONDS))
    throw new ConfigError(`--seconds must be a number from 0 to ${MOST_SECONDS}`);
  const loaded = configurationOf(files.requireSyntax().settings);
  const { Driver, Port } = loaded.config.server;
  const chosen = await chooseDrivers(Driver, files.search);
  refuseFatal(chosen.drivers.flatMap((driver) => driver.problems));

  const hasTerminal = environment.columns !== undefined;
  const isTerminalTaken = hasTerminal && chosen.drivers.some(({ module }) => module.stay_in_foreground);
  const canAsk = hasTerminal && process.stdin.isTTY && !isTerminalTaken;
  const interruption = new AbortController();
  const viewer = new TerminalViewer(environment, {
    seconds: seconds ?? (canAsk ? undefined : USUAL_SECONDS),
    isTerminalTaken,
    signal: interruption.signal,
  });
  const test = new DisplayTest(loaded, viewer, systemClock, { trace });
  const interrupt = (): void => interruption.abort();
  const blame = (error: unknown): void => {
    if (!test.driverSet.blame(error)) throw error;
  };
  // A second Ctrl-C ends the program even if a device is stuck.
  for (const signal of SIGNALS) process.once(signal, interrupt);
  process.on('uncaughtException', blame);

  viewer.say(`Testing ${Driver.join(', ')}, as set in ${files.file}. Ctrl-C ends the test.`);
  if (isListenedOn(Port)) {
    viewer.say(
      `warning: port ${Port} is in use, so LCDd may be running. Stop it first, or both programs will write to the display.`,
    );
  }
  try {
    const passed = await test.run(chosen);
    return interruption.signal.aborted ? INTERRUPTED : Number(!passed);
  } finally {
    viewer.close();
    for (const signal of SIGNALS) process.off(signal, interrupt);
    process.off('uncaughtException', blame);
  }
}
