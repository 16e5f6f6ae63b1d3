#!/usr/bin/env node
// LCDd: reads the flags and the config, goes to the background, and ties the daemon to the signals.
import { systemClock } from '../shared/clock.ts';
import { configPaths, unsafeFileProblems } from '../shared/config/unsafe-files.ts';
import { DaemonProcess } from '../shared/daemon/daemon-process.ts';
import { guardProcess } from '../shared/daemon/guard-process.ts';
import { describeCrash } from '../shared/daemon/stack-trace.ts';
import { notifyReady } from '../shared/daemon/systemd.ts';
import { errorMessage } from '../shared/errors.ts';
import { rateLimited } from '../shared/log/rate-limit.ts';
import { followSystemZone } from '../shared/time-zone/system-zone.ts';
import { VERSION } from '../shared/version.ts';
import { loadConfiguration, logProblems, refuseFatal } from './config/loaded-config.ts';
import { DEFAULT_CONFIG_FILE } from './config/schemas.ts';
import { type Flags, parseFlags } from './config/flags.ts';
import { ServerDaemon } from './daemon/daemon.ts';
import { BuiltinDrivers } from './supervision/builtin-drivers.ts';
import { chooseDrivers } from './supervision/choose-drivers.ts';

const UNCAUGHT_LINES_PER_MINUTE = 10;

class Program {
  private readonly process = new DaemonProcess('LCDd');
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
    const { report } = this.process;
    const configuration = loadConfiguration(flags);
    const { server } = configuration.config;
    const { settings } = configuration;
    const chosen = await chooseDrivers(server.Driver, { settings, builtins: new BuiltinDrivers() });
    const problems = [...configuration.problems, ...chosen.drivers.flatMap((driver) => driver.problems)];
    refuseFatal(problems);
    const staysInFront = server.Foreground || chosen.drivers.some(({ module }) => module.stay_in_foreground);
    await this.process.begin({ ...server, Foreground: staysInFront });

    report('notice', `lcdproc-ts ${VERSION} is starting`);
    const outside = chosen.drivers
      .filter(({ origin }) => origin !== 'built-in')
      .map(({ filename }) => filename);
    const unsafe = unsafeFileProblems([...configPaths(flags.file ?? DEFAULT_CONFIG_FILE), ...outside]);
    logProblems([...problems, ...unsafe], report);
    for (const { name, origin, filename } of chosen.drivers) {
      if (origin === 'C module') report('notice', `${name}: using LCDproc's C module ${filename}`);
      else report('info', `${name}: using the ${origin} driver ${filename}`);
    }
    const daemon = (this.daemon = new ServerDaemon(configuration, {
      clock: systemClock,
      calendar: { now: () => Date.now(), zone: followSystemZone(process.env) },
      report,
      quit: () => void this.stop(),
    }));
    this.process.handleSignals({ stop: () => void this.stop(), reload: () => this.reload(daemon, flags) });
    await daemon.start(chosen);
    if (this.state === 'stopping') return;

    this.state = 'serving';
    await this.process.ready();
    notifyReady(report);
    if (this.reloadAsked) this.reload(daemon, flags);
  }

  private surviveUncaughtErrors(): void {
    const report = rateLimited(this.process.report, systemClock, UNCAUGHT_LINES_PER_MINUTE);
    process.on('uncaughtException', (error: unknown) => {
      if (this.daemon?.driverSet.blame(error)) return;
      report('error', `internal error: ${describeCrash(error)}`);
    });
  }

  private reload(daemon: ServerDaemon, flags: Flags): void {
    this.reloadAsked = this.state === 'starting';
    if (this.state !== 'serving') return;
    void this.process.reload(async () => {
      const next = loadConfiguration(flags);
      await daemon.reload(next);
      this.process.configureLog(next.config.server);
    });
  }

  private async stop(failure?: string): Promise<void> {
    if (this.state === 'stopping') return;
    this.state = 'stopping';
    await this.daemon?.stop();
    // The failure is logged only now, after a driver that took the terminal has given it back.
    await this.process.exit(failure);
  }
}

guardProcess();
await new Program().run();
