import { clearScreenDown } from 'node:readline';
import { PassThrough } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ReadStream } from 'node:tty';

/** A run of text, an escape sequence, Enter as CR LF, or any other one key. */
const FIRST_KEY = /^(?:[ -~\x80-\xff]+|\x1b[[O][ -?]*[@-~]|\r\n|[^])/;
const CTRL_Z = 0x1a;

/**
 * Gives one prompt the terminal's keys, and lets it act on each before the next. A slow link delivers several
 * keys at once, and Enter would then choose from the list as it was before the search.
 * Keys that are left when the feed is destroyed stay in the terminal's stream, for the next prompt.
 */
export class KeyFeed extends PassThrough {
  private work: Promise<unknown> | undefined;

  constructor(private readonly terminal: ReadStream) {
    super();
    terminal.on('data', this.onBytes).on('end', this.onEnd).resume();
  }

  /** Readline turns raw mode on when it opens, and off when it closes, as it does at Ctrl-D. */
  setRawMode(isRaw: boolean): void {
    this.terminal.setRawMode(isRaw);
    if (!isRaw) this.destroy();
  }

  /** Holds back the next key until `work` is done, because a busy prompt drops keys. */
  holdDuring<T>(work: Promise<T>): Promise<T> {
    this.work = work;
    return work;
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.terminal.off('data', this.onBytes).off('end', this.onEnd).pause();
    done(error);
  }

  private readonly onEnd = (): void => void this.end();

  private readonly onBytes = (bytes: Buffer): void => void this.passFirstKey(bytes);

  /** Returns after `fg`. Readline's own Ctrl-Z stops reading for good, which would lose the user's edits. */
  private suspend(): void {
    clearScreenDown(process.stdout);
    this.terminal.setRawMode(false);
    process.kill(process.pid, 'SIGTSTP');
    this.terminal.setRawMode(true);
  }

  private async passFirstKey(bytes: Buffer): Promise<void> {
    const length = FIRST_KEY.exec(bytes.toString('latin1'))?.[0].length ?? 0;
    this.terminal.pause().unshift(bytes.subarray(length));
    if (bytes[0] === CTRL_Z) this.suspend();
    else this.write(bytes.subarray(0, length));
    await nextTurn();
    await Promise.allSettled([this.work]);
    // A prompt that has its answer closes one turn later.
    await nextTurn();
    await nextTurn();
    if (!this.destroyed) this.terminal.resume();
  }
}
