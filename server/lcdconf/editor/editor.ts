import { errorMessage, isConfigError } from '../../../shared/errors.ts';
import { escapeControls } from '../../../shared/printable.ts';
import { wrap } from '../../../shared/wrap.ts';
import { formatFinding } from '../checking/finding.ts';
import { type Edit, applyEdits, newFindings } from '../editing/edits.ts';
import {
  ChangedMeanwhile,
  changesBetween,
  formatDiff,
  requireWritable,
  saveChanges,
} from '../editing/save.ts';
import type { Environment, Options } from '../environment.ts';
import type { ConfigFiles } from '../reading/config-files.ts';
import { type Key, coreKey, isLacking, pathOf } from '../reading/keys.ts';
import { BACK, INTERRUPTED, QUIT, ask } from '../wizard/ask.ts';
import type { Prompt } from '../wizard/question.ts';
import { chooseRow } from './choose-row.ts';
import { type KeyAnswer, askAboutKey, askForAnother } from './key-dialog.ts';
import { type KeyRow, listKeys } from './rows.ts';

const SAVE: Prompt = {
  title: 'Save these changes?',
  help: [],
  choices: [
    { value: 'yes', name: 'Save' },
    { value: 'more', name: 'Go on editing' },
    { value: 'no', name: 'Quit without saving' },
  ],
};

/** An exit status, or undefined to go on editing. */
type Outcome = number | undefined;

/** `lcdconf edit`. */
export class Editor {
  private original: ConfigFiles;
  private edited: ConfigFiles;
  /** Kept so that they can be made again, if something else changes the file meanwhile. */
  private readonly edits: Edit[] = [];

  constructor(
    private readonly read: () => ConfigFiles,
    private readonly environment: Environment,
    private readonly options: Options,
  ) {
    this.original = this.edited = read();
  }

  async run(): Promise<number> {
    requireWritable(this.original.file);
    this.say(`Editing ${this.original.file}. You will see the changes before they are saved.`);
    const { rows, otherFindings } = await listKeys(this.edited);
    for (const finding of otherFindings) this.say(formatFinding(finding));
    if (rows.some(({ problems }) => problems.length > 0))
      this.say('Type ! to list the keys that have a problem.');
    let outcome: Outcome;
    while (outcome === undefined) outcome = await this.step();
    return outcome;
  }

  private say(text: string): void {
    this.environment.print(wrap(escapeControls(text), this.environment.columns ?? Infinity));
  }

  private async step(): Promise<Outcome> {
    const { rows } = await listKeys(this.edited);
    const changed = new Set(this.edits.map(({ section, key }) => `${section}.${key}`));
    const chosen = await chooseRow(rows, changed.size);
    if (chosen === QUIT) return this.apply(QUIT);
    if (chosen === BACK || chosen === 'finish') return this.finish();
    return chosen === 'add driver' ? this.addDriver(rows) : this.editRow(chosen);
  }

  private async editRow({ key, help, problems }: KeyRow): Promise<Outcome> {
    for (const line of [...problems.map((problem) => `Problem: ${problem}`), help]) this.say(line);
    return this.apply(await askAboutKey(key, this.edited));
  }

  /** Goes on to the keys that the new driver cannot do without. */
  private async addDriver(rowsBefore: readonly KeyRow[]): Promise<Outcome> {
    const known = new Set(rowsBefore.map(({ key }) => pathOf(key)));
    let outcome = await this.apply(await askForAnother(coreKey('Driver') as Key, this.edited));
    for (const row of (await listKeys(this.edited)).rows) {
      if (!known.has(pathOf(row.key)) && isLacking(row.key, this.edited)) outcome ??= await this.editRow(row);
    }
    return outcome;
  }

  private async apply(answer: KeyAnswer): Promise<Outcome> {
    if (answer === QUIT) {
      this.say('Nothing was saved.');
      return INTERRUPTED;
    }
    if (answer === BACK) return undefined;
    await this.reportingRefusals(async () => {
      const next = await applyEdits(this.edited, [answer]);
      if (changesBetween(this.edited, next).length > 0) this.edits.push(answer);
      for (const finding of await newFindings(this.edited, next)) this.say(formatFinding(finding));
      this.edited = next;
    });
    return undefined;
  }

  /** The edits are kept after a refusal, so that its cause can be mended. */
  private async reportingRefusals<T>(work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!isConfigError(error)) throw error;
      this.say(errorMessage(error));
      return undefined;
    }
  }

  private async finish(): Promise<Outcome> {
    const changes = changesBetween(this.original, this.edited);
    if (changes.length === 0) {
      this.say('Nothing was changed.');
      return 0;
    }
    this.environment.print(`${await formatDiff(changes)}\n`);
    const answer = await ask(SAVE);
    if (answer === QUIT) return this.apply(QUIT);
    if (answer === 'no') {
      this.say('Nothing was saved.');
      return 0;
    }
    if (answer !== 'yes') return undefined;
    return this.reportingRefusals(async () => {
      try {
        saveChanges(changes, { backup: this.options.backup });
      } catch (error) {
        if (!(error instanceof ChangedMeanwhile)) throw error;
        return this.startFromNewFile();
      }
      this.say(`Saved ${changes.map(({ after }) => after.file).join(', ')}. Restart LCDd to use it.`);
      return 0;
    });
  }

  private async startFromNewFile(): Promise<Outcome> {
    const original = this.read();
    let edited = original;
    for (const edit of this.edits) edited = await applyEdits(edited, [edit]);
    [this.original, this.edited] = [original, edited];
    this.say('Something else changed the file meanwhile. Here are your changes to the new file.');
    return this.finish();
  }
}
