import type { Channel } from './channel.ts';
import { FUNCTIONS } from './messages.ts';
import type { Recovery } from './recovery.ts';
import type { Timers } from './timers.ts';

/** How long a display that a button has woken stays on. */
const WAKE_MS = 15_000;
/** The version is a nicety, and its retries hold up the next frame. */
const VERSION_RETRIES = 10;
/** This mends what we cannot know of, such as a restart whose message was lost. */
const REPAINT_MS = 60_000;
/** How often one picture is painted again because of retries. A slow panel needs a retry for every command. */
const MOST_REPAINTS = 8;

export interface PanelContents {
  /** ASCII, each as wide as the panel. */
  readonly rows: readonly string[];
  readonly on: boolean;
}

/** Brings the panel to the newest picture. It holds only that one, so nothing can queue up. */
export class Panel {
  private wanted: PanelContents = { rows: [], on: true };
  /** Undefined until the panel is set up. */
  private shown?: { rows: string[]; on: boolean | undefined };
  private version: 'not asked' | 'asked' | 'heard' = 'not asked';
  private repaints = 0;
  private stopRepainting?: () => void;
  private endWake?: () => void;
  private worker?: Promise<void>;
  private onSettled?: () => void;
  private closed = false;

  constructor(
    private readonly channel: Channel,
    private readonly recovery: Recovery,
    private readonly timers: Timers,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  /** Resolves when the picture is on show, or when it has to wait for a recovery, which has no end in sight. */
  show(picture: PanelContents): Promise<void> | undefined {
    if (picture.on !== this.wanted.on) this.stopWake();
    if (picture.rows.join() !== this.wanted.rows.join()) this.repaints = 0;
    this.wanted = picture;
    if (!this.closed && !this.stopRepainting) this.repaintLater();
    if (this.closed || this.recovery.underWay || (!this.worker && this.isUpToDate())) return undefined;
    this.settle();
    const settled = new Promise<void>((resolve) => (this.onSettled = resolve));
    this.work();
    return settled;
  }

  /** The controller turns the display on by itself. Whoever pressed wants to read it, so it stays on a while. */
  onButton(): void {
    if (this.wanted.on || this.closed) return;
    if (this.shown) this.shown.on = true;
    this.stopWake();
    this.endWake = this.timers.clock.after(WAKE_MS, () => {
      this.endWake = undefined;
      this.work();
    });
  }

  /** A version that nobody asked for means that the controller has restarted, and shows its boot text. */
  onVersion(): void {
    const wasAsked = this.version === 'asked';
    this.version = 'heard';
    if (wasAsked || this.closed || !this.shown) return;
    this.shown = undefined;
    this.work();
  }

  /** Resolves once the power is sure to be left on. */
  async close(): Promise<void> {
    this.closed = true;
    this.stopRepainting?.();
    this.stopWake();
    this.timers.stop();
    await this.worker;
  }

  private get shouldBeOn(): boolean {
    return this.wanted.on || this.endWake !== undefined;
  }

  private isUpToDate(): boolean {
    const { shown } = this;
    return shown?.on === this.shouldBeOn && this.wanted.rows.every((row, y) => row === shown.rows[y]);
  }

  private repaintLater(): void {
    this.stopRepainting = this.timers.clock.after(REPAINT_MS, () => {
      this.repaintLater();
      this.repaints = 0;
      this.shown &&= { rows: [], on: undefined };
      this.work();
    });
  }

  private work(): void {
    // The delay lets `worker` be set before `catchUp` can clear it.
    this.worker ??= Promise.resolve().then(() => this.catchUp());
  }

  private async catchUp(): Promise<void> {
    try {
      while (!this.isUpToDate()) {
        const { retries } = this.channel;
        if (await this.paint()) {
          this.recovery.afterSuccess();
          if (this.isUpToDate()) this.settle();
          if (this.version === 'not asked') await this.askVersion();
          // The controller may have completed a broken message with our retry, and drawn the junk.
          if (this.channel.retries > retries && this.repaints++ < MOST_REPAINTS) this.shown?.rows.splice(0);
        } else {
          this.shown = undefined;
          this.settle();
          await this.recovery.afterFailure();
        }
      }
    } catch (error) {
      if (!this.closed) this.onFailure(error);
    } finally {
      this.worker = undefined;
      this.settle();
    }
  }

  /** False if the retries ran out. */
  private async paint(): Promise<boolean> {
    const { channel } = this;
    if (!this.shown) {
      if (!(await channel.send(FUNCTIONS.display, [1]))) return false;
      if (!(await channel.send(FUNCTIONS.status, [0]))) return false;
      this.shown = { rows: [], on: true };
    }
    const { shown } = this;
    for (const [y, row] of this.wanted.rows.entries()) {
      if (row === shown.rows[y]) continue;
      if (!(await channel.send(FUNCTIONS.row, [y, 0, ...Buffer.from(row, 'latin1')]))) return false;
      shown.rows[y] = row;
    }
    const on = this.shouldBeOn;
    if (on === shown.on) return true;
    shown.on = on;
    return channel.send(FUNCTIONS.display, [Number(on)]);
  }

  private async askVersion(): Promise<void> {
    this.version = 'asked';
    await this.channel.send(FUNCTIONS.version, [1], VERSION_RETRIES);
  }

  private settle(): void {
    this.onSettled?.();
    this.onSettled = undefined;
  }

  private stopWake(): void {
    this.endWake?.();
    this.endWake = undefined;
  }
}
