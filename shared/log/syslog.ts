import { spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import type { Writable } from 'node:stream';
import { errorCode } from '../errors.ts';
import type { LogLevel } from './logger.ts';

const DAEMON_FACILITY = 3;
const SHORTAGES = ['EAGAIN', 'EMFILE', 'ENFILE'];
const SEVERITIES: Readonly<Record<LogLevel, number>> = {
  critical: 2,
  error: 3,
  warning: 4,
  notice: 5,
  info: 6,
  debug: 7,
};

export function syslogLine(level: LogLevel, message: string): string {
  return `<${DAEMON_FACILITY * 8 + SEVERITIES[level]}>${message}\n`;
}

/** The journal reads a severity from a service's output, but no facility. */
export function journalLine(level: LogLevel, message: string): string {
  return `<${SEVERITIES[level]}>${message}\n`;
}

/**
 * A stream of `syslogLine`s to syslog. Node cannot write to its datagram socket, so one `logger` child
 * does. The child ends with its input, which lets our last lines through when we exit.
 *
 * `onFailure` means that `logger` does not work here. If it was only killed, the stream stops being
 * writable, and if the system is short of memory or descriptors there is none: try again later.
 */
export function openSyslog(tag: string, onFailure: (cause: string) => void): Writable | undefined {
  try {
    const child = spawn('logger', ['--prio-prefix', '-t', tag], {
      stdio: ['pipe', 'ignore', 'ignore'],
      detached: true,
    });
    child.on('error', (error) => {
      if (!SHORTAGES.includes(errorCode(error) ?? '')) onFailure(error.message);
    });
    child.on('exit', (status) => {
      if (status) onFailure(`logger ended with status ${status}`);
    });
    child.unref();
    return (child.stdin as Socket).on('error', () => undefined).unref();
  } catch {
    return undefined;
  }
}
