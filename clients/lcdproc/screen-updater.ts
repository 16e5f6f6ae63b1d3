import type { Cancel } from '../../shared/clock.ts';
import { errorMessage } from '../../shared/errors.ts';
import { modulo } from '../../shared/numbers.ts';
import type { Client, Screen } from '../library/index.ts';
import type { ReadingPace } from './config.ts';
import { notice, withHost } from './layout/page.ts';
import type { PageLayout, ScreenContext, StatsScreen } from './screens/kind.ts';
import { MissingSource } from './sources/machine.ts';

// Not a divisor of the usual WaitTimes, or a page would flash up just as the screen's turn ends.
export const PAGE_MS = 2600;
/** A page that was on show for less comes again at the screen's next turn. */
const PAGE_SEEN_MS = 1200;
// A timer can fire a little early, and a clock would then show the same second twice.
const PAST_THE_BEAT_MS = 5;
/** After this long without an answer, old figures must not pass for new ones. */
const STUCK_AFTER_MS = 9000;

/** Keeps one screen on the server up to date, and does nothing while there is no need. */
export class ScreenUpdater {
  private readonly screen: Screen;
  private layout: PageLayout;
  private readingSince: number | undefined;
  private stopped = false;
  private lastFault = '';
  private lastDrawn = '';
  private cancelReading: Cancel | undefined;
  private cancelTurn: Cancel | undefined;
  private page = 0;
  private pageCount = 1;
  /** When the page on show will count as seen. */
  private seenAt = 0;

  constructor(
    private readonly client: Client,
    private readonly statsScreen: StatsScreen,
    private readonly pace: ReadingPace,
    private readonly context: ScreenContext,
  ) {
    this.layout = (display) => notice(display, statsScreen.title, '');
    this.screen = client.addScreen({ name: withHost(statsScreen.title, context.host)[0] });
    this.screen.on('show', () => this.shown()).on('hide', () => this.hidden());
    statsScreen.attach?.(this.screen, this.repaint);
    this.paint();
    if (this.isWanted) this.read();
  }

  /** Lays the last reading out again, for a display that may be another. */
  paint(): void {
    const pages = this.layout(this.client.display);
    this.pageCount = pages.length;
    if (this.page >= pages.length) this.page = 0;
    const widgets = pages[this.page] ?? [];
    // The library would send nothing for the same page, but finding that out is most of an update's cost.
    const fingerprint = JSON.stringify(widgets);
    if (fingerprint !== this.lastDrawn) {
      this.lastDrawn = fingerprint;
      // Without a title, the heart would beat on top of a figure.
      void this.screen.set({ heartbeat: widgets[0]?.type === 'title' ? 'open' : 'off' });
      void this.screen.draw(widgets);
    }
    if (this.screen.visible && pages.length > 1) {
      this.cancelTurn ??= this.context.clock.after(PAGE_MS, () => this.turnPage());
    }
  }

  stop(): void {
    this.stopped = true;
    this.cancelReading?.();
    this.cancelTurn?.();
    this.screen.removeAllListeners();
    void this.screen.remove();
    this.statsScreen.close?.();
  }

  private get isWanted(): boolean {
    return this.screen.visible || this.pace.keepsHistory || this.pace.showInvisible;
  }

  private shown(): void {
    // The first page of a turn always counts, so that the pages move on however short the turns are.
    this.seenAt = 0;
    if (this.pace.keepsHistory) {
      // A reading out of step would be a column too many.
      this.schedule();
      this.paint();
    } else {
      this.read();
    }
  }

  private hidden(): void {
    this.schedule();
    this.cancelTurn?.();
    this.cancelTurn = undefined;
    if (this.pageCount > 1 && this.context.clock.now() >= this.seenAt) this.turnPage();
  }

  private turnPage(): void {
    this.cancelTurn = undefined;
    this.page++;
    this.seenAt = this.context.clock.now() + PAGE_SEEN_MS;
    this.paint();
  }

  /** On the beat of the wall clock: seconds change when they should, and screens share their wake-ups. */
  private schedule(): void {
    this.cancelReading?.();
    if (!this.isWanted) return;
    const { clock, machine } = this.context;
    const period = this.screen.visible ? this.pace.shownMs : this.pace.hiddenMs;
    const wait = period - modulo(machine.date().getTime(), period) + PAST_THE_BEAT_MS;
    this.cancelReading = clock.after(wait, () => this.read());
  }

  private read(): void {
    this.schedule();
    const now = this.context.clock.now();
    // A device that is slow to answer is not asked again meanwhile.
    if (this.readingSince === undefined) {
      this.readingSince = now;
      void this.nextLayout().then((layout) => {
        this.readingSince = undefined;
        this.present(layout);
      });
    } else if (now - this.readingSince >= STUCK_AFTER_MS) {
      this.present((display) => notice(display, this.statsScreen.title, 'not responding'));
    }
  }

  private present(layout: PageLayout): void {
    this.layout = layout;
    this.repaint();
  }

  private readonly repaint = (): void => {
    if (!this.stopped && (this.screen.visible || this.pace.showInvisible)) this.paint();
  };

  private async nextLayout(): Promise<PageLayout> {
    try {
      const layout = await this.statsScreen.read(this.repaint);
      this.lastFault = '';
      return layout;
    } catch (error) {
      const fault = errorMessage(error);
      // The display says it already, and many a machine has no such file.
      const level = error instanceof MissingSource ? 'info' : 'error';
      if (fault !== this.lastFault) this.context.report(level, `${this.statsScreen.title}: ${fault}`);
      this.lastFault = fault;
      return (display) => notice(display, this.statsScreen.title, fault);
    }
  }
}
