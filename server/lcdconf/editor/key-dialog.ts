// Asks what shall become of one key, with the wizard's questions.
import { serverSchema } from '../../config/schemas.ts';
import type { Edit } from '../editing/edits.ts';
import type { ConfigFiles } from '../reading/config-files.ts';
import {
  type Key,
  defaultOf,
  entriesOf,
  keyOf,
  kindOf,
  pathOf,
  sameValue,
  valuesInEffect,
} from '../reading/keys.ts';
import { BACK, QUIT, ask } from '../wizard/ask.ts';
import type { Choice, Prompt } from '../wizard/question.ts';
import { driverQuestion, valueQuestion } from '../wizard/value-questions.ts';
import { isFamily } from './rows.ts';

/** `BACK` also stands for an answer that changes nothing. */
export type KeyAnswer = Edit | typeof BACK | typeof QUIT;

// No value in a file can hold a NUL.
const RESET = '\0reset';
const TYPE = '\0type';

const editOf = ({ section, name }: Key, values: readonly string[]): Edit => ({
  section: section.name,
  key: name,
  values,
});
const writtenValues = (key: Key, configuration: ConfigFiles): string[] =>
  entriesOf(key, configuration).map(({ value }) => value);

function resetChoices(key: Key, configuration: ConfigFiles): Choice[] {
  if (writtenValues(key, configuration).length === 0) return [];
  const fallback = defaultOf(key, configuration);
  return [
    { value: RESET, name: fallback ? `Reset to the default, ${fallback}` : 'Reset, which removes the key' },
  ];
}

function valuePrompt(key: Key, configuration: ConfigFiles): Prompt {
  const question = valueQuestion(key, configuration);
  return kindOf(key) === 'secret' ? { ...question, initial: undefined } : question;
}

async function askForValue(key: Key, configuration: ConfigFiles): Promise<KeyAnswer> {
  const prompt = valuePrompt(key, configuration);
  const reset = resetChoices(key, configuration);
  const isTyped = prompt.choices.length === 0;
  const first = isTyped && reset.length > 0 ? [{ value: TYPE, name: 'Type a new value' }] : prompt.choices;
  let answer = await ask({
    ...prompt,
    choices: [...first, ...reset],
    ...(first !== prompt.choices && { initial: TYPE }),
  });
  if (answer === TYPE) answer = await ask(prompt);
  if (answer === BACK || answer === QUIT) return answer;
  if (answer === RESET || answer === '') return editOf(key, []);
  const [present] = [...writtenValues(key, configuration), ...valuesInEffect(key, configuration)];
  return present !== undefined && sameValue(key.spec, answer, present) ? BACK : editOf(key, [answer]);
}

/** Adds a value to a list. */
export async function askForAnother(key: Key, configuration: ConfigFiles): Promise<KeyAnswer> {
  const values = writtenValues(key, configuration);
  let prompt = { ...valuePrompt(key, configuration), initial: undefined };
  if (key.spec === serverSchema.keys.Driver) {
    const question = await driverQuestion(values.length, configuration);
    const choices = question.choices.filter(({ value }) => value !== '' && !values.includes(value));
    prompt = { ...question, title: 'Which driver shall be added?', choices, initial: undefined };
  }
  const answer = await ask(prompt);
  if (answer === BACK || answer === QUIT) return answer;
  return answer === '' ? BACK : editOf(key, [...values, answer]);
}

async function askAboutList(key: Key, configuration: ConfigFiles): Promise<KeyAnswer> {
  const values = writtenValues(key, configuration);
  if (values.length === 0) return askForAnother(key, configuration);
  const choices = [
    { value: TYPE, name: 'Add a value' },
    ...values.map((value, index) => ({ value: String(index), name: `Remove ${value || '""'}` })),
    ...resetChoices(key, configuration),
  ];
  const answer = await ask({ title: pathOf(key), help: [], choices });
  if (answer === BACK || answer === QUIT) return answer;
  if (answer === TYPE) return askForAnother(key, configuration);
  return editOf(key, answer === RESET ? [] : values.toSpliced(Number(answer), 1));
}

export async function askAboutKey(key: Key, configuration: ConfigFiles): Promise<KeyAnswer> {
  if (!isFamily(key)) return (key.spec?.list ? askAboutList : askForValue)(key, configuration);
  const stem = key.name.slice(0, -1);
  const name = await ask({
    title: stem ? `The key's name after ${stem}` : "The key's name",
    help: [],
    choices: [],
  });
  if (name === BACK || name === QUIT) return name;
  return name.trim() === '' ? BACK : askAboutKey(keyOf(key.section, stem + name.trim()), configuration);
}
