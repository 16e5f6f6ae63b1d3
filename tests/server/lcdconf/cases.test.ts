import { readFileSync } from 'node:fs';
import { afterEach, describe, expect, test } from '@jest/globals';
import { readPlain } from '../../support/config-files.ts';
import { lcdconf } from '../../support/lcdconf.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { CHECKS } from './check-cases.ts';
import { QUERIES } from './query-cases.ts';
import { EDITS, IMPORTS, MIGRATIONS, REFUSALS } from './writing-cases.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const matching = (lines = []) =>
  lines.map((line) => (line instanceof RegExp ? expect.stringMatching(line) : line));

/**
 * A case has a `file` and perhaps other `files`, and what to `run`. It expects the `status`, the lines `out` and
 * `err`, the `result` in the file and the `changed` others, and what `get` then gives for each of the `values`.
 */
async function play({
  file,
  files = {},
  run,
  status = 0,
  out,
  err,
  result = file,
  changed = {},
  values = {},
}) {
  for (const [name, content] of Object.entries({ 'LCDd.conf': file, ...files })) {
    if (content !== undefined) sandbox.write(name, content);
  }
  const args = run.map((word) => (word in files ? sandbox.path(word) : word));
  expect(await lcdconf(sandbox, ...args)).toEqual({ status, out: matching(out), err: matching(err) });
  for (const [name, content] of Object.entries({ 'LCDd.conf': result, ...files, ...changed })) {
    if (content !== undefined)
      expect(readFileSync(sandbox.path(name), 'latin1')).toBe(Buffer.from(content).toString('latin1'));
  }
  if (result !== file) expect(() => readPlain(result)).not.toThrow();
  for (const [key, expected] of Object.entries(values)) {
    expect((await lcdconf(sandbox, 'get', key)).out).toEqual([expected].flat());
  }
}

describe.each([
  ['check', CHECKS.map((one) => ({ run: ['check'], ...one }))],
  ['queries', QUERIES],
  ['edits', EDITS],
  ['refusals', REFUSALS.map((one) => ({ status: 1, ...one }))],
  ['import', IMPORTS.map((one) => ({ run: ['import', 'in.json'], ...one }))],
])('%s', (_group, cases) => {
  test.each(cases.map((one) => [one.name, one]))('%s', (_name, one) => play(one));
});

describe('migrate', () => {
  test.each(MIGRATIONS.map((one) => [one.name, one]))(
    '%s, and a second run does nothing',
    async (_name, one) => {
      await play({ run: ['migrate'], ...one });
      await play({ run: ['migrate'], file: one.result ?? one.file, files: { ...one.files, ...one.changed } });
    },
  );
});
