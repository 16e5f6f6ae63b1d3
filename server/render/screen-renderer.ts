import type { Clock } from '../../shared/clock.ts';
import { clamp } from '../../shared/numbers.ts';
import { type ServerConfig, serverSchema } from '../config/schemas.ts';
import type { Screen } from '../screens/screen.ts';
import { BacklightTimeout } from './backlight-timeout.ts';
import { FrameScheduler } from './frame-scheduler.ts';
import type { Geometry } from './painter.ts';
import { type Picture, samePicture } from './picture.ts';
import { type Preferences, type RenderContext, ownScroll, render } from './render.ts';
import { Timeline } from '../screens/timeline.ts';

const NOTICE_FRAMES = 4;

export const frameMsOf = (config: ServerConfig): number => config.FrameInterval / 1000;
export const waitMsOf = (config: ServerConfig): number =>
  Math.max(config.WaitTime, serverSchema.keys.WaitTime.floor) * 1000;

const preferencesOf = (config: ServerConfig): Preferences => ({
  heartbeat: config.Heartbeat,
  backlight: config.Backlight,
  titleSpeed: config.TitleSpeed,
});

/** Where pictures go. */
export interface PictureSink {
  readonly geometry: Geometry;
  /** Whether some driver has no cursor of its own. */
  blinksCursor(): boolean;
  show(picture: Picture): void;
}

/** Keeps the display in step with the screen on show. */
export class ScreenRenderer {
  preferences: Preferences;
  readonly backlightTimeout: BacklightTimeout;
  private readonly scheduler: FrameScheduler;
  private screen: Screen | undefined;
  /** Not known until the screen is first drawn. */
  private shownSince: number | undefined;
  private scrolledByKeys: number | undefined;
  private notice: { readonly text: string; readonly until: number } | undefined;
  private output = 0;
  private picture: Picture | undefined;

  constructor(
    private readonly canvas: PictureSink,
    private config: ServerConfig,
    clock: Clock,
  ) {
    this.preferences = preferencesOf(config);
    this.scheduler = new FrameScheduler(clock, frameMsOf(config), (frame) => this.draw(frame));
    this.backlightTimeout = new BacklightTimeout(clock, () => this.redraw());
    this.configure(config);
  }

  get frame(): number {
    return this.scheduler.frame;
  }

  configure(config: ServerConfig): void {
    this.config = config;
    this.preferences = preferencesOf(config);
    this.scheduler.setFrameLength(frameMsOf(config));
    this.backlightTimeout.setSeconds(config.BacklightTimeout);
  }

  present(screen: Screen): void {
    this.screen = screen;
    this.shownSince = this.scrolledByKeys = undefined;
    this.redraw();
  }

  /** Costs nothing unless the screen is on show. */
  changed(screen: Screen): void {
    if (screen === this.screen) this.scheduler.changed();
  }

  redraw(): void {
    this.scheduler.changed();
  }

  redrawAtOnce(): void {
    this.scheduler.hurry();
  }

  setOutput(output: number): void {
    if (output === this.output) return;
    this.output = output;
    this.redraw();
  }

  announce(word: string): void {
    this.notice = { text: `| ${word}`, until: this.frame + NOTICE_FRAMES };
  }

  scroll(rows: number): void {
    const { screen } = this;
    if (!screen || this.overhangOf(screen) === 0) return;
    this.scrolledByKeys = clamp(
      this.scrolled(screen, new Timeline(this.frame)) + rows,
      0,
      this.overhangOf(screen),
    );
  }

  /** Shows a last picture, with no movement in it, and stops. */
  finishWith(screen: Screen): void {
    this.scheduler.stop();
    this.backlightTimeout.setSeconds(0);
    this.present(screen);
    const backlight = this.preferences.backlight === 'off' ? 'off' : 'on';
    const view = this.viewOf(screen, new Timeline(this.frame));
    this.canvas.show(render(screen, { ...view, heartbeat: 'off', backlight, notice: undefined }));
  }

  private overhangOf(screen: Screen): number {
    return Math.max(0, screen.height - this.canvas.geometry.size.height);
  }

  private scrolled(screen: Screen, timeline: Timeline): number {
    if (this.scrolledByKeys !== undefined) return Math.min(this.scrolledByKeys, this.overhangOf(screen));
    const duration = screen.duration ?? waitMsOf(this.config) / frameMsOf(this.config);
    const since = this.shownSince ?? timeline.frame;
    return ownScroll(screen, this.canvas.geometry.size.height, duration, timeline, since);
  }

  private viewOf(screen: Screen, timeline: Timeline): RenderContext {
    if (this.notice && timeline.frame >= this.notice.until) this.notice = undefined;
    if (this.notice) timeline.changesAt(this.notice.until);
    const { heartbeat, backlight, titleSpeed } = this.preferences;
    return {
      heartbeat,
      backlight: this.backlightTimeout.asleep ? 'off' : backlight,
      titleSpeed,
      geometry: this.canvas.geometry,
      timeline,
      shownSince: (this.shownSince ??= timeline.frame),
      scrolled: this.scrolled(screen, timeline),
      blinksCursor: this.canvas.blinksCursor(),
      output: this.output,
      notice: this.notice?.text,
    };
  }

  private draw(frame: number): number {
    const { screen } = this;
    if (!screen) return Infinity;
    this.backlightTimeout.holdAwake(screen.priority === 'alert');
    const timeline = new Timeline(frame);
    const picture = render(screen, this.viewOf(screen, timeline));
    if (!this.picture || !samePicture(picture, this.picture)) this.canvas.show((this.picture = picture));
    return timeline.nextChange;
  }
}
