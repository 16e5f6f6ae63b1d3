import { API_VERSION, type DriverHost, type OutputDriver } from '../../shared/driver-api.ts';
import { init as initText } from '../text.ts';
import { ProcessTerminal } from './process-terminal.ts';
import type { CursesConfig } from './schema.ts';
import { openTerminalDisplay } from './terminal-display.ts';

export const api_version = API_VERSION;
export const stay_in_foreground = true;
export const supports_multiple = false;
export { timeout_ms } from '../text.ts';
export { schema } from './schema.ts';

export function init(host: DriverHost<CursesConfig>): OutputDriver {
  if (process.stdout.isTTY && process.env.TERM !== 'dumb') {
    return openTerminalDisplay(host, (listener) => new ProcessTerminal(listener, host.report));
  }
  host.report(
    'notice',
    'standard output is not a terminal that can be drawn on, so frames are printed as text',
  );
  return initText(host);
}
