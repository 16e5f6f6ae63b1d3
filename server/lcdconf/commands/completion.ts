// Shell completion: yargs offers the commands and flags, and this the keys and values.
import type { FallbackCompletionFunction } from 'yargs';
import type { DriverSources } from '../reading/config-files.ts';
import { currentKeys, keyOf, pathOf, splitPath, suggestedValues } from '../reading/keys.ts';
import { sameName, shippedSections } from '../reading/sections.ts';

const KEY_COMMANDS = ['get', 'set', 'unset', 'describe'];

const beginningWith = (start: string, texts: readonly string[]): string[] =>
  texts.filter((text) => text.toLowerCase().startsWith(start.toLowerCase()));

async function offers(command: string, words: readonly string[], sources: DriverSources): Promise<string[]> {
  const sections = await shippedSections(sources);
  // bash cuts `Key=value` into three words and completes the last; zsh leaves it whole.
  const word = words.at(-1) ?? '';
  const whole = words.slice(word === '=' ? -2 : words.at(-2) === '=' ? -3 : -1).join('');
  const [, path, typed = ''] = /^([^=]+\.[^=]+?)\+?=(.*)$/.exec(whole) ?? [];
  if (path === undefined) {
    const keys = sections.flatMap(currentKeys).filter(({ name }) => !name.endsWith('*'));
    const names = command === 'describe' ? sections.map(({ name }) => name) : [];
    return beginningWith(word, [...names, ...keys.map(pathOf)]);
  }
  const wanted = splitPath(path);
  const section = sections.find(({ name }) => sameName(name, wanted.section));
  const values = section ? suggestedValues(keyOf(section, wanted.key), sources) : [];
  const prefix = whole === word ? word.slice(0, word.length - typed.length) : '';
  return beginningWith(typed, values).map((value) => prefix + value);
}

/** What to offer for the shell's words, or nothing where yargs knows best. */
async function ownOffers(words: readonly string[], sources: DriverSources): Promise<string[] | undefined> {
  if (words[0] !== '--get-yargs-completions') return undefined;
  // With nothing on offer, the shell completes the name of a file.
  if (['-c', '--config'].includes(words.at(-2) ?? '')) return [];
  const command = words.slice(0, -1).find((word) => KEY_COMMANDS.includes(word));
  return command === undefined || words.at(-1)?.startsWith('-') ? undefined : offers(command, words, sources);
}

/** The offers are worked out beforehand, since yargs runs the half-typed command while it waits for them. */
export async function completer(
  words: readonly string[],
  sources: DriverSources,
): Promise<FallbackCompletionFunction> {
  const own = await ownOffers(words, sources);
  return (_word, _argv, usual, done) => {
    if (own) done(own);
    else usual();
  };
}
