import { spawnSync } from 'node:child_process';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { Size } from '../../shared/config/schema.ts';
import { type Report, STDERR_LOG_CHANNEL } from '../../shared/log/logger.ts';
import { type StandardOutput, openStandardOutput } from '../kit/standard-output.ts';
import { isUtf8Locale } from './character-sets.ts';
import type { Terminal, TerminalListener } from './terminal.ts';

// The other screen, with no cursor. Leaving it also ends the colours and the scrolling region.
const ENTER_SCREEN = '\x1b[?1049h\x1b[?25l';
const LEAVE_SCREEN = '\x1b[0m\x1b[r\x1b[999H\x1b[?25h\x1b[?1049l';
const FATAL_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR2', 'SIGALRM'] as const;
const KEPT_LOG_LINES = 200;
// What a serial line, which reports no size, is taken to have.
const USUAL_SIZE: Size = { width: 80, height: 24 };

/** The terminal on this process's standard streams. */
export class ProcessTerminal implements Terminal {
  readonly utf8 = isUtf8Locale(process.env);
  readonly colourDepth = process.stdout.getColorDepth();
  readonly hasKeyboard = process.stdin.isTTY;
  private readonly output: StandardOutput;
  private readonly log: string[] = [];
  private readonly undo: (() => unknown)[] = [];

  constructor(
    private readonly listener: TerminalListener,
    report: Report,
  ) {
    this.output = openStandardOutput(report);
    if (this.hasKeyboard) this.readKeyboard();
    if (process.stderr.isTTY) this.keepLog();
    this.listen(process.stdout, 'resize', () => listener.disturbed());
    this.listen(process, 'exit', () => void this.close());
    for (const signal of FATAL_SIGNALS) this.listen(process, signal, () => this.beforeSignal(signal));
    this.listen(process, 'SIGTSTP', this.suspend);
    void this.write(ENTER_SCREEN);
  }

  size(): Size {
    const { columns, rows } = process.stdout;
    return columns > 0 && rows > 0 ? { width: columns, height: rows } : USUAL_SIZE;
  }

  recentLog(): string {
    return this.log.join('');
  }

  write(text: string): Promise<void> {
    return this.output.write(text);
  }

  close(): Promise<void> {
    if (this.undo.length === 0) return Promise.resolve();
    for (const undo of this.undo.splice(0)) undo();
    // The log would vanish with the screen, and it may say why the server ends.
    const written = this.write(LEAVE_SCREEN + this.recentLog());
    this.output.close();
    return written;
  }

  /** First in line, so that `beforeSignal` can count the listeners that are called only once. */
  private listen(emitter: NodeJS.EventEmitter, event: string, handler: (text: string) => void): void {
    emitter.prependListener(event, handler);
    this.undo.push(() => emitter.off(event, handler));
  }

  private readKeyboard(): void {
    const { stdin } = process;
    // To the server SIGHUP means reload, so it would live on, unseen, after its window was closed.
    const hungUp = (): void => {
      if (this.undo.length > 0) process.kill(process.pid, 'SIGTERM');
    };
    this.undo.push(() => stdin.setRawMode(false).pause());
    this.listen(stdin, 'error', hungUp);
    this.listen(stdin, 'end', hungUp);
    this.takeKeysUnbuffered();
    this.listen(stdin, 'data', (text) => {
      // Ctrl-C comes this way only where there is no stty.
      if (text.includes('\x03')) process.kill(0, 'SIGINT');
      this.listener.input(text);
    });
    stdin.setEncoding('utf8').resume();
  }

  private takeKeysUnbuffered(): void {
    process.stdin.setRawMode(false).setRawMode(true);
    // Raw mode turns Ctrl-C off. A server that has dropped its privileges could not pass it on to its group.
    spawnSync('stty', ['isig'], { stdio: ['inherit', 'ignore', 'ignore'] });
  }

  private keepLog(): void {
    const keep = (line: unknown): void => {
      if (this.log.push(`${String(line)}\n`) > KEPT_LOG_LINES) this.log.shift();
    };
    subscribe(STDERR_LOG_CHANNEL, keep);
    this.undo.push(() => unsubscribe(STDERR_LOG_CHANNEL, keep));
  }

  /** A signal that nobody else handles ends the process, with no `exit` event. */
  private beforeSignal(signal: NodeJS.Signals): void {
    if (process.listenerCount(signal) > 1) return;
    void this.close();
    process.kill(process.pid, signal);
  }

  /** Leaves the terminal's modes to the shell, which may have taken it back already. */
  private readonly suspend = (): void => {
    void this.write(LEAVE_SCREEN);
    process.off('SIGTSTP', this.suspend);
    // This returns when the job is continued.
    process.kill(process.pid, 'SIGTSTP');
    process.on('SIGTSTP', this.suspend);
    if (this.hasKeyboard) this.takeKeysUnbuffered();
    void this.write(ENTER_SCREEN);
    this.listener.disturbed();
  };
}
