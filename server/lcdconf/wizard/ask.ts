// Puts a question on the terminal.
import type { Key } from 'node:readline';
import { input, select } from '@inquirer/prompts';
import { escapeControls } from '../../../shared/printable.ts';
import { KeyFeed } from './key-feed.ts';
import type { Choice, Prompt } from './question.ts';

export const BACK = Symbol('back');
export const QUIT = Symbol('quit');
export type Answer = string | typeof BACK | typeof QUIT;

/** What a shell reports for a program that Ctrl-C ended. */
export const INTERRUPTED = 130;

const OTHER = Symbol('other');

/** Runs a prompt that Escape can end. */
export async function escapable<T>(
  prompt: (context: { input: KeyFeed; signal: AbortSignal }) => Promise<T>,
): Promise<T | typeof BACK | typeof QUIT> {
  const escape = new AbortController();
  const keys = new KeyFeed(process.stdin);
  keys.on('keypress', (_text: unknown, key: Key | undefined) => {
    if (key?.name === 'escape') escape.abort();
  });
  try {
    return await prompt({ input: keys, signal: escape.signal });
  } catch (error) {
    if (escape.signal.aborted) return BACK;
    if (error instanceof Error && error.name === 'ExitPromptError') return QUIT;
    throw error;
  } finally {
    keys.destroy();
  }
}

function askForText(prompt: Prompt, initial: string | undefined): Promise<Answer> {
  const validate = async (answer: string): Promise<string | true> => {
    const refusal = await prompt.refuse?.(answer);
    return refusal === undefined ? true : escapeControls(refusal);
  };
  const config = {
    message: `${escapeControls(prompt.title)}:`,
    default: initial === undefined ? undefined : escapeControls(initial),
  };
  return escapable((context) =>
    input({ ...config, validate: (answer) => context.input.holdDuring(validate(answer)) }, context),
  );
}

export async function ask(prompt: Prompt): Promise<Answer> {
  if (prompt.choices.length === 0) return askForText(prompt, prompt.initial);
  // An answer that was typed before going back is none of the choices.
  const { initial } = prompt;
  const typedBefore =
    initial === undefined || prompt.choices.some(({ value }) => value === initial)
      ? []
      : [{ value: initial }];
  const choices = [
    ...[...prompt.choices, ...typedBefore].map((choice: Choice) => ({
      ...choice,
      name: escapeControls(choice.name ?? choice.value),
    })),
    ...(prompt.other === undefined ? [] : [{ value: OTHER, name: prompt.other } as const]),
  ];
  const config = {
    message: escapeControls(prompt.title),
    choices,
    default: prompt.initial,
    pageSize: 12,
    loop: false,
    theme: { style: { keysHelpTip: () => 'Up and Down move, Enter chooses, Esc goes back' } },
  };
  for (;;) {
    const chosen = await escapable((context) => select<string | typeof OTHER>(config, context));
    if (chosen !== OTHER) return chosen;
    const typed = await askForText(prompt, undefined);
    if (typed !== BACK) return typed;
  }
}
