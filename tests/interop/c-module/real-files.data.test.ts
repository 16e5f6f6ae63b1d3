import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { BuiltinDrivers } from '../../../server/supervision/builtin-drivers.ts';
import { findDriver } from '../../../server/supervision/find-driver.ts';
import { loadSettings } from '../../../shared/config/load.ts';
import { valuesOf } from '../../../shared/config/settings.ts';
import { ROOT, material } from '../../support/sandbox.ts';

test("real users' files find their drivers as they are", async () => {
  const folder = material('data/configs');
  const builtins = new BuiltinDrivers(join(ROOT, 'dist/drivers'));
  const outcomes: Record<string, string> = {};
  for (const file of readdirSync(folder).filter((name) => name.endsWith('.conf'))) {
    const settings = await Promise.resolve(join(folder, file))
      .then(loadSettings)
      .catch(() => undefined);
    for (const name of settings ? valuesOf(settings, 'server', 'Driver') : []) {
      outcomes[`${file} ${name}`] = await findDriver(name, { settings: settings!, builtins }).then(
        ({ origin }) => origin,
        ({ message }) => message,
      );
    }
  }
  // Debian does not build mdm166a, and the other file is a template.
  const unserved = Object.keys(outcomes).filter((key) => !['built-in', 'C module'].includes(outcomes[key]!));
  expect(unserved).toEqual(['16-mdm166a.conf mdm166a', '21-driver.conf ${DRIVER}']);
  expect(outcomes).toMatchObject({
    '09-serialvfd.conf serialVFD': 'C module',
    '22-hd44780.conf linux_input': 'built-in',
  });
});
