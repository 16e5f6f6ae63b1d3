import { type ChildProcess, spawn } from 'node:child_process';
import { constants } from 'node:fs';
import type { Duplex, Readable } from 'node:stream';
import { errorMessage } from '../../shared/errors.ts';
import { decodeText } from '../../shared/wire/bytes.ts';
import { LineReader } from '../../shared/wire/line-reader.ts';
import { describeEnding } from './endings.ts';
import { type HostProgram, allows } from './host-program.ts';
import type { Setup } from './setup.ts';

// The descriptors are those of host/host.h.
const CONTROL_FD = 3;
const CHANNEL_FD = 4;
const PROGRAM_BY_DESCRIPTOR = '/proc/self/fd/6';

/** Hears one worker, from its start to its end. */
export interface WorkerListener {
  line(word: string, rest: string): void;
  /** `how` follows the module's name in a sentence. */
  ended(how: string): void;
}

function readLines(stream: Readable, line: (text: string) => void): void {
  const reader = new LineReader({
    line: (bytes) => line(decodeText(bytes, 'auto')),
    tooLong: () => undefined,
  });
  stream.on('data', (chunk: Buffer) => reader.push(chunk.toString('latin1')));
}

/** The server's end of a keeper process, which runs one worker after another. See host/keeper.c. */
export class Keeper {
  private readonly child: ChildProcess;
  private readonly gone: Promise<void>;
  private goneBecause: string | undefined;
  private worker: { listener: WorkerListener; ended: Promise<void>; onEnded: () => void } | undefined;

  constructor(program: HostProgram, setup: Setup) {
    const file = allows(program.path, constants.X_OK) ? program.path : PROGRAM_BY_DESCRIPTOR;
    this.child = spawn(file, setup.args, {
      argv0: 'LCDd-module',
      // Standard output goes by a detour, as Node would make it blocking for the server too.
      stdio: ['inherit', 'ignore', 'pipe', 'pipe', 'pipe', 1, program.descriptor],
    });
    this.gone = new Promise((resolve) => {
      const end = (how: string): void => {
        this.goneBecause ??= how;
        this.endWorker(how);
        for (const stream of this.streams()) stream?.destroy();
        resolve();
      };
      this.child.on('exit', (status, signal) =>
        end(`lost its host process (${signal ?? `status ${status ?? 0}`})`),
      );
      this.child.on('error', (error) => {
        if (this.child.pid === undefined) end(`has no host process (${errorMessage(error)})`);
      });
    });
    // A broken pipe says nothing that the exit does not.
    for (const stream of this.streams()) stream?.on('error', () => undefined);
    const [, , stderr, control, channel] = this.streams();
    if (stderr) readLines(stderr, (text) => this.worker?.listener.line('stderr', text));
    if (channel) readLines(channel, (text) => this.hear(text));
    control?.write(setup.config);
  }

  get alive(): boolean {
    return this.goneBecause === undefined;
  }

  /** Starts a worker, once the last one is gone. */
  async start(listener: WorkerListener): Promise<void> {
    while (this.worker) {
      this.kill(this.worker.listener);
      await this.worker.ended;
    }
    if (this.goneBecause !== undefined) {
      listener.ended(this.goneBecause);
      return;
    }
    let onEnded = (): void => undefined;
    const ended = new Promise<void>((resolve) => (onEnded = resolve));
    this.worker = { listener, ended, onEnded };
    this.order('S');
  }

  /** Kills the worker, if it is still the one that `listener` hears. */
  kill(listener: WorkerListener): void {
    if (this.worker?.listener === listener) this.order('K');
  }

  /** Sends to the worker. `bytes` has one character for each. */
  send(bytes: string): void {
    this.streams()[CHANNEL_FD]?.write(bytes, 'latin1');
  }

  /** A keeper that was stopped watches nothing. This is the one signal that root takes from its session. */
  wake(): void {
    this.child.kill('SIGCONT');
  }

  /** Lets the keeper see the server go, upon which it ends its worker and itself. */
  release(): Promise<void> {
    this.wake();
    for (const descriptor of [CHANNEL_FD, CONTROL_FD]) this.streams()[descriptor]?.end();
    return this.gone;
  }

  /** Node leaves them out when it has no descriptors to spare. */
  private streams(): readonly (Duplex | null | undefined)[] {
    return (this.child.stdio as unknown as (Duplex | null)[] | undefined) ?? [];
  }

  private order(letter: 'S' | 'K'): void {
    this.wake();
    this.streams()[CONTROL_FD]?.write(letter);
  }

  private hear(text: string): void {
    const [word = ''] = text.split(' ', 1);
    const rest = text.slice(word.length + 1);
    if (word === 'ended') this.endWorker(describeEnding(rest));
    else this.worker?.listener.line(word, rest);
  }

  private endWorker(how: string): void {
    const { worker } = this;
    this.worker = undefined;
    worker?.listener.ended(how);
    worker?.onEnded();
  }
}
