// What each subcommand does once its arguments are parsed. Each gives its exit status.
import { MAX_FILE_BYTES, TOO_LARGE, readBounded } from '../../../shared/config/load.ts';
import { type Problem, formatPlace, formatProblem } from '../../../shared/config/problem.ts';
import { readingProblems } from '../../../shared/config/resolve.ts';
import { ConfigError, fileProblem } from '../../../shared/errors.ts';
import { escapeControls } from '../../../shared/printable.ts';
import { DEFAULT_CONFIG_FILE } from '../../config/schemas.ts';
import { check } from '../checking/check.ts';
import type { TestOptions } from '../display-test/run-test.ts';
import type { Environment, Options } from '../environment.ts';
import { ConfigFiles } from '../reading/config-files.ts';
import { audit, describe, search } from './describe.ts';
import { applyEdits, newFindings, parseAssignments, valueRefusal } from '../editing/edits.ts';
import { formatFinding, severityOf } from '../checking/finding.ts';
import { dormantFindings, exportJson, importEdits, parseJson } from '../editing/json.ts';
import {
  type Key,
  entriesOf,
  keyOf,
  keysSetIn,
  kindOf,
  pathOf,
  splitPath,
  unknownKeyMessage,
  valuesInEffect,
} from '../reading/keys.ts';
import { migrate } from '../checking/migrate.ts';
import { ChangedMeanwhile, changesBetween, formatDiff, saveChanges } from '../editing/save.ts';
import { coreSections, driverNames, requireSection, sameName, sectionsInFile } from '../reading/sections.ts';
import { wrap } from '../../../shared/wrap.ts';

/** Each try that fails means that another edit got through. */
const MOST_TRIES = 100;

async function readStandardInput(): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    length += chunk.length;
    if (length > MAX_FILE_BYTES) throw new Error(TOO_LARGE);
  }
  return Buffer.concat(chunks);
}

/** What may make a key's value differ from what was meant. */
function doubtsAbout(key: Key, configuration: ConfigFiles): Problem[] {
  return entriesOf(key, configuration).flatMap((entry) => readingProblems(entry, kindOf(key)));
}

export class Subcommands {
  constructor(
    private readonly environment: Environment,
    private readonly options: Options,
  ) {}

  /** As for the server, only a file that was not asked for may be missing, unless it is to be created. */
  read({ optional = this.options.config === undefined } = {}): ConfigFiles {
    const { config = DEFAULT_CONFIG_FILE } = this.options;
    return ConfigFiles.read(config, this.environment.sources, { optional });
  }

  private show(lines: readonly string[]): number {
    if (lines.length > 0) this.environment.print(lines.map(escapeControls).join('\n'));
    return 0;
  }

  private showProse(lines: readonly string[]): number {
    const { columns = Infinity } = this.environment;
    return this.show(lines.flatMap((line) => wrap(escapeControls(line), columns).split('\n')));
  }

  private async save(before: ConfigFiles, after: ConfigFiles): Promise<number> {
    const { print, warn } = this.environment;
    const changes = changesBetween(before, after);
    if (changes.length === 0) return 0;
    if (this.options.dryRun) {
      print(await formatDiff(changes));
    } else {
      const existed = before.exists;
      saveChanges(changes, { backup: this.options.backup });
      for (const { file } of changes.map((change) => change.after)) {
        if (file !== before.file) warn(escapeControls(`changed the drop-in ${file}`));
        else if (!existed) warn(escapeControls(`created ${file}`));
      }
    }
    for (const finding of await newFindings(before, after)) warn(formatFinding(finding));
    return 0;
  }

  async check(): Promise<number> {
    const configuration = this.read();
    const findings = await check(configuration);
    if (!configuration.exists) {
      findings.unshift({
        file: configuration.file,
        kind: 'note',
        message: 'it does not exist, so the defaults serve',
      });
    }
    this.show(findings.map(formatFinding));
    return findings.some((finding) => severityOf(finding) === 'error') ? 1 : 0;
  }

  async get(path: string): Promise<number> {
    const { print, warn, columns } = this.environment;
    const configuration = this.read().requireSyntax();
    const wanted = splitPath(path);
    const key = keyOf(await requireSection(wanted.section, configuration), wanted.key);
    if (!key.spec && !key.section.schema.open) throw new ConfigError(unknownKeyMessage(key));
    for (const doubt of doubtsAbout(key, configuration)) {
      if (doubt.fatal) throw new ConfigError(formatProblem(doubt));
      warn(formatFinding(doubt));
    }
    const values = valuesInEffect(key, configuration);
    if (values.length === 0) {
      const fallback = key.section.schema.open ? 'known default' : 'default';
      throw new ConfigError(`${pathOf(key)} is not set and has no ${fallback}`);
    }
    const entries = entriesOf(key, configuration);
    for (const entry of key.spec?.list ? entries : entries.slice(0, 1)) {
      const refusal = valueRefusal(key, entry.value);
      if (refusal === undefined) continue;
      // The server would not start, so no value is in effect.
      if (key.spec?.strict) throw new ConfigError(`${formatPlace(entry)}: ${refusal}`);
      warn(escapeControls(`${formatPlace(entry)}: warning: ${refusal}`));
    }
    // A script gets the value itself, as far as one line can hold it.
    for (const value of values)
      print(columns !== undefined ? escapeControls(value) : value.replace(/[\r\n]/g, escapeControls));
    return 0;
  }

  /** Reads, changes and saves. If another edit came in between, it starts again from the new file. */
  private async change(
    read: () => ConfigFiles,
    edit: (before: ConfigFiles) => Promise<ConfigFiles>,
  ): Promise<{ before: ConfigFiles; after: ConfigFiles }> {
    for (let tries = 1; ; tries++) {
      const before = read().requireSyntax();
      const after = await edit(before);
      try {
        await this.save(before, after);
        return { before, after };
      } catch (error) {
        if (!(error instanceof ChangedMeanwhile) || tries === MOST_TRIES) throw error;
      }
    }
  }

  async set(assignments: readonly string[]): Promise<number> {
    const edits = parseAssignments(assignments);
    const { after } = await this.change(
      () => this.read({ optional: true }),
      (before) => applyEdits(before, edits),
    );
    // A script may well prepare a section for later, so only a person at a terminal hears of it.
    if (this.environment.columns === undefined) return 0;
    const drivers = driverNames(after);
    const inUse = [...drivers, ...coreSections().map(({ name }) => name)];
    for (const section of new Set(edits.map((edit) => edit.section))) {
      if (inUse.some((name) => sameName(name, section))) continue;
      this.environment.warn(
        escapeControls(`note: [${section}] has no effect yet, because Driver is ${drivers.join(', ')}`),
      );
    }
    return 0;
  }

  async unset(paths: readonly string[]): Promise<number> {
    const edits = paths.map((path) => ({ ...splitPath(path), values: [] }));
    await this.change(
      () => this.read(),
      (before) => applyEdits(before, edits),
    );
    return 0;
  }

  async describe(topic: string | undefined): Promise<number> {
    return this.showProse(await describe(topic, this.read()));
  }

  async search(word: string): Promise<number> {
    const lines = await search(word, this.read());
    if (lines.length === 0) throw new ConfigError(`no key has "${word}" in its name, help or value`);
    return this.showProse(lines);
  }

  async audit(): Promise<number> {
    return this.show(await audit(this.read().requireSyntax()));
  }

  async export(): Promise<number> {
    const configuration = this.read().requireSyntax();
    const keys = (await sectionsInFile(configuration)).flatMap((section) =>
      keysSetIn(section, configuration),
    );
    for (const doubt of keys.flatMap((key) => doubtsAbout(key, configuration)))
      this.environment.warn(formatFinding({ ...doubt, kind: 'doubtful' }));
    this.environment.print(await exportJson(configuration));
    return 0;
  }

  async import(file: string | undefined): Promise<number> {
    const source = file ?? 'standard input';
    let bytes: Buffer;
    try {
      bytes = file === undefined ? await readStandardInput() : readBounded(file);
    } catch (error) {
      throw new ConfigError(`cannot read ${source}: ${fileProblem(error)}`, { cause: error });
    }
    const { before, after } = await this.change(
      () => this.read({ optional: true }),
      (present) => importEdits(present, parseJson(bytes, source)),
    );
    for (const finding of await dormantFindings(before, after)) this.environment.warn(formatFinding(finding));
    return 0;
  }

  async migrate(): Promise<number> {
    const before = this.read().requireSyntax();
    const { configuration, steps } = await migrate(before);
    await this.save(before, configuration);
    if (this.options.dryRun) return 0;
    return this.show(configuration.inOrder(steps).map((step) => `${formatPlace(step)}: ${step.message}`));
  }

  async test(options: TestOptions): Promise<number> {
    const { runDisplayTest } = await import('../display-test/run-test.ts');
    return runDisplayTest(this.read(), this.environment, options);
  }

  private requireTerminal(tool: string): void {
    if (this.environment.columns === undefined || !process.stdin.isTTY) {
      throw new ConfigError(`the ${tool} needs a terminal; in a script, use lcdconf set`);
    }
  }

  async edit(): Promise<number> {
    this.requireTerminal('editor');
    const { Editor } = await import('../editor/editor.ts');
    return new Editor(
      () => this.read({ optional: true }).requireSyntax(),
      this.environment,
      this.options,
    ).run();
  }

  async wizard(): Promise<number> {
    this.requireTerminal('wizard');
    const { runWizard } = await import('../wizard/wizard.ts');
    return runWizard(this.read({ optional: true }), this.environment, this.options);
  }
}
