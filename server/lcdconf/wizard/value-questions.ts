import { formatPlace } from '../../../shared/config/problem.ts';
import { conditionsOf } from '../../../shared/config/schema.ts';
import { describeAllowed } from '../../../shared/config/values.ts';
import { nearestName } from '../../../shared/nearest.ts';
import { serverSchema } from '../../config/schemas.ts';
import type { ConfigFiles } from '../reading/config-files.ts';
import { commentOut, replaceValue } from '../../../shared/config/edit-document.ts';
import { storedForm, valueRefusal } from '../editing/edits.ts';
import type { Finding } from '../checking/finding.ts';
import {
  type Key,
  defaultOf,
  defaultText,
  entriesOf,
  keyOf,
  kindOf,
  pathOf,
  sameValue,
  suggestedValues,
  valuesInEffect,
} from '../reading/keys.ts';
import { UNKNOWN_SCHEMA, builtinSections, driverSection, sameName } from '../reading/sections.ts';
import { userExists } from '../../../shared/users.ts';
import { deviceKind, listDevices } from './devices.ts';
import type { Choice, Question } from './question.ts';

const faultLines = (finding: Finding | undefined): string[] =>
  finding ? [`${formatPlace(finding)}: ${finding.message}`] : [];

function deviceChoices(key: Key, configuration: ConfigFiles): string[] {
  if (key.spec?.type !== 'device') return [];
  const connection = conditionsOf(key.spec).flatMap((on) =>
    valuesInEffect(keyOf(key.section, on.key), configuration),
  );
  return listDevices(deviceKind([key.name, key.spec.group, defaultText(key.spec), ...connection]));
}

/** What is on offer for a key, with the one that Enter takes. */
function offer(
  key: Key,
  configuration: ConfigFiles,
  present: string | undefined,
): Pick<Question, 'choices' | 'initial'> {
  const { section, spec } = key;
  const values = [...suggestedValues(key, configuration.sources), ...deviceChoices(key, configuration)];
  const choices: Choice[] = values.map((value) => ({ value }));
  if (values.length === 0) return { choices, initial: present ?? spec?.suggested };
  const written = entriesOf(key, configuration)[0]?.value === present;
  // In a section that was there before, Enter must change nothing. In a new one, what was found is the better guess.
  const established = configuration.exists && configuration.settings.has(section.name.toLowerCase());
  if (present === undefined) {
    if (spec?.required) return { choices };
    const unset = { value: '', name: 'Leave it unset' };
    return { choices: established ? [unset, ...choices] : [...choices, unset] };
  }
  const listed = values.find((value) => sameValue(spec, value, present));
  if (listed !== undefined) return { choices, initial: listed };
  const kept = { value: present, name: `${present} (${written ? 'as it is now' : 'the default'})` };
  return { choices: written || established ? [kept, ...choices] : [...choices, kept] };
}

/** Asks for a key's value. With a finding, it is the value on that line, which is wrong. */
export function valueQuestion(key: Key, configuration: ConfigFiles, finding?: Finding): Question {
  const { section, name, spec } = key;
  const [written] = configuration.entries(section.name, name);
  const [inEffect] = finding ? [defaultOf(key, configuration)] : valuesInEffect(key, configuration);
  const optional = inEffect === undefined && spec?.suggested === undefined && !spec?.required;
  const { choices, initial } = offer(key, configuration, inEffect);
  const allowed = spec ? describeAllowed(spec) : 'text';
  const hints = [allowed !== 'text' && `Type ${allowed}.`, optional && 'Enter alone leaves it unset.'];
  return {
    id: pathOf(key),
    // What is unusable may be so because of another key.
    insistent: finding !== undefined && finding.kind !== 'unusable',
    title: pathOf(key),
    help: [
      ...faultLines(finding),
      [spec?.help, ...(choices.length === 0 ? hints : [])].filter(Boolean).join(' '),
    ],
    choices,
    ...((spec?.type === 'string' || spec?.type === 'device') && { other: 'Something else' }),
    initial,
    refuse(answer) {
      if (answer === '' && optional) return undefined;
      const unknownUser = spec === serverSchema.keys.User && !userExists(answer);
      return valueRefusal(key, answer) ?? (unknownUser ? `there is no user ${answer}` : undefined);
    },
    apply(answer) {
      const value = storedForm(key, answer);
      if (finding) {
        return configuration.editLine(finding, (document, at) =>
          answer === '' ? commentOut(document, at) : replaceValue(document, at, value, kindOf(key)),
        );
      }
      // A new file spells its defaults out, as a place to start from. Another is changed only where it must be.
      const same =
        inEffect !== undefined && sameValue(spec, value, inEffect) && (written || configuration.exists);
      return same || answer === ''
        ? configuration
        : configuration.withValue(section.name, name, value, kindOf(key));
    },
  };
}

/** Asks for the driver on one of the `Driver=` lines. */
export async function driverQuestion(
  index: number,
  configuration: ConfigFiles,
  finding?: Finding,
): Promise<Question> {
  const { sources } = configuration;
  const names = configuration.entries('server', 'Driver').map(({ value }) => value);
  const now = names[index];
  const choices: Choice[] = (await builtinSections(sources))
    .filter(({ keysOnly }) => index > 0 || !keysOnly)
    .map(({ name, schema }) => ({
      value: name,
      description: schema.help,
    }));
  const usable = now !== undefined && finding?.kind !== 'unknown-driver' && finding?.kind !== 'bad-value';
  if (usable && !choices.some(({ value }) => sameName(value, now)))
    choices.unshift({ value: now, name: `${now} (as it is now)` });
  if (index > 0) choices.push({ value: '', name: 'Remove this driver' });
  return {
    id: `driver ${index}`,
    insistent: now !== undefined && !usable && configuration.entries(now, 'File').length === 0,
    title:
      index === 0 ? 'Which driver runs the display?' : `Which driver shall take the place of ${now ?? ''}?`,
    help: faultLines(finding),
    choices,
    other: "Another, such as one of LCDproc's C modules",
    initial:
      nearestName(now ?? '', choices.map(({ value }) => value).filter(Boolean)) ??
      serverSchema.keys.Driver.default,
    async refuse(answer) {
      if (answer.trim() === '') return "type a driver's name";
      const section = await driverSection(answer, configuration);
      return section.schema === UNKNOWN_SCHEMA ? section.failure : undefined;
    },
    apply(answer) {
      if (now !== undefined && sameName(now, answer) && usable) return configuration;
      return configuration.withValues(
        'server',
        'Driver',
        names.toSpliced(index, 1, ...(answer === '' ? [] : [answer])),
      );
    },
  };
}
