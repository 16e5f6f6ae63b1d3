// What we promise to keep. A new line in a snapshot is fine. One that goes or changes may break a user.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import * as lcdexec from '../clients/lcdexec/schemas.ts';
import { MAIN_SCHEMA, SCREEN_SCHEMA } from '../clients/lcdproc/config.ts';
import { OWN_SCREEN_SCHEMA } from '../clients/lcdproc/own/config.ts';
import { VALUE_SCHEMA } from '../clients/lcdproc/own/values/configured.ts';
import { GROUPS } from '../clients/lcdproc/own/values/built-in-groups.ts';
import { SCREENS } from '../clients/lcdproc/screens/index.ts';
import { LCDVC_SCHEMA } from '../clients/lcdvc/schema.ts';
import { shippedSections } from '../server/lcdconf/reading/sections.ts';
import { BuiltinDrivers } from '../server/supervision/builtin-drivers.ts';
import { describeAllowed } from '../shared/config/values.ts';
import { exportedTypes } from './support/exported-types.ts';
import { ROOT } from './support/sandbox.ts';

test('the exported types', () => {
  expect(exportedTypes(ROOT).join('\n')).toMatchSnapshot();
});

test('the commands and their flags', () => {
  const { bin } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const surfaceOf = (command: string, words: string[]): string[] => {
    const help = execFileSync(process.execPath, [join(ROOT, bin[command]), ...words, '--help'], {
      encoding: 'utf8',
    });
    const name = [command, ...words].join(' ');
    const flags = [...help.matchAll(/^ +((?:-\w, )?--[\w-]+)/gm)].map(([, flag]) => flag!);
    const list = /^Commands:\n(?:.+\n)+/m.exec(help)?.[0] ?? '';
    const subcommands = [...list.matchAll(new RegExp(`^  ${name} (\\w+)`, 'gm'))].map(([, word]) => word!);
    return [
      `${name}: ${flags.sort().join('; ')}`,
      ...subcommands.flatMap((word) => surfaceOf(command, [...words, word])),
    ];
  };
  expect(
    Object.keys(bin)
      .flatMap((command) => surfaceOf(command, []))
      .join('\n'),
  ).toMatchSnapshot();
});

test('the config keys and their defaults', async () => {
  const sections = await shippedSections({ builtins: new BuiltinDrivers(join(ROOT, 'dist/drivers')) });
  const schemas = [
    ...sections.map(({ name, schema }) => [`LCDd ${name}`, schema]),
    ['lcdproc lcdproc', MAIN_SCHEMA],
    ['lcdproc any screen', SCREEN_SCHEMA],
    ...SCREENS.map((screen) => [`lcdproc ${screen.letter} ${screen.name}`, screen]),
    ['lcdproc Screen.*', OWN_SCREEN_SCHEMA],
    ['lcdproc Value.*', VALUE_SCHEMA],
    ...Object.entries(lcdexec).flatMap(([name, schema]) =>
      schema.keys?.constructor === Object ? [[`lcdexec ${name}`, schema]] : [],
    ),
    ['lcdvc lcdvc', LCDVC_SCHEMA],
  ];
  const lines = schemas.flatMap(([name, { keys }]) => [
    name,
    ...Object.entries(keys).map(([key, spec]) => `  ${key}=${spec.default ?? ''} (${describeAllowed(spec)})`),
  ]);
  expect(
    [...lines, ...GROUPS.map(({ names }) => `lcdproc values ${names.join(' ')}`)].join('\n'),
  ).toMatchSnapshot();
});
