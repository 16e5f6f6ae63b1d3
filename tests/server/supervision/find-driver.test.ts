import { afterEach, beforeEach, describe, expect, jest, test } from '@jest/globals';
import { BuiltinDrivers } from '../../../server/supervision/builtin-drivers.ts';
import { usualModuleFolders } from '../../../server/supervision/c-modules.ts';
import { findDriver } from '../../../server/supervision/find-driver.ts';
import { parseDocument } from '../../../shared/config/document.ts';
import { settingsOf } from '../../../shared/config/settings.ts';
import { isConfigError } from '../../../shared/errors.ts';
import { Sandbox } from '../../support/sandbox.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const driverSource = (schema = '{ keys: {} }', rest = '') =>
  `export const api_version = '0.5', schema = ${schema}; export function init() {} ${rest}`;

beforeEach(() => {
  sandbox.write('package.json', '{ "type": "module" }');
  sandbox.write('builtin/text.js', driverSource());
  sandbox.write('builtin/c-module.js', driverSource('{ keys: {}, open: true }'));
  const unsupported = `export const unsupported = ({ Type }) => (Type === 'usb' ? 'no usb here' : undefined);`;
  sandbox.write('builtin/Panel.js', driverSource(`{ keys: { Type: { type: 'string' } } }`, unsupported));
  for (const name of ['text', 'serialVFD', 'ini']) sandbox.write(`usual/${name}.so`, '');
});

function find(name: string, config = '') {
  const text = `[server]\nDriverPath=${sandbox.path('own')}\n[${name}]\n${config}`;
  return findDriver(name, {
    settings: settingsOf(parseDocument('LCDd.conf', Buffer.from(text))),
    builtins: new BuiltinDrivers(sandbox.path('builtin')),
    moduleFolders: [sandbox.path('absent'), sandbox.path('usual')],
  });
}

describe('which module is chosen', () => {
  test.each([
    ['text', '', ['own/text.js', 'own/text.so'], 'built-in', 'builtin/text.js'],
    ['PANEL', 'Type=serial', ['usual/Panel.so'], 'built-in', 'builtin/Panel.js'],
    ['second', 'File=text', [], 'built-in', 'builtin/text.js'],
    ['serialVFD', '', ['own/serialVFD.mjs'], 'file', 'own/serialVFD.mjs'],
    ['mine', '', ['own/mine/index.js'], 'file', 'own/mine/index.js'],
    ['mine', 'File=../elsewhere/x.js', ['elsewhere/x.js'], 'file', 'elsewhere/x.js'],
    ['serialvfd', '', [], 'C module', 'usual/serialVFD.so'],
    ['serialVFD', '', ['own/serialVFD.so'], 'C module', 'own/serialVFD.so'],
    ['text', 'File=text.so', [], 'C module', 'usual/text.so'],
    ['mine', 'File=sub/x.so', ['own/sub/x.so'], 'C module', 'own/sub/x.so'],
    ['mine', 'File=sub/x', ['own/sub/x', 'own/sub/x.so'], 'C module', 'own/sub/x.so'],
    ['Panel', 'Type=usb', ['usual/Panel.so'], 'C module', 'usual/Panel.so'],
    ['mine', 'File=../builtin/Panel.js\nType=usb', ['usual/Panel.so'], 'C module', 'usual/Panel.so'],
    // A package that is no driver does not hide the module of the same name.
    ['ini', '', [], 'C module', 'usual/ini.so'],
  ])('%s %j with %j: %s %s', async (name, config, files, origin, filename) => {
    for (const file of files) sandbox.write(file, driverSource());
    expect(await find(name, config)).toMatchObject({ name, origin, filename: sandbox.path(filename) });
  });

  test('a default export will do', async () => {
    sandbox.write('own/mine.js', `export default { api_version: '0.5', schema: { keys: {} }, init() {} };`);
    expect((await find('mine')).origin).toBe('file');
  });

  test('so will CommonJS', async () => {
    sandbox.write(
      'own/mine.cjs',
      `function init() {} module.exports = { init, schema: { keys: {} }, api_version: '0.5' };`,
    );
    expect((await find('mine')).origin).toBe('file');
  });

  test('the working folder is not searched unless DriverPath names it', async () => {
    const search = { settings: new Map(), builtins: new BuiltinDrivers(sandbox.path('builtin')) };
    await expect(findDriver('jest.config', search)).rejects.toThrow(/unknown driver/);
  });

  test("the usual folders are distributions' own", () => {
    expect(usualModuleFolders()).toEqual(
      expect.arrayContaining(['/usr/local/lib/lcdproc', '/usr/lib/lcdproc']),
    );
  });
});

test('a module that never finishes loading is given up', async () => {
  sandbox.write('own/mine.js', 'await new Promise(() => {});');
  jest.useFakeTimers();
  sandbox.defer(() => jest.useRealTimers());
  const refused = expect(find('mine')).rejects.toThrow(
    /cannot load .*mine.js: it is still loading after 30 s/,
  );
  await jest.advanceTimersByTimeAsync(30_000);
  await refused;
});

describe('the section', () => {
  test('is checked for a driver of ours', async () => {
    const { config, problems } = await find('Panel', 'Type=serial\nTypo=1');
    expect(config).toMatchObject({ Type: 'serial' });
    expect(problems).toMatchObject([{ kind: 'unknown-key', line: 5 }]);
  });

  test('passes unchecked once a C module takes over', async () => {
    sandbox.write('usual/Panel.so', '');
    expect((await find('Panel', 'Type=usb\nTypo=1')).problems).toEqual([]);
  });
});

test.each([
  ['serialVDF', '', '', /unknown driver serialVDF.*serialVFD\? Built in are Panel, text; .*DriverPath/],
  ['c-module', '', '', /unknown driver c-module/],
  ['mine', 'File=serialVDF.so', '', /cannot find the C module serialVDF.so.*serialVFD.so\?/],
  ['mine', 'File=/absent/x.so', '', /there is no driver at \/absent\/x.so/],
  ['Panel', 'Type=usb', '', /no usb here; LCDproc's own Panel.so could take over/],
  ['mine', '', 'export const api_version = "0.4";', /mine.js has api_version 0.4/],
  ['mine', '', 'export default { api_version: "0.5" };', /mine.js does not export init/],
  ['mine', '', driverSource('undefined'), /mine.js does not export a schema/],
  ['mine', '', driverSource('{ keys: null }'), /mine.js does not export a schema/],
  ['mine', '', 'throw new Error("broken\\nbadly");', /cannot load .*mine.js: broken$/],
])('%s %j %j is a config error', async (name, config, source, message) => {
  if (source) sandbox.write('own/mine.js', source);
  const error = await find(name, config).catch((cause) => cause);
  expect(error.message).toMatch(message);
  expect(isConfigError(error)).toBe(true);
});
