import { closeSync } from 'node:fs';
import { type HostProgram, openHostProgram } from './host-program.ts';
import { Keeper } from './keeper.ts';
import type { ModuleHost } from './schema.ts';
import { setupOf } from './setup.ts';
import { Worker } from './worker.ts';

/** Lives from one `init` to the next, and with it the keeper that was started as root. */
export class HostLauncher {
  private program: Promise<HostProgram> | undefined;
  private keeper: Keeper | undefined;
  private released = false;

  async launch(host: ModuleHost): Promise<Worker> {
    this.program ??= openHostProgram(host.report).catch((error: unknown) => {
      this.program = undefined;
      throw error;
    });
    const program = await this.program;
    if (this.released) throw new Error('the driver was unloaded');
    if (!this.keeper?.alive) this.keeper = new Keeper(program, setupOf(host));
    return Worker.start(this.keeper, host);
  }

  async release(): Promise<void> {
    this.released = true;
    await this.keeper?.release();
    await this.program?.then(
      ({ descriptor }) => closeSync(descriptor),
      () => undefined,
    );
  }
}
