import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { parseCondition } from '../../../../clients/lcdproc/own/condition.ts';
import { valueText } from '../../../../clients/lcdproc/own/value-text.ts';
import { Mistake } from '../../../../clients/lcdproc/own/mistake.ts';
import { parseTemplate } from '../../../../clients/lcdproc/own/template.ts';
import { findSample, parseSelector } from '../../../../clients/lcdproc/own/values/prometheus.ts';
import { seeded } from '../../../support/property.ts';

const from = (characters: string) => fc.string({ unit: fc.constantFrom(...characters) });

test.each([parseTemplate, parseCondition, parseSelector])(
  '%p gives a result or a Mistake for any text',
  (parse) => {
    const outcome = (text: string) => {
      try {
        return Boolean(parse(text));
      } catch (error) {
        return error instanceof Mistake;
      }
    };
    expect(
      fc.check(fc.property(from('{}:.a1 <=!"\'\\,é\n'), outcome), seeded(1000)).counterexample,
    ).toBeNull();
  },
);

test('a template keeps any text around its fields, once the braces are doubled', () => {
  const text = from('{}: a%é');
  const escape = (plain: string) => plain.replace(/[{}]/g, '$&$&');
  fc.assert(
    fc.property(text, text, (before, after) => {
      const parts = parseTemplate(`${escape(before)}{Load:.1}${escape(after)}`);
      const shown = parts.map((part) => (part.kind === 'text' ? part.text : JSON.stringify(part)));
      expect(shown.join('')).toBe(`${before}{"kind":"value","name":"load","format":1}${after}`);
    }),
    seeded(),
  );
});

describe('a metric', () => {
  const quoted = (text: string) => `"${text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;

  test('is found by any label value, among samples that look like it', () => {
    const label = from('ab "\\\n{},=#é');
    fc.assert(
      fc.property(label, label, fc.double({ noNaN: true }), (wanted, other, value) => {
        fc.pre(wanted !== other);
        const page = [
          '# HELP fan fan 1',
          `fan_total{id=${quoted(wanted)}} 2`,
          `fan{chip="x",id=${quoted(other)}} 3`,
          `fan{chip=${quoted(other)},id=${quoted(wanted)},} ${value} 1700000000`,
        ].join('\n');
        expect(findSample(page, parseSelector(`fan{id=${quoted(wanted)}}`))).toBe(String(value));
      }),
      seeded(),
    );
  });

  test('with just the named labels comes before one with more', () => {
    expect(findSample('up{job="a"} 0\nup 1\n', parseSelector('up'))).toBe('1');
    expect(findSample('up{job="a"} 0\n', parseSelector('up{job="b"}'))).toBeUndefined();
  });
});

test.each([
  [0.1 + 0.2, 'plain', '0.3'],
  [1e21, 'plain', '1000000000000000000000'],
  [1.5e-7, 'plain', '0.00000015'],
  [1200, 'plain', '1200'],
  [-0.04, 1, '0.0'],
  [48.312, 1, '48.3'],
  [1_288_490_189, 'bytes', '1.2G'],
  [3 * 86_400 + 4 * 3600 + 59, 'duration', '3d 4h'],
  [59.9, 'duration', '59s'],
  [0, 'duration', '0s'],
  ['OL', 'bytes', 'OL'],
  [undefined, 'plain', '?'],
] as const)('%p as %p is %p', (value, format, text) => {
  expect(valueText(value, format)).toBe(text);
});

test.each([
  ['a<30', 29.5, true],
  ['a < 30', 30, false],
  ['a <= 30', 30, true],
  ['a > -1e1', -9, true],
  ['a >= 7', '007', true],
  ['a == "OB LB"', 'OB LB', true],
  ["a != 'OK'", 'OK', false],
  ["a == ''", '', true],
  ['a == "1"', 1, true],
  ['a < 30', 'unknown', false],
  ['a != 30', 'unknown', true],
])('%s with %p is %p', (text, value, holds) => {
  expect(parseCondition(text).holds(value)).toBe(holds);
});
