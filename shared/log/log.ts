import { channel } from 'node:diagnostics_channel';
import type { Writable } from 'node:stream';
import type { Logger } from 'winston';
import { StandardStream } from '../daemon/standard-stream.ts';
import { stderrIsJournal } from '../daemon/systemd.ts';
import { escapeControls } from '../printable.ts';
import { BoundedOutput } from './bounded-output.ts';
import { loadWinston } from './load-winston.cjs';
import { LOG_LEVELS, type LogLevel, type Report, STDERR_LOG_CHANNEL } from './logger.ts';
import { journalLine, openSyslog, syslogLine } from './syslog.ts';

export interface LogSettings {
  /** 0 (critical) to 5 (debug). */
  readonly level: number;
  readonly syslog: boolean;
}

type Layout = (level: LogLevel, message: string) => string;

// Below logger's own limit of 1 KiB, past which it would make two messages of one.
const MAX_MESSAGE_LENGTH = 900;

function printable(message: string): string {
  const cut = message.length > MAX_MESSAGE_LENGTH ? '...' : '';
  return escapeControls(message.slice(0, MAX_MESSAGE_LENGTH)) + cut;
}

/** A program's log, on standard error or in syslog. It never blocks. winston is loaded for its first line. */
export class Log {
  private settings: LogSettings = { level: 2, syslog: false };
  private logger: Logger | undefined;
  private syslog: Writable | undefined;
  private syslogUser: number | undefined;
  private latest: Parameters<Report> | undefined;
  private readonly toJournal = stderrIsJournal();
  private readonly stderrOutput = new BoundedOutput(
    () => this.stderr,
    (message) => this.stderrLine('warning', message),
  );
  private readonly syslogOutput = new BoundedOutput(
    () => this.runningSyslog(),
    (message) => syslogLine('warning', message),
  );

  constructor(
    private readonly program: string,
    private readonly stderr: Writable = new StandardStream(2),
  ) {
    // A closed standard error is no reason to stop.
    stderr.on('error', () => undefined);
  }

  /** Call it again after giving up root. It then restarts syslog's helper, so that this gives up root too. */
  configure(settings: LogSettings): void {
    this.settings = settings;
    this.logger = undefined;
    if (settings.syslog && this.syslogUser === process.geteuid?.()) return;
    this.syslog?.end();
    this.syslog = undefined;
  }

  readonly report: Report = (level, message) => {
    // winston would filter it too, but must not be loaded for that.
    if (LOG_LEVELS.indexOf(level) > this.settings.level) return;
    this.latest = [level, message];
    (this.logger ??= this.createLogger()).log({ level, message });
  };

  /** Whether some lines are still waiting for a slow reader. */
  get hasBacklog(): boolean {
    return [this.stderr, this.syslog].some((stream) => stream?.writable && stream.writableLength > 0);
  }

  private createLogger(): Logger {
    const { createLogger, format, transports } = loadWinston();
    const transport = (
      stream: Writable,
      layout: Layout,
      level?: LogLevel,
    ): InstanceType<typeof transports.Stream> =>
      new transports.Stream({
        stream,
        level,
        eol: '\n',
        format: format.printf((info) => layout(info.level as LogLevel, String(info.message))),
      });
    const stderrLine: Layout = (level, message) => this.stderrLine(level, message);
    return createLogger({
      levels: Object.fromEntries(LOG_LEVELS.map((level, number) => [level, number])),
      level: LOG_LEVELS[this.settings.level],
      format: format((info) => Object.assign(info, { message: printable(String(info.message)) }))(),
      transports: this.settings.syslog
        ? // Whoever started the program must see why it stops, wherever the log goes.
          [transport(this.stderrOutput, stderrLine, 'critical'), transport(this.syslogOutput, syslogLine)]
        : [transport(this.stderrOutput, stderrLine)],
    });
  }

  private stderrLine(level: LogLevel, message: string): string {
    // The journal adds the program's name itself.
    if (this.toJournal) return journalLine(level, message);
    const line = `${this.program}: ${level === 'critical' ? '' : `${level}: `}${message}`;
    channel(STDERR_LOG_CHANNEL).publish(line);
    return line;
  }

  private runningSyslog(): Writable | undefined {
    if (this.syslog?.writable) return this.syslog;
    const { latest } = this;
    this.syslogUser = process.geteuid?.();
    this.syslog = openSyslog(this.program, (cause) => {
      if (this.settings.syslog) {
        this.configure({ ...this.settings, syslog: false });
        this.report('warning', `cannot log to syslog (${cause}); install util-linux's logger`);
      }
      // The line that the helper was started for.
      if (latest) this.report(...latest);
    });
    return this.syslog;
  }
}
