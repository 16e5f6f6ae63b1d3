import { statSync } from 'node:fs';
import { syntaxProblems } from '../../../shared/config/document.ts';
import type { Place } from '../../../shared/config/problem.ts';
import { resolveSection } from '../../../shared/config/resolve.ts';
import { errorCode } from '../../../shared/errors.ts';
import { conflictOf } from '../../supervision/choose-drivers.ts';
import { importDriverFile } from '../../supervision/find-driver.ts';
import type { ConfigFiles } from '../reading/config-files.ts';
import { type Finding, findingAt, samePlace } from './finding.ts';
import {
  coreKey,
  currentKeys,
  ignoredBecause,
  isLacking,
  keysSetIn,
  pathOf,
  sameValue,
  valuesInEffect,
} from '../reading/keys.ts';
import { listenerFindings } from './listeners.ts';
import { successorOf } from './migrate.ts';
import {
  type KnownSection,
  UNKNOWN_SCHEMA,
  sameName,
  sectionsInUse,
  takesKeysOnly,
} from '../reading/sections.ts';
import { SERVER_RULES } from './server-rules.ts';

function driverPlace(name: string, configuration: ConfigFiles): Place {
  const lines = configuration.entries('server', 'Driver');
  return lines.find(({ value }) => sameName(value, name)) ?? { file: configuration.file };
}

/** What the server would log about a section, with a pointer where `lcdconf` knows more. */
function schemaFindings(section: KnownSection, configuration: ConfigFiles): Finding[] {
  const { problems } = resolveSection(configuration.settings, section.name, section.schema);
  return problems.map((problem) => {
    const home = problem.kind === 'unknown-key' ? coreKey(configuration.keyAt(problem)) : undefined;
    const misplaced = home && !problem.message.includes('did you mean');
    const hint = misplaced ? `; it belongs in [${home.section.name}]` : '';
    const advice = problem.kind === 'no-effect' ? '; lcdconf migrate mends this' : hint;
    return findingAt(problem, problem.kind, problem.message + advice);
  });
}

function ignoredKeyFindings(section: KnownSection, configuration: ConfigFiles): Finding[] {
  return keysSetIn(section, configuration).flatMap((key) => {
    const cause = ignoredBecause(key, configuration);
    const [entry] = configuration.entries(section.name, key.name);
    if (cause === undefined || !entry) return [];
    return findingAt(entry, 'doubtful', `${entry.key} has no effect with ${cause}`);
  });
}

function requiredKeyFindings(section: KnownSection, configuration: ConfigFiles): Finding[] {
  const header = configuration.headers().find(({ name }) => sameName(name, section.name));
  return currentKeys(section)
    .filter(
      (key) => isLacking(key, configuration) && configuration.entries(section.name, key.name).length === 0,
    )
    .map((key) =>
      findingAt(
        header ?? driverPlace(section.name, configuration),
        'missing-key',
        `${pathOf(key)} must be set. ${key.spec.help}`,
      ),
    );
}

function sharedValueFindings(section: KnownSection, configuration: ConfigFiles): Finding[] {
  const keys = currentKeys(section)
    .filter((key) => key.spec.distinct && ignoredBecause(key, configuration) === undefined)
    .flatMap((key) => valuesInEffect(key, configuration).map((value) => ({ ...key, value })));
  return keys.flatMap(({ name, spec, value }, index) => {
    const twin = keys.slice(0, index).find((earlier) => sameValue(spec, earlier.value, value));
    const [entry] = [name, twin?.name ?? name].flatMap((key) => configuration.entries(section.name, key));
    if (!twin || !entry) return [];
    return findingAt(entry, 'unusable', `${twin.name} and ${name} are both ${value}, and must differ`);
  });
}

function isMissing(path: string): boolean {
  try {
    return !statSync(path);
  } catch (error) {
    // A folder that this user may not enter says nothing about the device.
    return errorCode(error) !== 'EACCES';
  }
}

function deviceFindings(section: KnownSection, configuration: ConfigFiles): Finding[] {
  return currentKeys(section)
    .filter((key) => key.spec.type === 'device' && ignoredBecause(key, configuration) === undefined)
    .flatMap((key) => {
      const [path = ''] = valuesInEffect(key, configuration);
      // Without a slash it is a device's name, which only its driver can look up.
      if (!path.includes('/') || !isMissing(path)) return [];
      const [entry] = configuration.entries(section.name, key.name);
      const which = entry ? path : `${path}, the default of ${pathOf(key)},`;
      const place = entry ?? driverPlace(section.name, configuration);
      return findingAt(place, 'doubtful', `the device ${which} does not exist; LCDd will wait for it`);
    });
}

/** Why a built-in driver left its section to the C module of its name, if one did. */
async function handOverReason(
  { name }: KnownSection,
  configuration: ConfigFiles,
): Promise<string | undefined> {
  const file = configuration.sources.builtins.fileOf(name);
  if (file === undefined || configuration.entries(name, 'File').length > 0) return undefined;
  const module = await importDriverFile(file);
  return module.unsupported?.(resolveSection(configuration.settings, name, module.schema).config);
}

async function driverFindings(section: KnownSection, configuration: ConfigFiles): Promise<Finding[]> {
  const { name, driver, failure } = section;
  const place = configuration.entries(name, 'File')[0] ?? driverPlace(name, configuration);
  const successor = successorOf(name, configuration);
  const kind = section.schema === UNKNOWN_SCHEMA ? 'unknown-driver' : 'unusable';
  if (successor) {
    const message = `the driver ${name} is now part of ${successor.value}; lcdconf migrate mends this`;
    return [findingAt(place, failure === undefined ? 'no-effect' : kind, message)];
  }
  if (failure !== undefined) return [findingAt(place, kind, failure)];
  if (driver?.origin !== 'C module') return [];
  const reason = await handOverReason(section, configuration);
  const message = `${name} runs LCDproc's C module ${driver.filename}, whose keys are checked only in part`;
  return [findingAt(place, 'note', reason === undefined ? message : `${message} (${reason})`)];
}

/** What is wrong with the drivers taken together. */
function lineUpFindings(sections: readonly KnownSection[], configuration: ConfigFiles): Finding[] {
  const drivers = sections.flatMap(({ driver }) => driver ?? []);
  const faults = drivers.map((driver, index) => conflictOf(driver, drivers.slice(0, index)));
  const allFound = sections.every(({ failure }) => failure === undefined);
  if (allFound && drivers.every(({ origin, module }) => origin === 'built-in' && takesKeysOnly(module))) {
    faults[0] = 'no driver can show anything; add a line such as Driver=text';
  }
  return drivers.flatMap(({ name }, index) => {
    const fault = faults[index];
    return fault === undefined ? [] : findingAt(driverPlace(name, configuration), 'unusable', fault);
  });
}

/** Every problem of a file and its drop-ins, in the order of their lines. No device is opened. */
export async function check(configuration: ConfigFiles): Promise<Finding[]> {
  const groups: Finding[][] = configuration.documents.map(syntaxProblems);
  const sections = await sectionsInUse(configuration);
  groups.push(lineUpFindings(sections, configuration));
  for (const section of sections) {
    const ofSchema = schemaFindings(section, configuration);
    const ignored = ignoredKeyFindings(section, configuration);
    groups.push(
      ofSchema,
      ignored.filter((finding) => !ofSchema.some((other) => samePlace(other, finding))),
      requiredKeyFindings(section, configuration),
      sharedValueFindings(section, configuration),
      deviceFindings(section, configuration),
      await driverFindings(section, configuration),
    );
  }
  groups.push(
    listenerFindings(sections, configuration),
    SERVER_RULES.flatMap((rule) => rule(configuration)),
  );
  return configuration.inOrder(groups.flat());
}
