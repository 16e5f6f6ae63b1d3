import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The built-in module that runs LCDproc's C modules. It is not a name for `Driver=`. */
const C_MODULE_RUNNER = 'c-module';

/** The drivers that come with the package: one file each in a folder of the build. */
export class BuiltinDrivers {
  constructor(private readonly folder: string = fileURLToPath(new URL('../drivers/', import.meta.url))) {}

  names(): string[] {
    return readdirSync(this.folder)
      .filter((file) => file.endsWith('.js'))
      .map((file) => file.slice(0, -'.js'.length))
      .filter((name) => name !== C_MODULE_RUNNER)
      .sort((a, b) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1));
  }

  /** The file of the driver called `name`. Real files say `HD44780` too, so case is ignored. */
  fileOf(name: string): string | undefined {
    const known = this.names().find((builtin) => builtin.toLowerCase() === name.toLowerCase());
    return known === undefined ? undefined : join(this.folder, `${known}.js`);
  }

  cModuleRunner(): string {
    return join(this.folder, `${C_MODULE_RUNNER}.js`);
  }
}
