import { type ChildProcessWithoutNullStreams, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { type Cancel, withTimeout } from '../../shared/clock.ts';
import type { DriverHost } from '../../shared/driver-api.ts';
import { fileProblem } from '../../shared/errors.ts';
import { decodeText } from '../../shared/wire/bytes.ts';
import { LineReader } from '../../shared/wire/line-reader.ts';
import { relay } from '../kit/relay.ts';

type Host = Pick<DriverHost, 'user' | 'clock' | 'report' | 'device_lost' | 'retain' | 'trace_bytes'>;

const LONGEST_LINE = 1024;
/** A command that prints more is made to wait, so that it cannot keep the server busy. */
const BYTES_READ_PER_MS = 16;
/** Together these stay under the 2 s that a shutdown waits. */
const END_OF_INPUT_GRACE_MS = 1000;
const SIGNAL_GRACE_MS = 300;

export function isRoot(): boolean {
  return process.getuid?.() === 0;
}

function idsOf(user: string): { uid: number; gid: number } {
  const id = (flag: string): number =>
    Number(execFileSync('id', [flag, '--', user], { encoding: 'utf8', stdio: 'pipe' }));
  try {
    return { uid: id('-u'), gid: id('-g') };
  } catch (cause) {
    throw new Error(`there is no user ${user} to run the command as`, { cause });
  }
}

/** The running command. It is never root, unless that is the server's `User`. */
export class Child {
  private readonly ended: Promise<unknown>;
  private readonly pauses = new Set<Cancel>();
  private stopping?: Promise<void>;
  private readonly kill = (): void => this.signal('SIGKILL');

  static async start(host: Host, words: readonly string[], onLine: (line: string) => void): Promise<Child> {
    const [program = '', ...args] = words;
    // In a group of its own it outlives Ctrl-C, to show the goodbye, and its children can be ended with it.
    const running = spawn(program, args, { detached: true, ...(isRoot() && idsOf(host.user)) });
    await once(running, 'spawn').catch((cause: unknown) => {
      throw new Error(`cannot run ${program}: ${fileProblem(cause)}`, { cause });
    });
    return new Child(host, program, running, onLine);
  }

  private constructor(
    private readonly host: Host,
    private readonly program: string,
    private readonly running: ChildProcessWithoutNullStreams,
    onLine: (line: string) => void,
  ) {
    this.ended = new Promise((resolve) => running.once('close', resolve));
    // A server whose last flush is stuck exits without closing the driver.
    process.once('exit', this.kill);
    // `write` hears of it too.
    running.stdin.on('error', () => undefined);
    running.once('exit', (status, signal) => {
      this.signal('SIGTERM');
      const ending = signal ? `was killed by ${signal}` : `exited with status ${status ?? 0}`;
      if (!this.stopping) host.device_lost(new Error(`${program} ${ending}`));
    });
    running.stdout.on('data', (chunk: Buffer) => host.trace_bytes?.('received', chunk));
    this.readLines(running.stdout, onLine);
    this.readLines(running.stderr, (line) => this.log(line));
  }

  /** Settles when the system has taken the bytes, which it does not while the command is far behind. */
  async write(bytes: Buffer): Promise<void> {
    this.host.trace_bytes?.('sent', bytes);
    const cause = await new Promise((resolve) => this.running.stdin.write(bytes, resolve));
    // If it is dying, its exit status says more.
    if (cause && !(await this.endsWithin(SIGNAL_GRACE_MS)))
      throw new Error(`${this.program} closed its standard input`, { cause });
  }

  stop(): Promise<void> {
    return (this.stopping ??= this.end());
  }

  private async end(): Promise<void> {
    const { stdin, stdout, stderr } = this.running;
    stdin.end();
    if (!(await this.endsWithin(END_OF_INPUT_GRACE_MS))) {
      for (const signal of ['SIGTERM', 'SIGKILL'] as const) {
        this.signal(signal);
        if (await this.endsWithin(SIGNAL_GRACE_MS)) break;
      }
    }
    for (const cancel of this.pauses) cancel();
    for (const stream of [stdin, stdout, stderr]) stream.destroy();
    this.running.unref();
    process.off('exit', this.kill);
  }

  private endsWithin(ms: number): Promise<boolean> {
    return withTimeout(this.host.clock, ms, '', this.ended).then(
      () => true,
      () => false,
    );
  }

  private signal(signal: NodeJS.Signals): void {
    try {
      if (this.running.pid) process.kill(-this.running.pid, signal);
    } catch {
      // Nothing is left of the group.
    }
  }

  private readLines(stream: Readable, onLine: (line: string) => void): void {
    const line = (bytes: string): void => onLine(decodeText(bytes, 'auto'));
    const tooLong = (): void => this.log(`printed a line of over ${LONGEST_LINE} bytes, which is ignored`);
    const reader = new LineReader({ line, tooLong }, LONGEST_LINE);
    stream.on('error', () => undefined).on('end', () => reader.end());
    stream.on('data', (chunk: Buffer) => {
      reader.push(chunk.toString('latin1'));
      if (this.stopping || chunk.length < BYTES_READ_PER_MS) return;
      stream.pause();
      const cancel = this.host.clock.after(chunk.length / BYTES_READ_PER_MS, () => {
        this.pauses.delete(cancel);
        stream.resume();
      });
      this.pauses.add(cancel);
    });
  }

  private log(line: string): void {
    relay(this.host, 'warning', `${this.program}: ${line}`);
  }
}
