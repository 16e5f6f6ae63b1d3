#!/usr/bin/env node
// LCDd: reads the flags and the config, goes to the background, and ties the daemon to the signals.
import { systemClock } from '../shared/clock.ts';
import { launchInBackground, takeLauncher } from '../shared/daemon/background.ts';
import { outliveTerminal } from '../shared/daemon/closed-terminal.ts';
import { notifyReady } from '../shared/daemon/systemd.ts';
import { errorMessage } from '../shared/errors.ts';
import { Log } from '../shared/log/log.ts';
import { rateLimited } from '../shared/log/rate-limit.ts';
import { VERSION } from '../shared/version.ts';
import { loadConfiguration, logProblems, refuseFatal } from './config/loaded-config.ts';
import { type Flags, parseFlags } from './config/flags.ts';
import type { ServerConfig } from './config/schemas.ts';
import { ServerDaemon } from './daemon/daemon.ts';
import { exit } from './daemon/exit.ts';
import { keepHeapSmall } from './daemon/small-heap.ts';
import { BuiltinDrivers } from './supervision/builtin-drivers.ts';
import { chooseDrivers } from './supervision/choose-drivers.ts';

const UNCAUGHT_LINES_PER_MINUTE = 10;

class Program {
  private readonly log = new Log('LCDd');
  private readonly launcher = takeLauncher();
  private daemon: ServerDaemon | undefined;
  private state: 'starting' | 'serving' | 'stopping' = 'starting';
  private reloadAsked = false;

  async run(): Promise<void> {
    this.surviveUncaughtErrors();
    try {
      await this.start(await parseFlags(process.argv.slice(2)));
    } catch (error) {
      await this.stop(errorMessage(error));
    }
  }

  private async start(flags: Flags): Promise<void> {
    const { report } = this.log;
    const configuration = loadConfiguration(flags);
    const { server } = configuration.config;
    const { settings } = configuration;
    const chosen = await chooseDrivers(server.Driver, { settings, builtins: new BuiltinDrivers() });
    const problems = [...configuration.problems, ...chosen.drivers.flatMap((driver) => driver.problems)];
    refuseFatal(problems);
    const staysInFront = server.Foreground || chosen.drivers.some(({ module }) => module.stay_in_foreground);
    if (!staysInFront && !this.launcher) process.exit(await launchInBackground());

    process.title = 'LCDd';
    keepHeapSmall();
    outliveTerminal();
    this.configureLog(server);
    report('notice', `lcdproc-ts ${VERSION} is starting`);
    logProblems(problems, report);
    for (const { name, origin, filename } of chosen.drivers) {
      if (origin === 'C module') report('notice', `${name}: using LCDproc's C module ${filename}`);
      else report('info', `${name}: using the ${origin} driver ${filename}`);
    }
    const daemon = (this.daemon = new ServerDaemon(configuration, {
      clock: systemClock,
      report,
      quit: () => void this.stop(),
    }));
    this.handleSignals(daemon, flags);
    await daemon.start(chosen);
    if (this.state === 'stopping') return;

    this.state = 'serving';
    this.configureLog(server);
    notifyReady(report);
    this.launcher?.release();
    if (this.reloadAsked) this.reload(daemon, flags);
  }

  private configureLog({ ReportLevel, ReportToSyslog }: ServerConfig): void {
    const stderrIsGone = this.state !== 'starting' && this.launcher?.takesStderr === true;
    this.log.configure({ level: ReportLevel, syslog: ReportToSyslog || stderrIsGone });
  }

  private handleSignals(daemon: ServerDaemon, flags: Flags): void {
    process.on('SIGINT', () => void this.stop());
    process.on('SIGTERM', () => void this.stop());
    process.on('SIGHUP', () => this.reload(daemon, flags));
    // Node would open its debugger.
    process.on('SIGUSR1', () => undefined);
  }

  private surviveUncaughtErrors(): void {
    const report = rateLimited(this.log.report, systemClock, UNCAUGHT_LINES_PER_MINUTE);
    process.on('uncaughtException', (error: unknown) => {
      if (this.daemon?.driverSet.blame(error)) return;
      const story = (error instanceof Error ? error.stack : undefined) ?? errorMessage(error);
      report('error', `internal error: ${story.replace(/\n\s*/g, ' ')}`);
    });
  }

  private reload(daemon: ServerDaemon, flags: Flags): void {
    this.reloadAsked = this.state === 'starting';
    if (this.state !== 'serving') return;
    try {
      const next = loadConfiguration(flags);
      daemon.reload(next);
      this.configureLog(next.config.server);
      this.log.report('notice', 'reloaded the config');
    } catch (error) {
      this.log.report('error', `${errorMessage(error)}; keeping the old config`);
    }
  }

  private async stop(failure?: string): Promise<void> {
    if (this.state === 'stopping') return;
    this.state = 'stopping';
    await this.daemon?.stop();
    // Only now, when a driver that had taken the terminal has given it back.
    if (failure !== undefined) this.log.report('critical', failure);
    await exit(failure === undefined ? 0 : 1, this.log.report);
  }
}

await new Program().run();
