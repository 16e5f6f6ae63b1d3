import { type Interface, createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { escapeControls } from '../../../shared/printable.ts';
import { wrap } from '../../../shared/wrap.ts';
import type { Environment } from '../environment.ts';
import type { Verdict } from './bug-report.ts';
import type { Viewer } from './display-test.ts';

const ANSWERS: readonly (readonly [RegExp, Verdict])[] = [
  [/^y(es)?$/i, 'right'],
  [/^no?$/i, 'wrong'],
  [/^$/, 'not checked'],
];

export interface ViewerOptions {
  /** How long each pattern stays. Without it, the viewer is asked. */
  readonly seconds: number | undefined;
  /** A driver draws in this terminal, so all text waits until `close`. */
  readonly isTerminalTaken: boolean;
  /** Ends the test early. */
  readonly signal: AbortSignal;
}

export class TerminalViewer implements Viewer {
  private readonly heldBack: string[] = [];
  private input: { readonly reader: Interface; readonly lines: AsyncIterator<string, undefined> } | undefined;

  constructor(
    private readonly environment: Environment,
    private readonly options: ViewerOptions,
  ) {}

  get answers(): boolean {
    return this.options.seconds === undefined;
  }

  say(text: string): void {
    this.write(wrap(escapeControls(text), this.environment.columns ?? Infinity));
  }

  print(line: string): void {
    this.write(escapeControls(line));
  }

  async judge(question: string): Promise<Verdict | undefined> {
    const { seconds, signal } = this.options;
    if (seconds !== undefined)
      return sleep(seconds * 1000, 'not checked' as const, { signal }).catch(() => undefined);
    while (!signal.aborted) {
      this.say(`${question} Type y or n, then Enter. Enter alone skips.`);
      const line = await this.readLine();
      if (line === undefined) break;
      const verdict = ANSWERS.find(([answer]) => answer.test(line.trim()))?.[1];
      if (verdict) return verdict;
    }
    return undefined;
  }

  close(): void {
    this.input?.reader.close();
    for (const text of this.heldBack) this.environment.print(text);
  }

  /** Plain lines and no prompt library, because keys and log lines are printed while a question is open. */
  private async readLine(): Promise<string | undefined> {
    if (!this.input) {
      const reader = createInterface({ input: process.stdin, terminal: false, signal: this.options.signal });
      this.input = { reader, lines: reader[Symbol.asyncIterator]() };
    }
    return (await this.input.lines.next()).value;
  }

  private write(text: string): void {
    if (this.options.isTerminalTaken) this.heldBack.push(text);
    else this.environment.print(text);
  }
}
