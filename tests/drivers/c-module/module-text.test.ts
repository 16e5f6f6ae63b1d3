import { expect, test } from '@jest/globals';
import { textEncoder } from '../../../drivers/c-module/module-text.ts';
import { BATCH } from '../../../drivers/c-module/worker.ts';

test("no client's text has the byte that a new worker waits for", () => {
  const host = {
    filename: 'probe.so',
    name: 'probe',
    settings: new Map(),
    config: { PassControlCodes: true },
  };
  const everyCode = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code)).join('');
  expect(textEncoder(host as never)(everyCode)).not.toContain(BATCH.begin);
});
