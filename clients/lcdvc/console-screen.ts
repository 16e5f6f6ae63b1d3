import type { Cancel, Clock } from '../../shared/clock.ts';
import { errorMessage } from '../../shared/errors.ts';
import type { Report } from '../../shared/log/logger.ts';
import type { Client, Screen } from '../library/index.ts';
import type { ConsoleContents } from './console-contents.ts';
import type { LcdvcConfig } from './schema.ts';
import { Viewport, type VisiblePart } from './viewport.ts';
import type { WatchConsole } from './watch-console.ts';

/** A console that scrolls fast is read no more often than this. */
const SHORTEST_GAP_MS = 50;
/** How often to read a console that cannot tell of its changes. */
const POLL_MS = 125;
/** How often to try a console that cannot be read. */
const RETRY_MS = 2000;

const UNREADABLE: VisiblePart = { rows: ['No console'], cursor: undefined };

export interface ConsoleEnvironment {
  readonly read: () => ConsoleContents;
  readonly watch: WatchConsole;
  readonly clock: Clock;
  readonly report: Report;
}

/** Keeps a screen in step with the console. It does nothing while another screen is on show. */
export class ConsoleScreen {
  private readonly screen: Screen;
  private readonly viewport = new Viewport();
  private stopWatching: Cancel | undefined;
  private cancelTimer: Cancel | undefined;
  private lastReadAt = -Infinity;
  private lastProblem: string | undefined;

  constructor(
    private readonly client: Client,
    keys: Pick<LcdvcConfig, 'UpKey' | 'DownKey' | 'LeftKey' | 'RightKey'>,
    private readonly environment: ConsoleEnvironment,
  ) {
    this.screen = client.addScreen({ name: 'Console' });
    this.screen.on('show', () => this.refresh()).on('hide', () => this.rest());

    const moves = new Map<string, readonly [columns: number, rows: number]>([
      [keys.UpKey, [0, -1]],
      [keys.DownKey, [0, 1]],
      [keys.LeftKey, [-1, 0]],
      [keys.RightKey, [1, 0]],
    ]);
    for (const key of moves.keys()) if (key !== '') void client.addKey(key);
    client.on('key', (key) => {
      this.viewport.move(...(moves.get(key) ?? [0, 0]));
      this.refresh();
    });

    client.menu.add('checkbox', { text: 'Auto scroll', value: 'on' }).on('change', (value) => {
      this.viewport.setFollowing(value === 'on');
      this.refresh();
    });
  }

  private refresh(): void {
    if (!this.screen.visible) return;
    this.cancelTimer?.();
    this.cancelTimer = undefined;
    this.lastReadAt = this.environment.clock.now();
    // Watch first, or a change between the two would be missed.
    const watchProblem = this.startWatching();
    try {
      this.draw(this.viewport.look(this.environment.read(), this.client.display));
      this.reportProblem(watchProblem);
      if (watchProblem !== undefined) this.refreshAfter(POLL_MS);
    } catch (error) {
      this.rest();
      this.draw(UNREADABLE);
      this.reportProblem(errorMessage(error));
      this.refreshAfter(RETRY_MS);
    }
  }

  /** Gives the reason if it could not. */
  private startWatching(): string | undefined {
    const { watch, clock } = this.environment;
    try {
      this.stopWatching ??= watch(() => this.refreshAfter(this.lastReadAt + SHORTEST_GAP_MS - clock.now()));
      return undefined;
    } catch (error) {
      return `cannot wait for the console to change, so reading it on a timer: ${errorMessage(error)}`;
    }
  }

  private refreshAfter(ms: number): void {
    this.cancelTimer ??= this.environment.clock.after(Math.max(0, ms), () => this.refresh());
  }

  private rest(): void {
    this.stopWatching?.();
    this.cancelTimer?.();
    this.stopWatching = this.cancelTimer = undefined;
  }

  private reportProblem(problem: string | undefined): void {
    if (problem !== undefined && problem !== this.lastProblem) this.environment.report('warning', problem);
    this.lastProblem = problem;
  }

  private draw({ rows, cursor }: VisiblePart): void {
    void this.screen.draw(rows.map((text, row) => ({ type: 'string', x: 1, y: row + 1, text })));
    void this.screen.set(
      cursor ? { cursor: 'on', cursorX: cursor.x + 1, cursorY: cursor.y + 1 } : { cursor: 'off' },
    );
  }
}
