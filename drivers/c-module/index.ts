// Runs one of LCDproc's C modules, `host.filename`, in a child process.
import type { Size } from '../../shared/config/schema.ts';
import { valuesOf } from '../../shared/config/settings.ts';
import { parseSize } from '../../shared/config/values.ts';
import { API_VERSION, type Driver } from '../../shared/driver-api.ts';
import { errorMessage } from '../../shared/errors.ts';
import { HostLauncher } from './launcher.ts';
import { moduleDriver } from './module-driver.ts';
import { textEncoder } from './module-text.ts';
import type { ModuleConfig, ModuleHost } from './schema.ts';

// For packaging/build-module-host.mjs.
export { compileHost } from './compile-host.ts';
export { keepHostProgram } from './host-program.ts';
export { schema } from './schema.ts';

export const api_version = API_VERSION;
export const stay_in_foreground = false;
// Each instance has a process of its own, whatever the module says.
export const supports_multiple = true;
// The host has shorter limits, and knows where the module blocked. This one leaves time to build it.
export const timeout_ms = 30_000;

// The modules of graphic displays take `Size` in pixels. No character display has this many rows.
const FEWEST_PIXEL_ROWS = 16;
const GRAPHIC_CELL: Size = { width: 6, height: 8 };

export function expected_size(config: ModuleConfig): Size | undefined {
  const size = parseSize(config.Size ?? '', { width: 1536, height: 2048 });
  if (!size) return undefined;
  if (size.height < FEWEST_PIXEL_ROWS) return parseSize(config.Size ?? '');
  return {
    width: Math.max(1, Math.floor(size.width / GRAPHIC_CELL.width)),
    height: Math.floor(size.height / GRAPHIC_CELL.height),
  };
}

export async function init(host: ModuleHost): Promise<Driver> {
  // In case the keeper is killed: the next one is not root.
  const [device] = valuesOf(host.settings, host.name, 'Device', 'path');
  if (device) host.keep_access(device);
  const launcher = host.retain(
    'launcher',
    () => new HostLauncher(),
    (held) => held.release(),
  );
  const worker = await launcher.launch(host);
  try {
    return moduleDriver(worker, textEncoder(host));
  } catch (error) {
    await worker.close();
    throw new Error(`${host.filename} ${errorMessage(error)}`, { cause: error });
  }
}
