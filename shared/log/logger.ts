/** LCDproc's report levels. A level's number is its index. */
export const LOG_LEVELS = ['critical', 'error', 'warning', 'notice', 'info', 'debug'] as const;

export type LogLevel = (typeof LOG_LEVELS)[number];

/** Writes one line to the log. Control characters in it are escaped. */
export type Report = (level: LogLevel, message: string) => void;

/** The diagnostics channel that gets each line written to standard error. The curses driver redraws them. */
export const STDERR_LOG_CHANNEL = 'lcdproc-ts:log';
