import type { Writable } from 'node:stream';
import winston from 'winston';
import { stderrIsJournal } from '../daemon/systemd.ts';
import { escapeControls } from '../printable.ts';
import { LOG_LEVELS, type LogLevel, type Report } from './logger.ts';
import { journalLine, openSyslog, syslogLine } from './syslog.ts';

export interface LogSettings {
  /** 0 (critical) to 5 (debug). */
  readonly level: number;
  readonly syslog: boolean;
}

// Lines are dropped while this much is unwritten, so that a blocked log cannot use up memory.
const MAX_BACKLOG_BYTES = 256 * 1024;
// Below logger's own limit of 1 KiB, past which it would make two messages of one.
const MAX_MESSAGE_LENGTH = 900;

/** A program's log: standard error or syslog. */
export class Log {
  private settings: LogSettings = { level: 2, syslog: false };
  private syslog: Writable | undefined;
  private readonly logger: winston.Logger;
  /** The journal adds the program's name itself. */
  private readonly toJournal = stderrIsJournal();

  constructor(
    private readonly program: string,
    private readonly stderr: Writable = process.stderr,
  ) {
    // A closed standard error is no reason to stop.
    stderr.on('error', () => undefined);
    const transport = new winston.transports.Console({
      log: (info: { level: LogLevel; message: string }, next: () => void) => {
        this.write(info.level, info.message);
        next();
      },
    });
    this.logger = winston.createLogger({
      levels: Object.fromEntries(LOG_LEVELS.map((level, number) => [level, number])),
      level: 'debug',
      format: winston.format((info) => {
        const message = String(info.message);
        const cut = message.length > MAX_MESSAGE_LENGTH ? '...' : '';
        return Object.assign(info, { message: escapeControls(message.slice(0, MAX_MESSAGE_LENGTH)) + cut });
      })(),
      transports: [transport],
    });
  }

  /** Also starts syslog's helper afresh, so call it again after dropping privileges. */
  configure(settings: LogSettings): void {
    this.settings = settings;
    this.syslog?.end();
    this.syslog = undefined;
  }

  readonly report: Report = (level, message) => {
    if (LOG_LEVELS.indexOf(level) <= this.settings.level) this.logger.log({ level, message });
  };

  private write(level: LogLevel, message: string): void {
    // Whoever started the program must see why it stops, wherever the log goes.
    if (!this.settings.syslog || level === 'critical') {
      const plain = `${this.program}: ${level === 'critical' ? '' : `${level}: `}${message}\n`;
      send(this.stderr, this.toJournal ? journalLine(level, message) : plain);
    }
    if (!this.settings.syslog) return;
    if (!this.syslog?.writable) {
      this.syslog = openSyslog(this.program, (cause) => {
        if (this.settings.syslog) {
          this.configure({ ...this.settings, syslog: false });
          this.report('warning', `cannot log to syslog (${cause}); install util-linux's logger`);
        }
        this.report(level, message);
      });
    }
    if (this.syslog) send(this.syslog, syslogLine(level, message));
  }
}

function send(stream: Writable, line: string): void {
  if (stream.writable && stream.writableLength < MAX_BACKLOG_BYTES) stream.write(line);
}
