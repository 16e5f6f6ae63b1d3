import { errorMessage, isConfigError } from '../../../shared/errors.ts';
import { escapeControls } from '../../../shared/printable.ts';
import { check } from '../checking/check.ts';
import type { Environment, Options } from '../environment.ts';
import type { ConfigFiles } from '../reading/config-files.ts';
import { formatFinding } from '../checking/finding.ts';
import { changesBetween, formatDiff, requireWritable, saveChanges } from '../editing/save.ts';
import { wrap } from '../../../shared/wrap.ts';
import { BACK, INTERRUPTED, QUIT, ask } from './ask.ts';
import type { Prompt } from './question.ts';
import { nextQuestion } from './questions.ts';
import { controlsService, isServiceRunning, offerStart, startService, stopService } from './start-service.ts';

const SAVE: Prompt = {
  title: 'Save these changes?',
  help: [],
  choices: [
    { value: 'yes', name: 'Save' },
    { value: 'no', name: 'Quit without saving' },
  ],
};

const TEST: Prompt = {
  title: 'Test the display now?',
  help: [],
  choices: [
    { value: 'yes', name: 'Show test patterns' },
    { value: 'no', name: 'Not now; lcdconf test does it later' },
  ],
};

/** Where the interview stands before a question. Going back is returning to an earlier one. */
interface InterviewState {
  readonly configuration: ConfigFiles;
  readonly answers: ReadonlyMap<string, string>;
  /** What was answered here before going back. */
  readonly earlier?: string;
}

async function offerTestAndStart(configuration: ConfigFiles, environment: Environment): Promise<number> {
  const say = (text: string): void => environment.print(wrap(text, environment.columns ?? Infinity));
  const hasService = controlsService(configuration.file);
  const isRunning = hasService && isServiceRunning();
  if (isRunning) say('LCDd is running. The test stops it, and starts it again afterwards.');
  const answer = await ask(TEST);
  if (answer === QUIT) return 0;
  if (answer !== 'yes') return !hasService || (await offerStart(say)) ? 0 : 1;

  const { runDisplayTest } = await import('../display-test/run-test.ts');
  if (isRunning) stopService();
  let status: number;
  try {
    status = await runDisplayTest(configuration, environment);
  } finally {
    if (isRunning && !startService(say)) status = 1;
  }
  return isRunning || status !== 0 || !hasService || (await offerStart(say)) ? status : 1;
}

export async function runWizard(
  original: ConfigFiles,
  environment: Environment,
  { backup }: Options,
): Promise<number> {
  const { print, columns = Infinity } = environment;
  const say = (text: string): void => print(wrap(escapeControls(text), columns));
  // Better now than after all the questions.
  requireWritable(original.file);
  say(
    `${original.exists ? 'Going through' : 'Creating'} ${original.file}. You will see the changes before they are saved.`,
  );
  say('Enter takes the value on offer, Esc goes back, Ctrl-C quits.');

  const past: InterviewState[] = [];
  let state: InterviewState = { configuration: original, answers: new Map() };
  for (;;) {
    const { configuration, answers, earlier } = state;
    const question = await nextQuestion(configuration, answers);
    const changes = changesBetween(original, configuration);
    print('');
    if (question) {
      question.help.forEach(say);
    } else {
      if (changes.length > 0) print(`${await formatDiff(changes)}\n`);
      for (const finding of await check(configuration)) say(formatFinding(finding));
      if (changes.length === 0) {
        say('There is nothing to change.');
        return offerTestAndStart(configuration, environment);
      }
    }

    const answer = await ask(question ? { ...question, initial: earlier ?? question.initial } : SAVE);
    if (answer === BACK) {
      say(past.length > 0 ? 'Going back.' : 'This is the first question. Ctrl-C quits.');
      state = past.pop() ?? state;
    } else if (question && answer !== QUIT) {
      past.push({ ...state, earlier: answer });
      state = { configuration: question.apply(answer), answers: new Map(answers).set(question.id, answer) };
    } else if (answer === 'yes') {
      try {
        saveChanges(changes, { backup });
        say(`Saved ${changes.map(({ after }) => after.file).join(', ')}. Restart LCDd to use it.`);
      } catch (error) {
        // The answers are kept, so that the cause can be mended and the saving tried again.
        if (!isConfigError(error)) throw error;
        say(errorMessage(error));
        continue;
      }
      return offerTestAndStart(configuration, environment);
    } else {
      say('Nothing was saved.');
      return answer === QUIT ? INTERRUPTED : 0;
    }
  }
}
