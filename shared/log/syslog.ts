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
  return `<${DAEMON_FACILITY * 8 + SEVERITIES[level]}>${message}`;
}

/** The journal reads a severity from a service's output, but no facility. */
export function journalLine(level: LogLevel, message: string): string {
  return `<${SEVERITIES[level]}>${message}`;
}

/**
 * Opens a stream that takes `syslogLine`s. Node cannot write to syslog's datagram socket, so a `logger` child
 * does that. The child runs until its input ends, so our last lines get through after we exit.
 *
 * `onFailure` is called if `logger` does not work on this system. Two other failures are worth a later retry:
 * the stream stops being writable if the child is killed, and no stream is returned if it cannot be started
 * for lack of memory or file descriptors.
 */
export function openSyslog(tag: string, onFailure: (cause: string) => void): Writable | undefined {
  const { spawn } = process.getBuiltinModule('node:child_process');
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
