import { afterEach, describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import ini from 'ini';
import { parseDocument, serializeDocument, syntaxProblems } from '../../../shared/config/document.ts';
import { MAX_FILE_BYTES, loadSettings } from '../../../shared/config/load.ts';
import { settingsOf, valuesOf } from '../../../shared/config/settings.ts';
import { SAVED_AS, plainSettings, readPlain } from '../../support/config-files.ts';
import { seeded } from '../../support/property.ts';
import { Sandbox } from '../../support/sandbox.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const problemsOf = (content) => syntaxProblems(parseDocument('f', Buffer.from(content)));

describe('a line', () => {
  test.each([
    ['Key=value', 'value'],
    ['\t kEY \t=\t value \t', 'value'],
    ['Key=two  words', 'two  words'],
    ['Key=', ''],
    ['Key=""', ''],
    ['Key=# note', ''],
    ['Key=value# note', 'value'],
    ['Key=value ; note "', 'value'],
    ['Key=" a # b ; c " # note', ' a # b ; c '],
    ['Key=a=b[c]', 'a=b[c]'],
    ['Key=C:\\new', 'C:\\new'],
    ['Key="\\a\\b\\f\\n\\r\\t\\v\\\\\\"\\q"', '\x07\b\f\n\r\t\v\\"q'],
    ["Key='single'", "'single'"],
    ['\u00a0Key\u00a0=\u00a0voilà\u00a0', 'voilà'],
    ['Key=e\u0301', 'é'],
    ['Key=value\x1a', 'value'],
  ])('%j reads as %j', (line, value) => {
    expect(readPlain(`[s]\n${line}\n`)).toEqual({ s: { key: [value] } });
  });

  test.each([
    ['[server', 'no closing ]'],
    ['[server] Port=1', 'text follows the section name'],
    ['Port 13666', '"Port 13666" has no ='],
    ['Token: s3cret', '"Token ..." has no ='],
    ['Header: X-Key: s3cret==', '"Header ..." needs ='],
    ['Token:s3cret==', '"Token ..." needs ='],
    ['Port # =1', 'has no ='],
    ['=1', 'no key before the ='],
    ['Wait Time=1', 'must be one word'],
    ['Hello="open', 'left open; add the closing "'],
    ['Hello="open\\', 'left open'],
    ['Hello=\\"a\\"', 'write " and not \\"'],
    ['Hello=a\0b', 'NUL'],
  ])('%j is an error', (line, cause) => {
    expect(problemsOf(`[s]\n\n${line}\nGood=1\n`)).toMatchObject([
      { file: 'f', line: 3, fatal: true, message: expect.stringContaining(cause) },
    ]);
  });

  test('outside any section is an error', () => {
    expect(problemsOf('# note\nPort=1\n')).toMatchObject([
      { line: 2, message: expect.stringContaining('no section') },
    ]);
  });

  test.each([' ', 'a ', '"', '\\', '\r', '\u00a0'])('of the largest size, full of %j, is read', (unit) => {
    const bytes = Buffer.from(`[s]\nKey=${unit.repeat(MAX_FILE_BYTES / 2 - 8)}`);
    expect(serializeDocument(parseDocument('f', bytes)).equals(bytes)).toBe(true);
  });
});

describe('a file', () => {
  test('continues a repeated section and keeps every value in order', () => {
    expect(readPlain('[Server] # main\nDriver=a\n[empty]\n[ SERVER ]\ndriver=b\n')).toEqual({
      server: { driver: ['a', 'b'] },
      empty: {},
    });
  });

  test.each(Object.keys(SAVED_AS))('saved as %s reads like a clean one', (form) => {
    const text = '# café\n[server]\nHello="Grüß dich"\n\nGoodBye=voilà\nPort=1\n';
    expect(readPlain(SAVED_AS[form](text))).toEqual({
      server: { hello: ['Grüß dich'], goodbye: ['voilà'], port: ['1'] },
    });
    expect(problemsOf(SAVED_AS[form](`${text}wrong\n`))).toMatchObject([{ line: 7 }]);
  });

  test('may mix UTF-8 and a code page, and only the guess is marked', () => {
    const bytes = Buffer.concat([Buffer.from('[s]\na=é\n'), Buffer.from('b=é\n', 'latin1')]);
    expect([...settingsOf(parseDocument('f', bytes)).get('s').values()].flat()).toMatchObject([
      { value: 'é', guessedEncoding: false },
      { value: 'é', guessedEncoding: true, line: 3 },
    ]);
  });

  test('is written back with no byte changed, whatever it holds', () => {
    const pieces = [
      '[s]',
      'k=',
      '"',
      '\\',
      '#',
      ' ',
      '\r',
      '\n',
      '\0',
      '\xff\xfe',
      '\xfe\xff',
      '\xef\xbb\xbf',
      '\xd8',
    ];
    const likely = fc.array(fc.constantFrom(...pieces)).map((parts) => Buffer.from(parts.join(''), 'latin1'));
    fc.assert(
      fc.property(fc.oneof(likely, fc.uint8Array({ maxLength: 200 })), (content) => {
        const bytes = Buffer.from(content);
        expect(serializeDocument(parseDocument('f', bytes))).toEqual(bytes);
      }),
      seeded(1000),
    );
  });

  test('reads as the ini package reads it, on the syntax that they share', () => {
    const name = fc.stringMatching(/^[a-z][a-z0-9_]{0,6}$/);
    const blank = fc.constantFrom('', ' ', '\t', '  ');
    const comment = fc.stringMatching(/^[#;][ -~]{0,12}$/);
    const bare = fc
      .tuple(fc.stringMatching(/^[\w/.,:=é -]{0,12}$/), fc.oneof(blank, comment))
      .map((parts) => parts.join(''));
    const quoted = fc.stringMatching(/^[ -~\té€]{0,12}$/).map((text) => JSON.stringify(text));
    const entry = fc.tuple(blank, name, blank, fc.constant('='), blank, fc.oneof(bare, quoted), blank);
    const body = fc.uniqueArray(fc.tuple(entry, fc.oneof(blank, comment)), {
      selector: ([parts]) => parts[1],
    });
    const sections = fc.uniqueArray(fc.tuple(name, body), { selector: ([section]) => section });
    fc.assert(
      fc.property(sections, fc.constantFrom('\n', '\r\n', '\r'), (parts, end) => {
        const lines = parts.flatMap(([section, entries]) => [
          `[${section}]`,
          ...entries.flatMap(([words, filler]) => [words.join(''), filler]),
        ]);
        const text = lines.join(end);
        const asLists = (keys) =>
          Object.fromEntries(Object.entries(keys).map(([key, value]) => [key, [String(value)]]));
        const expected = Object.entries(ini.parse(text)).map(([section, keys]) => [section, asLists(keys)]);
        expect(readPlain(text)).toEqual(Object.fromEntries(expected));
      }),
      seeded(300),
    );
  });
});

describe('loading', () => {
  test('reads drop-ins in name order, and a key there replaces all earlier values', () => {
    const file = sandbox.write('LCDd.conf', '[server]\nDriver=a\nDriver=b\nPort=1\nUser=u\n');
    sandbox.write('LCDd.conf.d/20.conf', '[SERVER]\nport=3\n');
    sandbox.write('LCDd.conf.d/10.conf', '[server]\nDriver=c\nPort=2\n');
    for (const ignored of ['30.conf.bak', '.40.conf', 'README'])
      sandbox.write(`LCDd.conf.d/${ignored}`, 'no config');
    expect(plainSettings(loadSettings(file))).toEqual({
      server: { driver: ['c'], port: ['3'], user: ['u'] },
    });
  });

  test('does without an optional file, but still reads its drop-ins', () => {
    sandbox.write('LCDd.conf.d/a.conf', '[server]\nPort=2\n');
    const file = sandbox.path('LCDd.conf');
    expect(valuesOf(loadSettings(file, { optional: true }), 'Server', 'PORT')).toEqual(['2']);
    expect(() => loadSettings(file)).toThrow(`cannot read ${file}: it does not exist`);
  });

  test('names the file, the line and the cause, with no control character', () => {
    const dropIn = sandbox.write('LCDd.conf.d/a.conf', '[server]\n\x1b[2J\n');
    expect(() => loadSettings(sandbox.write('LCDd.conf', ''))).toThrow(`${dropIn}:2: "\\x1b[2J" has no =`);
    expect(() => loadSettings(sandbox.path(), { optional: true })).toThrow('it is a folder');
  });

  test('takes 1 MiB and refuses more', () => {
    expect(loadSettings(sandbox.write('full', '#'.repeat(MAX_FILE_BYTES))).size).toBe(0);
    expect(() => loadSettings(sandbox.write('over', '#'.repeat(MAX_FILE_BYTES + 1)))).toThrow(
      'limit of 1 MiB',
    );
  });
});
