import { ConfigError } from '../../shared/errors.ts';
import { readFileSync } from 'node:fs';
import { isIPv6 } from 'node:net';
import { hostname } from 'node:os';
import { isHostName } from '../../shared/addresses.ts';
import { API_VERSION, type DriverHost, type OutputDriver } from '../../shared/driver-api.ts';
import { displaySize } from '../kit/display-size.ts';
import { KeptDevice } from '../kit/kept-device.ts';
import { KeyQueue } from '../kit/key-queue.ts';
import { listenAddress } from './guards.ts';
import { HttpListener } from './listener.ts';
import { PageDrawing } from './page-drawing.ts';
import { FIRST_UNPRIVILEGED_PORT, Port } from './port.ts';
import type { WebConfig } from './schema.ts';
import { createSite } from './site.ts';
import type { PageState } from './page-state.ts';
import { Viewers } from './viewers.ts';

export const api_version = API_VERSION;
export const stay_in_foreground = false;
export const supports_multiple = true;
export { schema } from './schema.ts';

// In the build this is dist/web/page.html, which has the script and the style inside it.
// It is read now, because it may be out of reach once privileges are dropped.
const PAGE = readFileSync(new URL('../web/page.html', import.meta.url), 'utf8');
const EVERY_ADDRESS = ['*', '0.0.0.0', '::'];
const SAFE_TOKEN_LENGTH = 16;

function pageAddress({ Bind, Port: port }: WebConfig): string {
  const name = EVERY_ADDRESS.includes(Bind) ? hostname() : Bind;
  return `http://${isIPv6(name) ? `[${name}]` : name}:${port}/`;
}

export async function init(host: DriverHost<WebConfig>): Promise<OutputDriver> {
  const address = await listenAddress(host.config);
  // An interface's name means nothing to a browser, and is not ours to answer to.
  const config = isHostName(host.config.Bind) ? host.config : { ...host.config, Bind: address ?? '*' };
  if (config.Token && config.Token.length < SAFE_TOKEN_LENGTH) {
    host.report('warning', `a Token of fewer than ${SAFE_TOKEN_LENGTH} characters can be guessed`);
  }

  const picture = new PageDrawing(displaySize(host));
  const settings = { title: hostname(), theme: config.Theme, readOnly: config.ReadOnly };
  const currentView = (): (() => PageState) => {
    const snapshot = picture.snapshot();
    return () => ({ ...settings, ...snapshot() });
  };
  const viewers = new Viewers(currentView());
  const keys = new KeyQueue(host);
  const held = KeptDevice.of<Port>(host, 'port');
  const id = `${address ?? '*'} ${config.Port}`;
  const heldPort = Number(held.heldId?.split(' ').at(-1));
  // Only root could open such a port again, if the new one failed.
  if (held.heldId !== id && heldPort < FIRST_UNPRIVILEGED_PORT && process.geteuid?.() !== 0) {
    throw new ConfigError(`restart LCDd to change Bind or Port while the page is on port ${heldPort}`);
  }
  const port = await held.take(id, () => Port.open(address, config.Port));
  const listener: HttpListener = new HttpListener(
    port,
    host.clock,
    createSite({
      config,
      page: PAGE,
      viewers,
      press: (key) => keys.press(key),
      keepOpen: ({ socket }) => listener.keepOpen(socket),
    }),
  );
  host.report('notice', `the display is at ${pageAddress(config)}`);

  return {
    ...picture.calls,
    ...keys.calls,
    get_info: () => 'Web driver',
    flush: () => viewers.show(currentView()),
    async close() {
      viewers.end();
      await listener.close();
      // Only root could open a lower one again.
      if (config.Port >= FIRST_UNPRIVILEGED_PORT) await held.release();
    },
  };
}
