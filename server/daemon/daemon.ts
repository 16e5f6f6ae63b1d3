import { type Clock, sleep } from '../../shared/clock.ts';
import type { Report } from '../../shared/log/logger.ts';
import { Mutex } from '../../shared/mutex.ts';
import { type LoadedConfig, logProblems } from '../config/loaded-config.ts';
import { Core } from '../core.ts';
import type { ChosenDrivers } from '../supervision/choose-drivers.ts';
import { DriverSet } from '../supervision/driver-set.ts';
import { Connections } from '../net/connections.ts';
import { PortListener } from '../net/listener.ts';
import type { Service } from '../net/service.ts';
import { lcdprocService } from '../protocol/service.ts';
import type { Calendar } from '../render/quiet-hours.ts';
import { Trace } from '../trace.ts';
import { deviceGroups } from './device-groups.ts';
import { accountToBecome, become } from './privileges.ts';
import { planReload, reopenDrivers } from './reload.ts';

const GOODBYE_MS = 2000;

export interface DaemonEnvironment {
  readonly clock: Clock;
  readonly calendar: Calendar;
  readonly report: Report;
  /** Ends the program, as SIGTERM does. */
  quit(): void;
}

/** The server with its ports and devices, from start to stop. */
export class ServerDaemon {
  readonly driverSet: DriverSet;
  private readonly trace: Trace;
  private connections: Connections | undefined;
  private readonly listeners = new Map<PortListener, (core: Core) => Service>();
  private readonly reloads = new Mutex();
  private core: Core | undefined;
  private displaydReloaded: (() => void) | undefined;

  constructor(
    private readonly started: LoadedConfig,
    private readonly environment: DaemonEnvironment,
  ) {
    this.trace = new Trace(environment.report);
    this.trace.setReportLevel(started.config.server.ReportLevel);
    this.driverSet = new DriverSet(environment.clock, environment.report, this.trace);
  }

  /** Opens the ports and the devices, gives up root, and serves. */
  async start(drivers: ChosenDrivers): Promise<void> {
    const { driverSet } = this;
    const { config, settings } = this.started;
    const account = accountToBecome(config.server.User);
    await this.listen('server', lcdprocService);
    if (config.displayd.Enable) await this.listenForDisplayd();
    await driverSet.open(drivers, settings, account?.name ?? config.server.User);
    if (account) become(account, deviceGroups(driverSet));

    const { clock, calendar, report } = this.environment;
    const core = (this.core = new Core(config, driverSet, { clock, calendar, trace: this.trace }));
    const connections = (this.connections = new Connections(clock, report, core));
    driverSet.listen({
      key: (name) => core.press(name),
      started() {
        core.refreshOptions();
        core.renderer.redraw();
      },
    });
    for (const [listener, createService] of this.listeners) {
      const service = createService(core);
      listener.serve((socket) => connections.accept(socket, service));
    }
  }

  /** Rejects with a ConfigError, and changes nothing, if the new config is unusable. */
  reload(next: LoadedConfig): Promise<void> {
    return this.reloads.run(async () => {
      const { report } = this.environment;
      const plan = await planReload(this.started, next, this.driverSet.devices);
      await reopenDrivers(plan, next.settings);
      logProblems(plan.problems, report);
      if (plan.needRestart.length > 0)
        report('warning', `restart LCDd to apply ${plan.needRestart.join(', ')}`);
      this.trace.setReportLevel(next.config.server.ReportLevel);
      this.core?.configure(next.config);
      this.displaydReloaded?.();
    });
  }

  async stop(): Promise<void> {
    for (const listener of this.listeners.keys()) listener.close();
    this.core?.stop();
    this.connections?.destroyAll();
    await Promise.race([this.driverSet.close(), sleep(this.environment.clock, GOODBYE_MS)]);
  }

  private async listen(
    section: 'server' | 'displayd',
    createService: (core: Core) => Service,
  ): Promise<void> {
    const listener = new PortListener(this.environment.report);
    this.listeners.set(listener, createService);
    await listener.open(section, this.started.config[section]);
  }

  private async listenForDisplayd(): Promise<void> {
    const { DisplaydService } = await import('../displayd/service.ts');
    await this.listen('displayd', (core) => {
      const service = new DisplaydService(core, () => this.environment.quit());
      this.displaydReloaded = () => service.reconfigure();
      return service;
    });
  }
}
