import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { ROOT } from '../support/sandbox.ts';

const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');

test.each(['drivers/kit/index.ts', 'drivers/testing/index.ts'])(
  'the guide describes all that %s exports',
  (path) => {
    const names = [...read(path).matchAll(/\{([^}]*)\}/g)].flatMap(([, list]) =>
      list!.match(/\b(?!type\b)\w+/g)!,
    );
    const guide = read('docs/contributors/writing-a-driver.md');
    expect(names.length).toBeGreaterThan(5);
    expect(names.filter((name) => !new RegExp(`\`(new )?${name}\\b`).test(guide))).toEqual([]);
  },
);
