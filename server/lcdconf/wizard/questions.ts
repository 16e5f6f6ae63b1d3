// What the wizard asks, and what each answer does to the file. There is no terminal here.
import { parseLine } from '../../../shared/config/line-syntax.ts';
import { type Place, formatPlace } from '../../../shared/config/problem.ts';
import { defineSchema } from '../../../shared/config/schema.ts';
import { nearestName } from '../../../shared/nearest.ts';
import { C_SIZE } from '../reading/c-module-schema.ts';
import { check } from '../checking/check.ts';
import type { ConfigFiles } from '../reading/config-files.ts';
import { commentOut, insertLine, renameKey, replaceLine } from '../../../shared/config/edit-document.ts';
import { type Finding, samePlace, severityOf } from '../checking/finding.ts';
import { currentKeys, ignoredBecause, isLacking, keyOf, pathOf } from '../reading/keys.ts';
import { migrate } from '../checking/migrate.ts';
import { printableLine } from '../editing/save.ts';
import {
  type KnownSection,
  builtinSection,
  coreSections,
  driverNames,
  lookUpSection,
  sameName,
} from '../reading/sections.ts';
import { missingMenuKeys } from '../checking/server-rules.ts';
import type { Question } from './question.ts';
import { driverQuestion, valueQuestion } from './value-questions.ts';

// Neither value is a line that anyone would type.
const ADD_HEADER = { value: '[', name: 'Put [server] above it' };
const LEAVE_OUT = { value: '#', name: 'Comment the line out' };

/** A C module does not say which keys it has, but most have these. */
const USUAL_C_KEYS = defineSchema({
  help: '',
  open: true,
  keys: {
    Device: { type: 'device', important: true, help: "The device, if LCDproc's module needs one." },
    Size: {
      ...C_SIZE,
      important: true,
      help: "The display's size, if the module needs it.",
    },
  },
});

function lineText(place: Place, configuration: ConfigFiles): string {
  const document = configuration.documents.find(({ file }) => file === place.file);
  return document ? printableLine(configuration.lineAt(place)?.raw ?? '', document) : '';
}

function syntaxQuestion(finding: Finding, configuration: ConfigFiles): Question {
  const homeless = finding.message.includes('is in no section');
  return {
    id: `syntax ${formatPlace(finding)} ${finding.message}`,
    insistent: true,
    title: `Line ${finding.line ?? 0} cannot be read`,
    help: [`${formatPlace(finding)}: ${finding.message}`, `  ${lineText(finding, configuration)}`],
    choices: homeless ? [ADD_HEADER, LEAVE_OUT] : [LEAVE_OUT],
    other: 'Type the line again',
    refuse(answer) {
      const syntax = parseLine(answer, 'utf16le');
      return syntax.kind === 'invalid' ? syntax.cause : undefined;
    },
    apply: (answer) =>
      configuration.editLine(finding, (document, at) => {
        if (answer === ADD_HEADER.value) return insertLine(document, at, '[server]');
        return answer === LEAVE_OUT.value ? commentOut(document, at) : replaceLine(document, at, answer);
      }),
  };
}

async function migrationQuestions(configuration: ConfigFiles): Promise<Question[]> {
  const migration = await migrate(configuration);
  if (migration.steps.length === 0) return [];
  const question: Question = {
    id: 'migrate',
    title: 'Bring these settings of an older release up to date?',
    help: migration.steps.map((step) => `${formatPlace(step)}: ${lineText(step, configuration)}`),
    choices: [{ value: 'yes' }, { value: 'no' }],
    apply: (answer) => (answer === 'yes' ? migration.configuration : configuration),
  };
  return [question];
}

function unknownKeyQuestion(finding: Finding, section: KnownSection, configuration: ConfigFiles): Question {
  const key = configuration.keyAt(finding);
  const meant = nearestName(
    key,
    currentKeys(section).map(({ name }) => name),
  );
  const free = meant !== undefined && configuration.entries(section.name, meant).length === 0;
  return {
    id: `unknown ${section.name}.${key}`,
    title: `What shall become of ${key}?`,
    help: [`${formatPlace(finding)}: ${finding.message}`],
    choices: [
      ...(free ? [{ value: meant, name: `Rename it to ${meant}` }] : []),
      LEAVE_OUT,
      { value: '', name: 'Keep it' },
    ],
    apply: (answer) =>
      answer === ''
        ? configuration
        : configuration.editLine(finding, (document, at) =>
            answer === LEAVE_OUT.value ? commentOut(document, at) : renameKey(document, at, answer),
          ),
  };
}

/** One question in place of four, for the many who have the usual keys or none. */
function menuQuestions(
  menu: KnownSection,
  configuration: ConfigFiles,
  asked: ReadonlyMap<string, string>,
): Question[] {
  const keys = currentKeys(menu).filter(({ spec }) => spec.important);
  if (asked.get('menu') === 'own') return keys.map((key) => valueQuestion(key, configuration));
  if (missingMenuKeys(configuration).length === 0) return [];
  const unset = keys.filter(({ name }) => !configuration.entries(menu.name, name)[0]?.value);
  const question: Question = {
    id: 'menu',
    title: 'Which keys work the menu?',
    help: [menu.schema.help],
    choices: [
      { value: 'usual', name: `The usual ones: ${unset.map(({ spec }) => spec.suggested).join(', ')}` },
      { value: 'own', name: 'Name each key' },
      { value: 'none', name: 'None, the display has no keys' },
    ],
    apply: (answer) =>
      (answer === 'usual' ? unset : []).reduce(
        (next, { name, spec }) => next.withValue(menu.name, name, spec.suggested ?? ''),
        configuration,
      ),
  };
  return [question];
}

function repairQuestions(
  section: KnownSection,
  findings: readonly Finding[],
  configuration: ConfigFiles,
): Question[] {
  return findings
    .filter((finding) => sameName(configuration.lineAt(finding)?.section ?? '', section.name))
    .flatMap((finding) => {
      if (finding.kind === 'unknown-key') return unknownKeyQuestion(finding, section, configuration);
      const key = keyOf(section, configuration.keyAt(finding));
      const aboutValue =
        severityOf(finding) === 'error' && key.name !== '' && pathOf(key) !== 'server.Driver';
      return aboutValue ? valueQuestion(key, configuration, finding) : [];
    });
}

async function driverQuestions(
  name: string,
  findings: readonly Finding[],
  configuration: ConfigFiles,
): Promise<Question[]> {
  const actual = await lookUpSection(name, configuration);
  // Until its ConnectionType is chosen, a built-in driver may well be in the hands of a C module.
  const isCModule = actual.driver?.origin === 'C module';
  const mayBeOurs = isCModule && configuration.entries(name, 'File').length === 0;
  const twin = mayBeOurs ? await builtinSection(name, configuration.sources) : undefined;
  const section = twin ?? (isCModule ? { name, schema: USUAL_C_KEYS } : actual);
  const important = currentKeys(section).filter(
    (key) =>
      (key.spec.important && ignoredBecause(key, configuration) === undefined) ||
      isLacking(key, configuration),
  );
  return [
    ...repairQuestions(section, findings, configuration),
    ...important.map((key) => valueQuestion(key, configuration)),
  ];
}

/** The next thing to ask, given the answers so far by their questions' ids. */
export async function nextQuestion(
  configuration: ConfigFiles,
  asked: ReadonlyMap<string, string>,
): Promise<Question | undefined> {
  const findings = await check(configuration);
  const broken = findings.find(({ kind }) => kind === 'syntax');
  if (broken) return syntaxQuestion(broken, configuration);

  const questions = await migrationQuestions(configuration);
  const drivers = configuration.entries('server', 'Driver');
  const errors = findings.filter((finding) => severityOf(finding) === 'error');
  // Further drivers are asked about only when they are wrong.
  for (let index = 0; index < Math.max(drivers.length, 1); index++) {
    const entry = drivers[index];
    const finding = entry && errors.find((error) => samePlace(error, entry));
    if (index === 0 || finding) questions.push(await driverQuestion(index, configuration, finding));
  }
  for (const name of driverNames(configuration)) {
    questions.push(...(await driverQuestions(name, findings, configuration)));
  }
  for (const section of coreSections()) {
    const important = currentKeys(section).filter(
      (key) => key.spec.important && pathOf(key) !== 'server.Driver',
    );
    questions.push(
      ...repairQuestions(section, findings, configuration),
      ...(section.name === 'menu'
        ? menuQuestions(section, configuration, asked)
        : important.map((key) => valueQuestion(key, configuration))),
    );
  }
  return questions.find(({ id, insistent }) => insistent || !asked.has(id));
}
