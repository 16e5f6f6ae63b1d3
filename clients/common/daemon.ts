import { type Problem, formatProblem } from '../../shared/config/problem.ts';
import { DaemonProcess } from '../../shared/daemon/daemon-process.ts';
import { AlreadyRunning, claimPidFile } from '../../shared/daemon/pid-file.ts';
import { describeCrash } from '../../shared/daemon/stack-trace.ts';
import { ConfigError, errorMessage, fileProblem } from '../../shared/errors.ts';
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
  /** Commands that the server may refuse without a warning in the log. */
  readonly mayBeRefused?: RegExp;
  /**
   * Sets the work going. The client is not connected yet, and may not be for a long time.
   * Standard error is not open in the background if it was a pipe.
   */
  start(client: Client, report: Report, stderrIsOpen: boolean): void;
  /**
   * Reads the config again and applies it, on SIGHUP. If the config is unusable, it must throw and change nothing.
   * Without it, SIGHUP ends the program.
   */
  reload?(): Promise<Pick<ClientDaemon, 'config' | 'warnings'>>;
}

async function writePidFile({ program, config }: ClientDaemon, report: Report): Promise<void> {
  const file = config.PidFile ?? `/var/run/${program}.pid`;
  try {
    await claimPidFile(file, program);
  } catch (error) {
    const isTaken = error instanceof AlreadyRunning;
    const message = `cannot write the pid file ${file}: ${fileProblem(error)}`;
    if (config.PidFile !== undefined)
      throw new ConfigError(
        `${message}; ${isTaken ? 'stop it, or change PidFile' : 'change PidFile, or use -f'}`,
      );
    // Nobody asked for the default file, so we run without it. Only root can write it at all.
    if (isTaken) report('warning', `${message}; set PidFile to give this copy a file of its own`);
    else report('info', message);
  }
}

function reportConnection(client: Client, { mayBeRefused }: ClientDaemon, report: Report): void {
  let wasAway = false;
  client.on('disconnect', ({ message }) => {
    wasAway = true;
    report('warning', `no connection to LCDd at ${message}; waiting for it`);
  });
  // A reconnection is a warning like the loss, so that the log shows that the fault is over.
  client.on('connect', ({ width, height }) => {
    report(wasAway ? 'warning' : 'info', `connected to LCDd, whose display is ${width}x${height}`);
  });
  let lastReason = '';
  client.on('refused', ({ message, reason }) => {
    const isMinor = reason === lastReason || mayBeRefused?.test(message);
    report(isMinor ? 'debug' : 'warning', `LCDd did not take ${message}`);
    lastReason = reason;
  });
}

function handleSignals(daemon: ClientDaemon, daemonProcess: DaemonProcess): void {
  // The server removes our screens and menus when the socket closes, so there is nothing to clean up.
  const stop = (): void => void daemonProcess.exit();
  const applyNewConfig = async (): Promise<void> => {
    const next = (await daemon.reload?.()) ?? daemon;
    daemonProcess.configureLog(next.config);
    for (const warning of next.warnings) daemonProcess.report('warning', formatProblem(warning));
  };
  const reload = (): void => void daemonProcess.reload(applyNewConfig);
  daemonProcess.handleSignals({ stop, reload: daemon.reload ? reload : stop });
}

/**
 * Runs a client until a signal ends it, in the background unless `Foreground` is set. The command
 * returns without waiting for the server. Read all settings first: the background copy reads them again.
 */
export async function runDaemon(daemon: ClientDaemon): Promise<void> {
  const { program, config } = daemon;
  const daemonProcess = new DaemonProcess(program);
  const { report } = daemonProcess;
  process.on(
    'uncaughtException',
    (error) => void daemonProcess.exit(`internal error: ${describeCrash(error)}`),
  );
  try {
    await daemonProcess.begin(config);
    for (const warning of daemon.warnings) report('warning', formatProblem(warning));
    if (daemonProcess.inBackground) await writePidFile(daemon, report);
    handleSignals(daemon, daemonProcess);

    const client = new Client({
      host: daemon.host,
      port: config.Port,
      name: config.DisplayName ?? daemon.name,
    });
    reportConnection(client, daemon, report);
    daemon.start(client, report, daemonProcess.keepsStderr);
    await daemonProcess.ready();
  } catch (error) {
    await daemonProcess.exit(errorMessage(error));
  }
}
