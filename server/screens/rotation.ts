import type { Cancel, Clock } from '../../shared/clock.ts';
import { PRIORITIES, type Priority } from '../../shared/wire/priority.ts';
import { ScreenClass } from './screen-class.ts';
import type { Screen } from './screen.ts';

const SHOWN_CLASSES = PRIORITIES.filter((priority) => priority !== 'hidden').reverse();
const TAKING_TURNS: readonly Priority[] = ['info', 'foreground'];

export interface RotationEnvironment {
  readonly clock: Clock;
  frameMs(): number;
  /** The turn of a screen that sets no duration. */
  waitMs(): number;
  switched(screen: Screen): void;
}

interface Timeout {
  /** What was left when the screen last came on show, or at `countedFrom` if that is later. */
  leftMs: number;
  countedFrom: number;
  readonly expire: () => void;
}

/** Decides which screen is on show. Changes take effect at `settle`, after the replies to their commands. */
export class Rotation {
  current: Screen | undefined;
  private readonly classes = new Map(SHOWN_CLASSES.map((priority) => [priority, new ScreenClass()]));
  /** The server screen, while it is in the class `background`. Every client's screen comes before it. */
  private readonly lastResort = new ScreenClass();
  private readonly timeouts = new Map<Screen, Timeout>();
  private currentClass: ScreenClass | undefined;
  /** While rotation is off: the screen to come back to after an alert or the menu. */
  private held: Screen | undefined;
  private preferred: Screen | undefined;
  private rotating = true;
  private created = 0;
  private shownAt = 0;
  private unsettled = false;
  private cancelTimer: Cancel | undefined;

  constructor(private readonly environment: RotationEnvironment) {}

  get isRotating(): boolean {
    return this.rotating;
  }

  setRotating(rotating: boolean): void {
    this.rotating = rotating;
    this.held = rotating ? undefined : this.current;
    this.reconsider();
  }

  /** Adds a screen, or moves it to another class. */
  setPriority(screen: Screen, priority: Priority): void {
    if (screen.order === 0) screen.order = ++this.created;
    if (priority === screen.priority) return;
    this.classOf(screen)?.delete(screen);
    screen.priority = priority;
    this.classOf(screen)?.add(screen);
    this.reconsider();
  }

  remove(screen: Screen): void {
    this.setPriority(screen, 'hidden');
    this.timeouts.delete(screen);
    if (screen === this.held) this.held = undefined;
  }

  /** Calls `expire`, which must remove the screen, once it has been on show for so many more frames. */
  setTimeout(screen: Screen, frames: number, expire: () => void): void {
    const { environment } = this;
    const leftMs = frames * environment.frameMs();
    this.timeouts.set(screen, { leftMs, countedFrom: environment.clock.now(), expire });
    this.reconsider();
  }

  /** Puts a screen ahead of the others of its class. */
  prefer(screen: Screen): void {
    this.preferred = screen;
    this.reconsider();
  }

  step(direction: 'after' | 'before'): void {
    const next = this.current && this.currentClass?.[direction](this.current);
    if (next) this.prefer(next);
  }

  /** Something that the choice or its timing depends on has changed. */
  reconsider(): void {
    this.unsettled = true;
  }

  settle(): void {
    if (!this.unsettled) return;
    const now = this.environment.clock.now();
    if (this.current && now >= this.expiryTime()) this.timeouts.get(this.current)?.expire();
    const top = this.topClass();
    const next = top && this.choose(top, now);
    this.currentClass = top;
    this.preferred = undefined;
    this.unsettled = false;
    if (next && next !== this.current) this.switchTo(next, now);

    this.stop();
    const due = Math.min(this.turnEnd(), this.expiryTime());
    if (due === Infinity) return;
    this.cancelTimer = this.environment.clock.after(due - now, () => {
      this.reconsider();
      this.settle();
    });
  }

  stop(): void {
    this.cancelTimer?.();
    this.cancelTimer = undefined;
  }

  private classOf({ priority, isLastResort }: Screen): ScreenClass | undefined {
    if (priority === 'background' && isLastResort) return this.lastResort;
    return priority === 'hidden' ? undefined : this.classes.get(priority);
  }

  private topClass(): ScreenClass | undefined {
    for (const screens of this.classes.values()) if (screens.size > 0) return screens;
    return this.lastResort.size > 0 ? this.lastResort : undefined;
  }

  private choose(top: ScreenClass, now: number): Screen | undefined {
    const { current, preferred, held } = this;
    if (preferred && this.classOf(preferred) === top) return preferred;
    if (current && this.classOf(current) === top) return now >= this.turnEnd() ? top.after(current) : current;
    if (held && this.classOf(held) === top) return held;
    return current && this.currentClass === top && TAKING_TURNS.includes(top.first?.priority ?? 'hidden')
      ? top.after(current)
      : top.first;
  }

  private switchTo(next: Screen, now: number): void {
    const old = this.current;
    const timeout = old && this.timeouts.get(old);
    if (timeout) timeout.leftMs = this.expiryTime() - now;
    this.current = next;
    this.shownAt = now;
    if (!this.rotating && TAKING_TURNS.includes(next.priority)) this.held = next;
    old?.owner?.send(`ignore ${old.id}`);
    next.owner?.send(`listen ${next.id}`);
    this.environment.switched(next);
  }

  /** Never, if no other screen waits: a lone screen must not wake the server. */
  private turnEnd(): number {
    const { current, environment } = this;
    if (!current || !this.rotating || !TAKING_TURNS.includes(current.priority)) return Infinity;
    if ((this.classOf(current)?.size ?? 0) < 2) return Infinity;
    return (
      this.shownAt +
      (current.duration === undefined ? environment.waitMs() : current.duration * environment.frameMs())
    );
  }

  private expiryTime(): number {
    const timeout = this.current && this.timeouts.get(this.current);
    return timeout ? Math.max(this.shownAt, timeout.countedFrom) + timeout.leftMs : Infinity;
  }
}
