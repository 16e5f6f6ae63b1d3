import type { ConfigFiles } from '../reading/config-files.ts';

export interface Choice {
  readonly value: string;
  /** What to show, if not the value. */
  readonly name?: string;
  readonly description?: string;
}

export interface Prompt {
  readonly title: string;
  /** Lines to show above the title. */
  readonly help: readonly string[];
  /** With none, the answer is typed. */
  readonly choices: readonly Choice[];
  /** The name of a last choice that leads to a typed answer. */
  readonly other?: string;
  /** What Enter alone answers. */
  readonly initial?: string | undefined;
  /** Why a typed answer will not do, if it will not. */
  refuse?(answer: string): string | undefined | Promise<string | undefined>;
}

export interface Question extends Prompt {
  /** A question is asked once, */
  readonly id: string;
  /** unless it is about a fault that is still there. */
  readonly insistent?: boolean;
  apply(answer: string): ConfigFiles;
}
