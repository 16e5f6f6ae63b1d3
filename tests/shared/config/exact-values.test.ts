import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { parseDocument, serializeDocument } from '../../../shared/config/document.ts';
import { setValues } from '../../../shared/config/edit-document.ts';
import { quoteValue } from '../../../shared/config/line-syntax.ts';
import { formatProblem } from '../../../shared/config/problem.ts';
import { resolveSection } from '../../../shared/config/resolve.ts';
import { TEXT_KINDS, type TextKind } from '../../../shared/config/schema.ts';
import { sameValues } from '../../../shared/config/settings.ts';
import { SAVED_AS, readSettings } from '../../support/config-files.ts';
import { seeded } from '../../support/property.ts';

function readFile(kind: TextKind, content: string | Buffer) {
  const schema = { help: '', keys: { Key: { type: 'string', kind, help: '' } } } as const;
  const { config, problems } = resolveSection(readSettings(content), 's', schema);
  return {
    value: config.Key,
    said: problems.map(formatProblem).join(),
    fatal: problems.some((p) => p.fatal),
  };
}

const read = (kind: TextKind, typed: string) => readFile(kind, `[s]\nKey=${typed}\n`);

describe.each(TEXT_KINDS)('a %s', (kind) => {
  // Debian's lcdexec 0.5.9 was seen to run these.
  test.each([
    ['a #b', 'a'],
    ['a ;b', 'a'],
    ['"a" #b', 'a'],
    ['"a"b', 'ab'],
    ['a"b c"d', 'ab cd'],
    ['a"#"b', 'a#b'],
    ["'a'", "'a'"],
    ['a\\b', 'a\\b'],
    ['"a\\tb\\q"', 'a\tbq'],
    ['""', ''],
    ['', ''],
  ])('%j keeps the meaning that LCDproc gives it', (typed, value) => {
    expect(read(kind, typed)).toEqual({ value, said: '', fatal: false });
  });

  test.each(['rm -rf "DIR/TV old"', '"my program" -x', 'a=b[0]', 'Cafe\u0301', 'a "#" b'])(
    '%j is used as typed',
    (typed) => {
      expect(read(kind, `${typed} # a comment`)).toEqual({ value: typed, said: '', fatal: false });
    },
  );

  test.each(['rm -rf DIR/share/#recycle', '#Zx81kqPw77aa0Lm3', ';Zx81', 'ab;cd', 'paint --colour #fff'])(
    '%j is not cut short, and the owner is told',
    (typed) => {
      const spelling = kind === 'secret' ? '"THE SECRET"' : `"${typed}"`;
      expect(read(kind, typed)).toEqual({
        value: typed,
        said: expect.stringMatching(new RegExp(`^LCDd.conf:2: .* write Key=${spelling}`)),
        fatal: false,
      });
    },
  );

  test.each(Object.keys(SAVED_AS))('reads the same when saved as %s', (form) => {
    const typed = 'rm "TV old"/#recycle';
    expect(readFile(kind, SAVED_AS[form]!(`[s]\nKey=${typed}\n`)).value).toBe(typed);
  });

  const pieces = fc.constantFrom(...'ab/ \t#;"\'\\=[]$', ' # ', 'e\u0301', 'é', 'à', '日');
  const anyText = fc.string({ unit: pieces, maxLength: 12 });

  test('in quotes, any text is read back with nothing to report', () => {
    const property = fc.property(anyText, (value) => {
      expect(read(kind, `${quoteValue(value, true)} ; note`)).toEqual({ value, said: '', fatal: false });
    });
    fc.assert(property, seeded());
  });

  /** What is typed after `Key=`, with every quote closed. */
  const anyLine = anyText.filter((typed) => {
    return parseDocument('f', Buffer.from(`[s]\nKey=${typed}`)).lines[1]!.syntax.kind === 'entry';
  });

  test('several words are used as typed up to a comment, or refused', () => {
    const property = fc.property(anyLine, (rest) => {
      const typed = `rm x${rest}`.trimEnd();
      const { value, said, fatal } = read(kind, typed);
      if (fatal) return void expect(said).toContain(`write Key=${quoteValue(typed)}`);
      expect(typed.slice(0, value!.length)).toBe(value);
      expect(typed.slice(value!.length)).toMatch(kind === 'command' ? /^$|^\s+#+;*/ : /^$|^\s+[#;]+(\s|$)/);
    });
    fc.assert(property, seeded(500));
  });

  test('an edit of any line reads back, and leaves nothing of the old value', () => {
    const property = fc.property(anyLine, anyText, (typed, value) => {
      const before = parseDocument('f', Buffer.from(`[s]\nKey=${typed}\n`));
      const after = serializeDocument(setValues(before, 's', 'Key', [value], kind));
      expect(readFile(kind, after)).toEqual({ value, said: '', fatal: false });
    });
    fc.assert(property, seeded(500));
  });
});

test.each([
  ['sync now ; reboot', '"sync now ; reboot"'],
  ['"rm -rf share/"#recycle', '"\\"rm -rf share/\\"#recycle"'],
])('the command %j is refused with its quoted spelling', (typed, spelling) => {
  expect(read('command', typed)).toMatchObject({ value: undefined, fatal: true });
  expect(read('command', typed).said).toContain(`write Key=${spelling}`);
});

test('an open quote is refused with the quoted spelling, unless the value may be a secret', () => {
  expect(() => read('command', 'touch 5"disk')).toThrow(/:2: .* write Key="touch 5\\"disk"$/);
  expect(() => read('secret', 'Zx81"kq')).toThrow(/^(?!.*Zx81).*:2: .* left open/);
});

test.each([
  'Header=Authorization: Bearer S3CRET"',
  'Url:http://user:S3CRET@localhost/?a=b',
  'Headers: "X-Key: S3CRET"',
  'Bearer S3CRET',
  'Bearer S3CRET==',
])('the message about %j does not repeat its secret', (line) => {
  expect(() => readSettings(`[s]\n${line}`)).toThrow(/^(?!.*S3CRET).*:2: /);
});

test('a secret that starts with a comment mark is never empty, and never in a message', () => {
  const rest = fc.string({ unit: fc.constantFrom(...'Z9#; =[') });
  const property = fc.property(fc.constantFrom('#', ';', ' #'), rest, (mark, text) => {
    const { value, said, fatal } = read('secret', mark + text);
    expect(fatal || value!.startsWith(mark.trim())).toBe(true);
    expect(said).not.toMatch(/[Z9]/);
  });
  fc.assert(property, seeded());
});

test.each([
  ['#a', '#b', false],
  ['rm "a b"', 'rm a b', false],
  ['é', 'e\u0301', false],
  ['a # one', '"a" # two', true],
])('whether %j and %j are the same to a reload', (one, other, same) => {
  const [a, b] = [one, other].map((typed) => readSettings(`[s]\nKey=${typed}`));
  expect(sameValues(a!, b!, 's', 'key')).toBe(same);
});
