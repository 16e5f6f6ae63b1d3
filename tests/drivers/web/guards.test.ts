import { hostname } from 'node:os';
import { expect, test } from '@jest/globals';
import { isOwnHost, isOwnOrigin, listenAddress } from '../../../drivers/web/guards.ts';
import { schema } from '../../../drivers/web/schema.ts';
import { createTestHost } from '../../../drivers/testing/index.ts';
import { parseDocument } from '../../../shared/config/document.ts';
import { resolveSection } from '../../../shared/config/resolve.ts';
import { settingsOf } from '../../../shared/config/settings.ts';

const configOf = (config: string) => createTestHost(schema, { config }).config;

// These only work out an address. Nothing listens on it.
test.each(['*', '0.0.0.0', '::', '192.0.2.7', '2001:db8::7', '::ffff:192.0.2.7', '128.0.0.1'])(
  'Bind=%s is refused without a Token',
  async (bind) => {
    const refusal = { code: 'ERR_LCD_CONFIG', message: expect.stringContaining('set a Token') };
    await expect(listenAddress(configOf(`Bind=${bind}`))).rejects.toMatchObject(refusal);
    await expect(listenAddress(configOf(`Bind=${bind}\nToken=`))).rejects.toMatchObject(refusal);
    await expect(listenAddress(configOf(`Bind=${bind}\nToken=secret`))).resolves.toBe(
      bind === '*' ? undefined : bind,
    );
  },
);

test.each(['127.0.0.1', '127.1.2.3', '::1', '[::1]', 'localhost', 'lo'])(
  'Bind=%s needs no Token',
  async (bind) => {
    expect(await listenAddress(configOf(`Bind=${bind}`))).toMatch(/^(127\.|::1$)/);
  },
);

test.each(['Bind=', 'Bind=0', 'Bind=localhost:8080', 'Token="two words"', 'ReadOnly=perhaps', 'Port=0'])(
  '%s is an error, not the default',
  (line) => {
    const settings = settingsOf(parseDocument('LCDd.conf', Buffer.from(`[web]\n${line}`)));
    expect(resolveSection(settings, 'web', schema).problems).toMatchObject([{ fatal: true }]);
  },
);

const machine = hostname().split('.')[0];

test.each([
  ['localhost:13667', true, true],
  ['LOCALHOST', true, true],
  ['127.0.0.1:8080', true, true],
  ['[::1]:13667', true, true],
  ['lcd.example', true, true],
  ['192.0.2.7:13667', false, true],
  ['[2001:db8::7]', false, true],
  [`${machine}.local:13667`, false, true],
  [`${machine}.example`, false, false],
  ['other.example:13667', false, false],
  ['localhost.other.example', false, false],
  ['127.0.0.1.other.example', false, false],
  ['other.example@localhost', false, false],
  ['', false, false],
  [undefined, false, false],
])('the host %s is its own without a Token: %s, and with one: %s', (host, without, withToken) => {
  const verdicts = ['', 'Token=secret'].map((token) =>
    isOwnHost({ host }, configOf(`AllowHost=LCD.example\n${token}`)),
  );
  expect(verdicts).toEqual([without, withToken]);
});

test.each([
  [{}, true],
  [{ origin: 'http://localhost:13667', 'sec-fetch-site': 'same-origin' }, true],
  [{ origin: 'https://localhost:13667' }, true],
  [{ origin: 'http://localhost:8080' }, false],
  [{ origin: 'http://other.example' }, false],
  [{ origin: 'null' }, false],
  [{ 'sec-fetch-site': 'cross-site' }, false],
  [{ 'sec-fetch-site': 'same-site' }, false],
])('a request with %j is from its own page: %s', (headers, own) => {
  expect(isOwnOrigin({ host: 'localhost:13667', ...headers })).toBe(own);
});
