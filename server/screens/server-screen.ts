import type { Size } from '../../shared/config/schema.ts';
import type { ServerConfig } from '../config/schemas.ts';
import { Screen } from './screen.ts';
import { type Widget, stringWidget } from './widget.ts';

const FAREWELL = ['Thanks for using', 'LCDproc & Linux!'];
const FAREWELL_SIZE: Size = { width: 16, height: 2 };

const rowWidgets = (rows: readonly string[], x = 1, y = 1): Widget[] =>
  rows.map((row, index) => stringWidget(x, y + index, row));

/** The server's own screen: the Hello message at first, then the numbers of clients and screens. */
export class ServerScreen extends Screen {
  override readonly isLastResort = true;
  private clients = 0;
  private screens = 0;
  private greeting = true;
  private readonly title: Widget = { shape: { type: 'title', text: 'LCDproc Server' } };

  constructor(
    private readonly size: () => Size,
    private readonly config: () => ServerConfig,
    private readonly changed: (screen: Screen) => void,
  ) {
    super(size());
  }

  countClients(change: number): void {
    this.clients += change;
    this.greeting = false;
    this.changed(this);
  }

  countScreens(change: number): void {
    this.screens += change;
    this.changed(this);
  }

  widgets(): Widget[] {
    ({ width: this.width, height: this.height } = this.size());
    const { Hello, ServerScreen: mode } = this.config();
    const saysHello = this.greeting && Hello.length > 0;
    this.heartbeat = saysHello || mode === 'blank' ? 'off' : 'open';
    if (saysHello) return rowWidgets(Hello);
    return mode === 'blank' ? [] : [this.title, ...rowWidgets(this.countRows(), 1, 2)];
  }

  describe(): string {
    return 'the server screen';
  }

  private countRows(): string[] {
    const { clients, screens } = this;
    if (this.height >= 3) return [`Clients: ${clients}`, `Screens: ${screens}`];
    return [this.width >= 16 ? `Cli: ${clients}  Scr: ${screens}` : `C: ${clients}  S: ${screens}`];
  }
}

/** What stays on the display when the server has gone. */
export class GoodbyeScreen extends Screen {
  constructor(
    size: Size,
    private readonly rows: readonly string[],
  ) {
    super(size);
  }

  widgets(): Widget[] {
    if (this.rows.length > 0) return rowWidgets(this.rows);
    const [spareColumns, spareRows] = [this.width - FAREWELL_SIZE.width, this.height - FAREWELL_SIZE.height];
    if (spareColumns < 0 || spareRows < 0) return [];
    return rowWidgets(FAREWELL, Math.floor(spareColumns / 2) + 1, Math.floor(spareRows / 2) + 1);
  }

  describe(): string {
    return 'the GoodBye message';
  }
}
