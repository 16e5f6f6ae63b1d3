import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { formatProblem } from '../../../shared/config/problem.ts';
import { resolveSection } from '../../../shared/config/resolve.ts';
import { defineSchema } from '../../../shared/config/schema.ts';
import { mergeSettings, sectionLayer } from '../../../shared/config/settings.ts';
import { parseValue } from '../../../shared/config/values.ts';
import { readSettings } from '../../support/config-files.ts';
import { seeded } from '../../support/property.ts';

describe.each([
  [
    { type: 'boolean' },
    {
      1: true,
      Y: true,
      yes: true,
      ON: true,
      True: true,
      0: false,
      n: false,
      No: false,
      off: false,
      FALSE: false,
    },
    ['', '2', 'ye'],
  ],
  [{ type: 'three-way', third: 'open' }, { yes: 'on', 0: 'off', 2: 'open', OPEN: 'open' }, ['blank', '3']],
  [
    { type: 'integer' },
    { 10: 10, '0x1F': 31, '010': 8, '-5': -5, '+5': 5, 0: 0 },
    ['', '08', '1.0', '5s', '0x', '2147483648'],
  ],
  [{ type: 'integer', min: 1, max: 5 }, { 1: 1, 5: 5 }, ['0', '6']],
  [{ type: 'integer', oneOf: [0, 9600] }, { 0: 0, '0x2580': 9600 }, ['9601']],
  [{ type: 'number', min: 0 }, { '2.5': 2.5, '.5': 0.5, '1e1': 10 }, ['', '2,5', '-1', 'Infinity', '1e999']],
  [
    { type: 'size' },
    { '20x4': { width: 20, height: 4 }, '256 X 256': { width: 256, height: 256 } },
    ['20by4', '20', '0x4', '257x1', '20x4x2'],
  ],
  [{ type: 'choice', values: ['Abc'], aliases: { a: 'Abc' } }, { aBC: 'Abc', A: 'Abc' }, ['', 'constructor']],
  [{ type: 'device' }, { '/dev/LCD': '/dev/LCD' }, ['']],
])('%j', (spec, good, bad) => {
  test.each(Object.entries(good))('reads %j as %j', (text, value) =>
    expect(parseValue(spec, text)).toEqual(value),
  );
  test.each(bad)('refuses %j', (text) => expect(parseValue(spec, text)).toBeUndefined());
});

test('an integer is the same in each of its three bases', () => {
  fc.assert(
    fc.property(fc.nat(), (number) => {
      const forms = [`${number}`, `0x${number.toString(16)}`, `0${number.toString(8)}`];
      expect(forms.map((text) => parseValue({ type: 'integer' }, text))).toEqual([number, number, number]);
    }),
    seeded(),
  );
});

describe('a section', () => {
  const schema = defineSchema({
    help: '',
    keys: {
      Link: { type: 'string', default: 'serial', help: '' },
      Speed: { type: 'integer', max: 100, default: 9, onlyWhen: { key: 'Link', is: ['serial'] }, help: '' },
      Device: {
        type: 'device',
        defaultBy: { key: 'Link', values: { serial: '/dev/s', i2c: '/dev/i' } },
        help: '',
      },
      Port: { type: 'integer', default: 1, strict: true, help: '' },
      Name: { type: 'string', pattern: /\S/, expected: 'a name', list: true, default: 'first', help: '' },
      'Map_*': { type: 'string', suffix: /^\d$/, help: '' },
      Old: { type: 'string', status: 'deprecated', replacedBy: 'Name', help: '' },
      Dead: { type: 'string', status: 'obsolete', help: '' },
      Theirs: { type: 'integer', status: 'ignored', help: '' },
    },
  });
  const resolve = (lines) =>
    resolveSection(readSettings(Buffer.from(`[S]\n${lines}`, 'latin1')), 's', schema);

  test.each([
    ['', { Link: 'serial', Speed: 9, Device: '/dev/s', Name: ['first'], 'Map_*': new Map() }, []],
    ['speed=0\nSPEED=2', { Speed: 0 }, ['3: SPEED has no effect here: its first value, on line 2, wins']],
    ['Name=a\nName=b', { Name: ['a', 'b'] }, []],
    ['Name=\nName=b', { Name: ['b'] }, ['2: Name must be a name, not ""']],
    ['Name=', { Name: ['first'] }, ['2: Name must be a name, not ""']],
    ['Speed=101', { Speed: 9 }, ['2: Speed must be a whole number up to 100, not "101"; using 9']],
    ['Link=I2C\nSpeed=101', { Speed: 9, Device: '/dev/i' }, []],
    ['Link=other', { Device: undefined }, []],
    ['Sped=1', { Speed: 9 }, ['2: unknown key Sped in [s]; did you mean Speed?']],
    [
      'map_1=Up\nMap_x=Down',
      { 'Map_*': new Map([['1', 'Up']]) },
      [expect.stringContaining('3: unknown key Map_x')],
    ],
    [
      'Old=x\nDead=x\nTheirs=x',
      { Name: ['first'] },
      ['2: Old is deprecated and has no effect; use Name', '3: Dead is obsolete and has no effect'],
    ],
    ['Name=é', { Name: ['é'] }, [expect.stringContaining('2: Name is not UTF-8')]],
  ])('%j', (lines, config, messages) => {
    const resolved = resolve(lines);
    expect(resolved.config).toMatchObject(config);
    expect(resolved.problems.map((problem) => formatProblem(problem).replace('LCDd.conf:', ''))).toEqual(
      messages,
    );
    expect(resolved.problems.filter(({ fatal }) => fatal)).toEqual([]);
  });

  test('has a fatal problem where a strict key is bad', () => {
    expect(resolve('Port=x').problems).toMatchObject([{ fatal: true, fallback: undefined }]);
  });

  test('takes a flag over the file, and names the flag in a problem', () => {
    const flags = sectionLayer('S', [{ file: '-p', key: 'Port', value: 'x' }]);
    const { problems } = resolveSection(mergeSettings([readSettings('[s]\nPort=2'), flags]), 's', schema);
    expect(problems.map(formatProblem)).toEqual(['-p: Port must be a whole number, not "x"']);
  });

  test('that is open lets any key pass', () => {
    expect(resolveSection(readSettings('[s]\nAny=1'), 's', { ...schema, open: true }).problems).toEqual([]);
  });
});
