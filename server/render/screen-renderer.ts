import type { Clock } from '../../shared/clock.ts';
import { clamp } from '../../shared/numbers.ts';
import { type ServerConfig, serverSchema } from '../config/schemas.ts';
import type { Screen } from '../screens/screen.ts';
import { Timeline, type Turn } from '../screens/timeline.ts';
import { BacklightSleep } from './backlight-sleep.ts';
import { FrameScheduler } from './frame-scheduler.ts';
import { paceOf, scrollOn, startingOver } from './motion.ts';
import type { Geometry } from './painter.ts';
import { type Picture, samePicture } from './picture.ts';
import type { Calendar } from './quiet-hours.ts';
import { type Preferences, type RenderContext, render } from './render.ts';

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
  readonly backlightSleep: BacklightSleep;
  private readonly scheduler: FrameScheduler;
  private screen: Screen | undefined;
  /** Not known until the screen is first drawn. */
  private turn: Turn | undefined;
  private scrolledByKeys: number | undefined;
  private notice: { readonly text: string; readonly until: number } | undefined;
  private output = 0;
  private picture: Picture | undefined;

  constructor(
    private readonly sink: PictureSink,
    private config: ServerConfig,
    clock: Clock,
    calendar: Calendar,
  ) {
    this.preferences = preferencesOf(config);
    this.scheduler = new FrameScheduler(clock, frameMsOf(config), (frame) => this.draw(frame));
    this.backlightSleep = new BacklightSleep(clock, calendar, () => this.redraw());
    this.configure(config);
  }

  get frame(): number {
    return this.scheduler.frame;
  }

  configure(config: ServerConfig): void {
    this.config = config;
    this.preferences = preferencesOf(config);
    this.scheduler.setFrameLength(frameMsOf(config));
    this.backlightSleep.configure(config);
  }

  present(screen: Screen): void {
    // A turn counts as at least a frame, so that very short turns still add up.
    if (this.screen && this.turn) this.screen.framesShown += Math.max(1, this.frame - this.turn.start);
    this.screen = screen;
    this.turn = this.scrolledByKeys = undefined;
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
      (this.scrolledByKeys ?? screen.scroll?.offset ?? 0) + rows,
      0,
      this.overhangOf(screen),
    );
  }

  /** Shows a last picture, with no movement in it, and stops. */
  finishWith(screen: Screen): void {
    this.scheduler.stop();
    this.backlightSleep.stop();
    this.present(screen);
    const backlight = this.preferences.backlight === 'off' ? 'off' : 'on';
    const context = this.contextOf(screen, this.timelineOf(screen, this.frame));
    this.sink.show(render(screen, { ...context, heartbeat: 'off', backlight, notice: undefined }));
  }

  private overhangOf(screen: Screen): number {
    return Math.max(0, screen.height - this.sink.geometry.size.height);
  }

  private scrolled(screen: Screen, timeline: Timeline): number {
    if (this.scrolledByKeys !== undefined) return Math.min(this.scrolledByKeys, this.overhangOf(screen));
    const duration = screen.duration ?? waitMsOf(this.config) / frameMsOf(this.config);
    const pace = paceOf(Math.max(1, Math.floor(duration / screen.height)), 1);
    return scrollOn(screen, startingOver(pace, this.overhangOf(screen)), timeline);
  }

  private timelineOf(screen: Screen, frame: number): Timeline {
    return new Timeline(frame, (this.turn ??= { start: frame, framesBefore: screen.framesShown }));
  }

  private contextOf(screen: Screen, timeline: Timeline): RenderContext {
    if (this.notice && timeline.frame >= this.notice.until) this.notice = undefined;
    if (this.notice) timeline.changesAt(this.notice.until);
    const { heartbeat, backlight, titleSpeed } = this.preferences;
    return {
      heartbeat,
      backlight: this.backlightSleep.isAsleep() ? 'off' : backlight,
      titleSpeed,
      geometry: this.sink.geometry,
      timeline,
      scrolled: this.scrolled(screen, timeline),
      blinksCursor: this.sink.blinksCursor(),
      output: this.output,
      notice: this.notice?.text,
    };
  }

  private draw(frame: number): number {
    const { screen } = this;
    if (!screen) return Infinity;
    this.backlightSleep.holdAwake(screen.priority === 'alert');
    const timeline = this.timelineOf(screen, frame);
    const picture = render(screen, this.contextOf(screen, timeline));
    if (!this.picture || !samePicture(picture, this.picture)) this.sink.show((this.picture = picture));
    return timeline.nextChange;
  }
}
