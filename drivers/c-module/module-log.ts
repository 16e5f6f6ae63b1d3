import type { Clock } from '../../shared/clock.ts';
import { LOG_LEVELS, type LogLevel, type Report } from '../../shared/log/logger.ts';

const REPEAT_MS = 10 * 60_000;
const MOST_REMEMBERED = 200;
const MOST_QUOTED = 3;
const COMPLAINTS: readonly LogLevel[] = ['critical', 'error'];

/** Carries a module's reports into the log, without the floods that they come in. */
export class ModuleLog {
  private readonly loggedAt = new Map<string, number>();
  /** What was said during `init`, which may yet fail. */
  private held: [LogLevel, string][] | undefined = [];

  constructor(
    private readonly name: string,
    private readonly report: Report,
    private readonly clock: Clock,
  ) {}

  add(levelNumber: number, text: string): void {
    const level = LOG_LEVELS[Math.max(0, levelNumber)] ?? 'debug';
    // Modules put their name in front, and so does the server.
    const message = (text.startsWith(`${this.name}: `) ? text.slice(this.name.length + 2) : text).trim();
    // What a module dislikes about a frame, it says again eight times a second.
    const now = this.clock.now();
    if (now - (this.loggedAt.get(message) ?? -Infinity) < REPEAT_MS) return;
    if (this.loggedAt.size >= MOST_REMEMBERED) this.loggedAt.clear();
    this.loggedAt.set(message, now);
    if (!this.held) this.report(level, message);
    else if (this.held.push([level, message]) > MOST_REMEMBERED) this.held.shift();
  }

  started(): void {
    for (const [level, message] of this.takeHeld()) this.report(level, message);
  }

  /** Gives the errors of a failed `init`. The server logs that failure once, not at every retry. */
  failed(): string {
    const held = this.takeHeld();
    for (const [, message] of held) this.report('debug', message);
    const errors = held.filter(([level]) => COMPLAINTS.includes(level));
    const causes = errors.length > 0 ? errors : held.filter(([level]) => level === 'warning');
    return causes
      .slice(-MOST_QUOTED)
      .map(([, message]) => message)
      .join('; ');
  }

  private takeHeld(): [LogLevel, string][] {
    const held = this.held ?? [];
    this.held = undefined;
    return held;
  }
}
