import { errorMessage } from '../errors.ts';
import { Log } from '../log/log.ts';
import type { Report } from '../log/logger.ts';
import { launchInBackground, takeWaitingParent } from './background.ts';
import { exit, waitBriefly } from './exit.ts';
import { keepHeapSmall } from './small-heap.ts';

/** The keys that every daemon's config has. */
export interface LogConfig {
  readonly ReportLevel: number;
  readonly ReportToSyslog: boolean;
}

export interface SignalHandlers {
  /** For SIGINT and SIGTERM. */
  readonly stop: () => void;
  /** For SIGHUP. */
  readonly reload: () => void;
}

/** What LCDd and the client daemons share: going to the background, the log, the signals and the exit. */
export class DaemonProcess {
  readonly report: Report;
  private readonly log: Log;
  private readonly parent = takeWaitingParent();
  private logConfig: LogConfig | undefined;
  private isReady = false;

  constructor(private readonly program: string) {
    this.log = new Log(program);
    this.report = this.log.report;
    // Node would print its own warnings straight to standard error, which can block.
    process
      .removeAllListeners('warning')
      .on('warning', ({ name, message }) => this.report('warning', `${name}: ${message}`));
  }

  get inBackground(): boolean {
    return this.parent !== undefined;
  }

  /** A daemon in the background closes standard error once it is ready, if that is a pipe. */
  get keepsStderr(): boolean {
    return this.parent?.takesStderr !== true;
  }

  /**
   * Makes this process the daemon. To go to the background, it starts the program again and exits when that
   * copy is ready, so it returns only in the copy. Read the config first, to fail before that.
   */
  async begin(config: LogConfig & { readonly Foreground: boolean }): Promise<void> {
    if (!config.Foreground && !this.parent) process.exit(await launchInBackground());
    process.title = this.program;
    this.configureLog(config);
  }

  handleSignals({ stop, reload }: SignalHandlers): void {
    process.on('SIGINT', stop).on('SIGTERM', stop).on('SIGHUP', reload);
  }

  /** Ends the start, and lets the command that waits for it return. Give up root first. */
  async ready(): Promise<void> {
    for (const flag of keepHeapSmall())
      this.report('info', `this Node ignores ${flag}, so more memory may be used`);
    // The parent stops reading our standard error when it is released.
    if (!this.keepsStderr) await waitBriefly(() => this.log.hasBacklog);
    this.isReady = true;
    if (this.logConfig) this.configureLog(this.logConfig);
    this.parent?.release();
  }

  /** Runs `apply` and logs the result. `apply` reads the config again and uses it, or throws and changes nothing. */
  async reload(apply: () => void | Promise<void>): Promise<void> {
    try {
      await apply();
      this.report('notice', 'reloaded the config');
    } catch (error) {
      this.report('error', `${errorMessage(error)}; keeping the old config`);
    }
  }

  configureLog(config: LogConfig): void {
    this.logConfig = config;
    const stderrIsGone = this.isReady && !this.keepsStderr;
    this.log.configure({ level: config.ReportLevel, syslog: config.ReportToSyslog || stderrIsGone });
  }

  /** Ends the process: with status 0, or with `failure` in the log and status 1. */
  async exit(failure?: string): Promise<never> {
    if (failure !== undefined) this.report('critical', failure);
    await waitBriefly(() => this.log.hasBacklog);
    return exit(failure === undefined ? 0 : 1, this.report);
  }
}
