import type { DriverHost } from '../../shared/driver-api.ts';
import { LOG_LEVELS, type LogLevel } from '../../shared/log/logger.ts';
import { type RelayHost, relay } from '../kit/relay.ts';

const MOST_HELD = 200;
const MOST_QUOTED = 3;
const COMPLAINTS: readonly LogLevel[] = ['critical', 'error'];

/** Carries a module's reports into the log, without the floods: it may complain of every frame. */
export class ModuleLog {
  /** What was said during `init`, which may yet fail. */
  private held: [LogLevel, string][] | undefined = [];

  constructor(private readonly host: RelayHost & Pick<DriverHost, 'name'>) {}

  add(levelNumber: number, text: string): void {
    const level = LOG_LEVELS[Math.max(0, levelNumber)] ?? 'debug';
    // Modules put their name in front, and so does the server.
    const prefix = `${this.host.name}: `;
    const message = (text.startsWith(prefix) ? text.slice(prefix.length) : text).trim();
    if (!this.held) relay(this.host, level, message);
    else if (this.held.some(([, earlier]) => earlier === message)) return;
    else if (this.held.push([level, message]) > MOST_HELD) this.held.shift();
  }

  started(): void {
    for (const [level, message] of this.takeHeld()) relay(this.host, level, message);
  }

  /** Gives the errors of a failed `init`. The server logs that failure once, not at every retry. */
  failed(): string {
    const held = this.takeHeld();
    for (const [, message] of held) this.host.report('debug', message);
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
