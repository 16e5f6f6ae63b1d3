import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { afterEach, describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { ConfigFiles } from '../../../server/lcdconf/reading/config-files.ts';
import { changesBetween, saveChanges } from '../../../server/lcdconf/editing/save.ts';
import { SAVED_AS, readPlain } from '../../support/config-files.ts';
import { driverSources, lcdconf } from '../../support/lcdconf.ts';
import { seeded } from '../../support/property.ts';
import { Sandbox } from '../../support/sandbox.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const TEXT = '[server]\nDriver=text\n';
const content = (name = 'LCDd.conf') => fs.readFileSync(sandbox.path(name));

describe('any text', () => {
  const tricky = fc.constantFrom(...'"\\#;=[] \t\n\r\x1a\x1b\u00a0\u200b\ufeffÃ©éà€n');
  const unit = fc.oneof(tricky, fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }));
  const text = fc.string({ unit }).map((value) => value.replaceAll('\0', '').normalize());
  const line = fc.constantFrom(
    '',
    '# é',
    '#Hello=x',
    'Hello = old ; note',
    'Hello=',
    'Hello="q"#n',
    'Dead=1',
    '[menu]',
    '[SERVER]',
  );
  const file = fc
    .tuple(fc.array(line), fc.constantFrom(...Object.values(SAVED_AS)))
    .map(([lines, save]) => save(`${TEXT}${lines.join('\n')}\n`));

  test('that set stored is what get returns, and no other key changes', () =>
    fc.assert(
      fc.asyncProperty(file, fc.array(text, { minLength: 1, maxLength: 3 }), async (bytes, values) => {
        sandbox.write('LCDd.conf', bytes);
        expect(
          (await lcdconf(sandbox, 'set', ...values.map((value) => `server.Hello=${value}`))).status,
        ).toBe(0);
        const before = readPlain(bytes);
        expect(readPlain(content())).toEqual({ ...before, server: { ...before.server, hello: values } });
        const oneLine = values.map((value) => value.replaceAll('\n', '\\x0a').replaceAll('\r', '\\x0d'));
        expect((await lcdconf(sandbox, 'get', 'server.Hello')).out).toEqual(oneLine);
      }),
      seeded(80),
    ));

  test('comes back from export and import', () =>
    fc.assert(
      fc.asyncProperty(fc.array(text, { minLength: 1, maxLength: 3 }), async (values) => {
        const data = { server: { Driver: ['text'], GoodBye: values } };
        sandbox.write('LCDd.conf', '');
        await lcdconf(sandbox, 'import', sandbox.write('in.json', JSON.stringify(data)));
        expect(JSON.parse((await lcdconf(sandbox, 'export')).out.join('\n'))).toEqual(data);
      }),
      seeded(40),
    ));
});

test.each(Object.keys(SAVED_AS))('a file saved as %s stays so', async (form) => {
  sandbox.write('LCDd.conf', SAVED_AS[form](`# é\n${TEXT}User=root\n#Hello=x\nPort=1\n`));
  await lcdconf(sandbox, 'set', 'server.Port=2', 'server.Hello=ü');
  await lcdconf(sandbox, 'unset', 'server.User');
  expect(content()).toEqual(SAVED_AS[form](`# é\n${TEXT}#Hello=x\nHello="ü"\nPort=2\n`));
});

describe('saving', () => {
  test('replaces the file behind a link in one step, with its mode and owner', async () => {
    const target = sandbox.write('real/target.conf', TEXT, 0o640);
    if (process.getuid() === 0) fs.chownSync(target, 1234, 4321);
    fs.symlinkSync('real/target.conf', sandbox.path('LCDd.conf'));
    const { mode, uid, gid } = fs.statSync(target);
    const reader = fs.openSync(target, 'r');
    sandbox.defer(() => fs.closeSync(reader));
    await lcdconf(sandbox, 'set', '--backup', 'server.Port=2');
    expect(fs.readlinkSync(sandbox.path('LCDd.conf'))).toBe('real/target.conf');
    expect(String(content())).toBe(`${TEXT}Port=2\n`);
    expect(fs.readFileSync(reader, 'utf8')).toBe(TEXT);
    for (const file of [target, sandbox.path('LCDd.conf.bak')])
      expect(fs.statSync(file)).toMatchObject({ mode, uid, gid });
    expect(fs.readdirSync(sandbox.path('real'))).toEqual(['target.conf']);
  });

  test('creates the file that a link is waiting for', async () => {
    fs.symlinkSync('later.conf', sandbox.path('LCDd.conf'));
    await lcdconf(sandbox, 'set', 'server.Driver=text');
    expect(String(content('later.conf'))).toBe(TEXT);
  });

  test('leaves the file alone when nothing changes', async () => {
    const { ino } = fs.statSync(sandbox.write('LCDd.conf', TEXT));
    await lcdconf(sandbox, 'set', '--backup', 'server.Driver=text');
    expect(fs.statSync(sandbox.path('LCDd.conf')).ino).toBe(ino);
    expect(fs.readdirSync(sandbox.path())).toEqual(['LCDd.conf']);
  });

  test.each([
    ['was changed meanwhile', (file) => fs.appendFileSync(file, '# more\n'), 'something else changed it'],
    [
      'is not a regular one',
      (file) => (fs.rmSync(file), execFileSync('mkfifo', [file])),
      'not a regular file',
    ],
  ])('writes none of the files if one %s', (_what, meddle, cause) => {
    const file = sandbox.write('LCDd.conf', `${TEXT}Port=1\n`);
    const dropIn = sandbox.write('LCDd.conf.d/a.conf', '[server]\nPort=2\n');
    const before = ConfigFiles.read(file, driverSources(sandbox));
    meddle(dropIn);
    expect(() => saveChanges(changesBetween(before, before.withValues('server', 'Port', [])))).toThrow(cause);
    expect(String(content())).toBe(`${TEXT}Port=1\n`);
    expect(fs.readdirSync(sandbox.path(), { recursive: true }).sort()).toEqual([
      'LCDd.conf',
      'LCDd.conf.d',
      'LCDd.conf.d/a.conf',
    ]);
  });
});
