import { rmSync, writeFileSync } from 'node:fs';
import { type Problem, formatProblem } from '../../shared/config/problem.ts';
import { launchInBackground, takeLauncher } from '../../shared/daemon/background.ts';
import { outliveTerminal } from '../../shared/daemon/closed-terminal.ts';
import { ConfigError, errorMessage, fileProblem } from '../../shared/errors.ts';
import { Log } from '../../shared/log/log.ts';
import type { Report } from '../../shared/log/logger.ts';
import { Client } from '../library/index.ts';
import type { DaemonConfig } from './settings.ts';

export interface ClientDaemon {
  readonly program: string;
  readonly host: string;
  /** The title of its menu, unless `DisplayName` gives one. */
  readonly name: string;
  readonly config: DaemonConfig;
  readonly warnings: readonly Problem[];
  /**
   * Sets the work going. The client is not connected yet, and may not be for a long time.
   * Standard error is not open in the background if it was a pipe.
   */
  start(client: Client, report: Report, stderrIsOpen: boolean): void;
  /**
   * Reads the config again and applies it, on SIGHUP. If the config is unusable, it must throw and change nothing.
   * Without it, SIGHUP ends the program.
   */
  reload?(): Pick<ClientDaemon, 'config' | 'warnings'>;
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

function writePidFile({ program, config }: ClientDaemon, report: Report): void {
  const file = config.PidFile ?? `/var/run/${program}.pid`;
  try {
    writeFileSync(file, `${process.pid}\n`);
  } catch (error) {
    const message = `cannot write the pid file ${file}: ${fileProblem(error)}`;
    if (config.PidFile !== undefined) throw new ConfigError(`${message}; change PidFile, or use -f`);
    // Only root can write the default one, and nobody asked for it.
    report('info', message);
    return;
  }
  process.on('exit', () => {
    try {
      rmSync(file);
    } catch {
      // An init script was quicker.
    }
  });
}

function reportConnection(client: Client, report: Report): void {
  let wasAway = false;
  client.on('disconnect', ({ message }) => {
    wasAway = true;
    report('warning', `no connection to LCDd at ${message}; waiting for it`);
  });
  // At the level of the loss, so that a log never ends on a fault that is over.
  client.on('connect', ({ width, height }) => {
    report(wasAway ? 'warning' : 'info', `connected to LCDd, whose display is ${width}x${height}`);
  });
  let lastReason = '';
  client.on('refused', ({ message, reason }) => {
    report(reason === lastReason ? 'debug' : 'warning', `LCDd did not take ${message}`);
    lastReason = reason;
  });
}

/**
 * Runs a client until a signal ends it, in the background unless `Foreground` is set. The command
 * returns without waiting for the server. Read all settings first: the background copy reads them again.
 */
export async function runDaemon(daemon: ClientDaemon): Promise<void> {
  const { program, config } = daemon;
  const launcher = takeLauncher();
  outliveTerminal();
  if (!config.Foreground && !launcher) {
    process.exitCode = await launchInBackground();
    return;
  }
  process.title = program;
  const log = new Log(program);
  log.configure({ level: config.ReportLevel, syslog: config.ReportToSyslog });
  for (const warning of daemon.warnings) log.report('warning', formatProblem(warning));
  // The server removes our screens and menus when the socket closes, so there is nothing to wait for.
  for (const signal of STOP_SIGNALS) process.on(signal, () => process.exit(0));
  process.on('SIGHUP', () => {
    if (!daemon.reload) process.exit(0);
    try {
      const { config: next, warnings } = daemon.reload();
      log.configure({
        level: next.ReportLevel,
        syslog: next.ReportToSyslog || launcher?.takesStderr === true,
      });
      for (const warning of warnings) log.report('warning', formatProblem(warning));
      log.report('notice', 'reloaded the config');
    } catch (error) {
      log.report('error', `${errorMessage(error)}; keeping the old config`);
    }
  });
  if (launcher) writePidFile(daemon, log.report);

  const client = new Client({
    host: daemon.host,
    port: config.Port,
    name: config.DisplayName ?? daemon.name,
  });
  reportConnection(client, log.report);
  daemon.start(client, log.report, !launcher?.takesStderr);

  if (launcher?.takesStderr) log.configure({ level: config.ReportLevel, syslog: true });
  launcher?.release();
}
