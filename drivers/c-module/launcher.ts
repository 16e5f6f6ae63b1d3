import { closeSync } from 'node:fs';
import { errorMessage } from '../../shared/errors.ts';
import { type HostProgram, openHostProgram } from './host-program.ts';
import { Keeper } from './keeper.ts';
import type { ModuleHost } from './schema.ts';
import { type Setup, setupOf } from './setup.ts';
import { Worker } from './worker.ts';

/** Lives from one `init` to the next, and with it the keeper that was started as root. */
export class Launcher {
  private program: Promise<HostProgram> | undefined;
  private keepers: Keeper[] = [];
  private released = false;

  async launch(host: ModuleHost): Promise<Worker> {
    const keeper = await this.keeperFor(setupOf(host));
    try {
      return await Worker.start(keeper, host);
    } catch (error) {
      // Root takes no settings from a server that has dropped its privileges, but it still has the old ones.
      const original = this.keepers.find((other) => other.privileged && other !== keeper);
      const worker = await (original && Worker.start(original, host).catch(() => undefined));
      if (!worker) throw error;
      host.report(
        'warning',
        `keeps its old settings until a restart; with the new ones, ${errorMessage(error)}`,
      );
      return worker;
    }
  }

  async release(): Promise<void> {
    this.released = true;
    await Promise.all(this.keepers.splice(0).map((keeper) => keeper.release()));
    await this.program?.then(
      ({ descriptor }) => closeSync(descriptor),
      () => undefined,
    );
  }

  private async keeperFor(setup: Setup): Promise<Keeper> {
    this.program ??= openHostProgram().catch((error: unknown) => {
      this.program = undefined;
      throw error;
    });
    const program = await this.program;
    if (this.released) throw new Error('the driver was unloaded');
    const living = this.keepers.filter(({ alive }) => alive);
    const keeper =
      living.find((known) => known.setup.fingerprint === setup.fingerprint) ?? new Keeper(program, setup);
    const irreplaceable = (other: Keeper): boolean => other.privileged && !keeper.privileged;
    const others = living.filter((other) => other !== keeper);
    this.keepers = [keeper, ...others.filter(irreplaceable)];
    for (const other of others) if (!irreplaceable(other)) void other.release();
    return keeper;
  }
}
