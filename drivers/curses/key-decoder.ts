import type { Cancel, Clock } from '../../shared/clock.ts';

// An Escape that nothing follows within this time is the key, and not the start of a sequence.
const SEQUENCE_WAIT_MS = 50;
// No key's sequence is as long as this allows. `[[` starts a function key of the Linux console.
const TOKEN = /\x1b(?:\[\[[A-E]|[[O][0-?]{0,32}[@-~$])|\r\n|[^]/gu;
const UNFINISHED = /\x1b(?:\[\[|[[O][0-?]{0,32})?$/;
const NAMED: Readonly<Record<string, string>> = {
  '\r': 'Enter',
  '\n': 'Enter',
  '\r\n': 'Enter',
  '\x1bOM': 'Enter',
  '\x1b': 'Escape',
};
const BY_LAST_CHARACTER: Readonly<Record<string, string>> = { A: 'Up', B: 'Down', C: 'Right', D: 'Left' };

function keyOf(token: string): string | undefined {
  if (token in NAMED) return NAMED[token];
  if (!token.startsWith('\x1b')) return token;
  return token.startsWith('\x1b[[') ? undefined : BY_LAST_CHARACTER[token.slice(-1)];
}

/** Turns what a terminal sends into key names and single characters. Other keys' sequences are dropped. */
export class KeyDecoder {
  private unfinished = '';
  private cancelWait: Cancel | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly onKey: (key: string) => void,
  ) {}

  feed(input: string): void {
    this.stop();
    const text = this.unfinished + input;
    this.unfinished = UNFINISHED.exec(text)?.[0] ?? '';
    this.decode(text.slice(0, text.length - this.unfinished.length));
    if (this.unfinished === '') return;
    this.cancelWait = this.clock.after(SEQUENCE_WAIT_MS, () => {
      this.decode(this.unfinished);
      this.unfinished = '';
    });
  }

  stop(): void {
    this.cancelWait?.();
  }

  private decode(text: string): void {
    for (const [token] of text.matchAll(TOKEN)) {
      const key = keyOf(token);
      if (key !== undefined) this.onKey(key);
    }
  }
}
