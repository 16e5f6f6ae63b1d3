import { spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import type { Writable } from 'node:stream';
import type { LogLevel } from './logger.ts';

const DAEMON_FACILITY = 3;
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

/**
 * A stream of `syslogLine`s to syslog. Node cannot write to its datagram socket, so one `logger` child
 * does. The child ends with its input, which lets our last lines through when we exit.
 */
export function openSyslog(tag: string, onFailure: (cause: string) => void): Writable {
  const child = spawn('logger', ['--prio-prefix', '-t', tag], {
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: true,
  });
  child.on('error', (error) => onFailure(error.message));
  child.on('exit', (status, signal) => {
    if (status !== 0) onFailure(`logger ended with ${signal ?? `status ${String(status)}`}`);
  });
  child.stdin.on('error', () => undefined);
  child.unref();
  (child.stdin as Socket).unref();
  return child.stdin;
}
