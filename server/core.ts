import type { Clock } from '../shared/clock.ts';
import { decodeText } from '../shared/wire/bytes.ts';
import type { CoreConfig } from './config/schemas.ts';
import { routeKey } from './input/key-router.ts';
import { Reservations } from './input/reservations.ts';
import { Pool } from './limits.ts';
import { Menus } from './menu/menus.ts';
import type { Adjustable } from './menu/options-menu.ts';
import type { Geometry } from './render/painter.ts';
import type { Calendar } from './render/quiet-hours.ts';
import { type PictureSink, ScreenRenderer, frameMsOf, waitMsOf } from './render/screen-renderer.ts';
import { Rotation } from './screens/rotation.ts';
import { GoodbyeScreen, ServerScreen } from './screens/server-screen.ts';
import type { Trace } from './trace.ts';

const SERVER_SCREEN_MS = 1000;

/** All the drivers, as one. */
export interface CombinedOutput extends PictureSink {
  info(): string;
  adjustables(): Adjustable[];
}

export interface CoreEnvironment {
  readonly clock: Clock;
  readonly calendar: Calendar;
  readonly trace: Trace;
}

/** The server without its sockets and devices: what both protocols and the keys act on. */
export class Core {
  readonly pool = new Pool();
  readonly renderer: ScreenRenderer;
  readonly rotation: Rotation;
  readonly serverScreen: ServerScreen;
  readonly menus: Menus;
  readonly reservations: Reservations;
  readonly trace: Trace;
  private stopped = false;

  constructor(
    public config: CoreConfig,
    readonly display: CombinedOutput,
    { clock, calendar, trace }: CoreEnvironment,
  ) {
    this.trace = trace;
    const renderer = (this.renderer = new ScreenRenderer(display, config.server, clock, calendar));
    this.rotation = new Rotation({
      clock,
      frameMs: () => frameMsOf(this.config.server),
      waitMs: () => waitMsOf(this.config.server),
      switched(screen) {
        trace.line?.(`showing ${screen.describe()} (${screen.priority})`);
        renderer.present(screen);
      },
    });
    this.serverScreen = new ServerScreen(
      () => this.geometry.size,
      () => this.config.server,
      (screen) => renderer.changed(screen),
    );
    this.menus = new Menus(config.menu, () => this.geometry, this.rotation, renderer);
    trace.isTypingPassword = () => this.menus.isEditingPassword;
    this.reservations = new Reservations((key) => {
      const role = this.menus.keys.roleOf(decodeText(key, 'auto'));
      return role && (role === 'menu' ? 'exclusive' : 'shared');
    });
    this.configure(config);
  }

  /** It changes if the first display comes late and is not of the size that we assumed. */
  get geometry(): Geometry {
    return this.display.geometry;
  }

  configure(config: CoreConfig): void {
    const { server } = (this.config = config);
    this.renderer.configure(server);
    this.menus.configure(config.menu);
    this.refreshOptions();
    this.serverScreen.duration = Math.max(1, Math.round(SERVER_SCREEN_MS / frameMsOf(server)));
    this.rotation.setPriority(this.serverScreen, server.ServerScreen === 'on' ? 'info' : 'background');
    this.rotation.setRotating(server.AutoRotate);
    this.settle();
    this.renderer.redrawAtOnce();
  }

  /** Call it when a driver's levels have come or gone. */
  refreshOptions(): void {
    this.menus.refillOptions(this.display.adjustables());
  }

  /** Ends a batch of commands: the screen that they call for comes on show. */
  settle(): void {
    if (!this.stopped) this.rotation.settle();
  }

  press(key: string): void {
    if (this.stopped) return;
    const name = this.menus.isEditingPassword ? '(hidden)' : key;
    const destination = routeKey(key, this);
    this.trace.line?.(`key ${name}: ${destination}`);
    this.settle();
    this.renderer.redrawAtOnce();
  }

  /** Shows the GoodBye message, after which nothing is drawn. */
  stop(): void {
    this.stopped = true;
    this.rotation.stop();
    this.renderer.finishWith(new GoodbyeScreen(this.geometry.size, this.config.server.GoodBye));
  }
}
