import { expect, test } from '@jest/globals';
import { freePort } from './free-port.ts';

test('no port is given twice, even before anything listens on it', async () => {
  const ports = await Promise.all(Array.from({ length: 20 }, freePort));
  while (ports.length < 500) ports.push(await freePort());
  expect(new Set(ports).size).toBe(500);
});
