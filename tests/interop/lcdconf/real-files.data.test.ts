import { readFileSync, readdirSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { afterEach, describe, expect, test } from '@jest/globals';
import { diffLines } from 'diff';
import { parseDocument, serializeDocument } from '../../../shared/config/document.ts';
import { loadSettings } from '../../../shared/config/load.ts';
import { SAVED_AS, plainSettings, readPlain } from '../../support/config-files.ts';
import { lcdconf } from '../../support/lcdconf.ts';
import { DEBIAN_MODULES, RunningServer } from '../../support/running-server.ts';
import { freePort } from '../../support/free-port.ts';
import { Sandbox, material, required } from '../../support/sandbox.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const BROKEN = '26-hd44780.conf';
const real = (name) => material(`data/configs/${name}`);
const names = readdirSync(real('')).filter((name) => name.endsWith('.conf'));
const readable = names.filter((name) => name !== BROKEN);
const example = gunzipSync(readFileSync(required('/usr/share/doc/lcdproc/LCDd.conf.gz')));
const content = () => readFileSync(sandbox.path('LCDd.conf'));

test.each(readable)('%s reads as LCDproc reads it, however it is saved', (name) => {
  const expected = JSON.parse(readFileSync(real(name.replace(/conf$/, 'json')), 'utf8'));
  expect(plainSettings(loadSettings(real(name)))).toEqual(expected);
  const text = readFileSync(real(name), 'utf8').replaceAll('\r', '');
  for (const save of Object.values(SAVED_AS)) expect(readPlain(save(text))).toEqual(expected);
});

test(`${BROKEN} is refused for its open quote, and is not edited`, async () => {
  expect(() => loadSettings(real(BROKEN))).toThrow(':19: a quote in the value of Hello is left open');
  sandbox.write('LCDd.conf', readFileSync(real(BROKEN)));
  expect((await lcdconf(sandbox, 'set', 'server.Port=1')).status).toBe(1);
  expect(content()).toEqual(readFileSync(real(BROKEN)));
});

describe.each([...readable.map((name) => [name, readFileSync(real(name))]), ["Debian's example", example]])(
  '%s',
  (_name, bytes) => {
    test('is written back with no byte changed', () => {
      expect(serializeDocument(parseDocument('', bytes)).equals(bytes)).toBe(true);
    });

    test('changes by set only in the lines concerned', async () => {
      sandbox.write('LCDd.conf', bytes);
      const values = { Port: '12345', WaitTime: '77', MaxClients: '9' };
      const assignments = Object.entries(values).map(([key, value]) => `server.${key}=${value}`);
      expect((await lcdconf(sandbox, 'set', ...assignments)).status).toBe(0);

      // A file's last line gets an end when something follows it.
      const parts = diffLines(bytes.toString('latin1'), content().toString('latin1'), {
        ignoreNewlineAtEof: true,
      });
      const linesThatAre = (what) =>
        parts.filter((part) => part[what]).flatMap(({ value }) => value.replace(/\n$/, '').split('\n'));
      const before = readPlain(bytes);
      const present = Object.keys(values).filter((key) => before.server?.[key.toLowerCase()]);
      expect(linesThatAre('removed')).toEqual(
        present.map(() => expect.stringMatching(/^\s*(Port|WaitTime)\s*=/i)),
      );
      const added = linesThatAre('added').filter((line) => before.server || !['', '[server]'].includes(line));
      expect(added).toEqual(
        assignments.map(() => expect.stringMatching(/^\s*(Port|WaitTime|MaxClients)\s*=/i)),
      );
      for (const [key, value] of Object.entries(values))
        expect((await lcdconf(sandbox, 'get', `server.${key}`)).out).toEqual([value]);
    });

    test('takes its own export with no change, and has nothing more to migrate after one run', async () => {
      sandbox.write('LCDd.conf', bytes);
      const exported = sandbox.write('export.json', (await lcdconf(sandbox, 'export')).out.join('\n'));
      expect(await lcdconf(sandbox, 'import', exported)).toEqual({ status: 0, out: [], err: [] });
      expect(content().equals(bytes)).toBe(true);
      expect((await lcdconf(sandbox, 'migrate')).status).toBe(0);
      expect(await lcdconf(sandbox, 'migrate', '--dry-run')).toEqual({ status: 0, out: [], err: [] });
    });
  },
);

test("the export of Debian's example makes a new file with the same settings", async () => {
  sandbox.write('LCDd.conf', example);
  const { out } = await lcdconf(sandbox, 'export');
  sandbox.write('LCDd.conf', '');
  expect((await lcdconf(sandbox, 'import', sandbox.write('export.json', out.join('\n')))).status).toBe(0);
  const withKeys = (lines) =>
    Object.entries(JSON.parse(lines.join('\n'))).filter(([, keys]) => Object.keys(keys).length > 0);
  expect(withKeys((await lcdconf(sandbox, 'export')).out)).toEqual(withKeys(out));
});

test.each([
  ['a new file', ''],
  ['its own example', example],
])("Debian's LCDd starts on %s as we wrote it, and shows our values", async (_what, start) => {
  const file = sandbox.write('LCDd.conf', start);
  const port = await freePort();
  const hello = [' a "b" #c; \\', 'd=[e]'];
  const server = {
    Driver: 'text',
    DriverPath: DEBIAN_MODULES,
    Bind: '127.0.0.1',
    Port: port,
    Heartbeat: 'off',
    ReportToSyslog: 'no',
  };
  const assignments = [...Object.entries(server), ...hello.map((row) => ['Hello', row])].map(
    ([key, value]) => `server.${key}=${value}`,
  );
  expect((await lcdconf(sandbox, 'set', ...assignments, 'text.Size=14 X 2')).status).toBe(0);
  const program = sandbox.spawn('stdbuf', ['-oL', required('/usr/sbin/LCDd'), '-f', '-c', file]);
  const running = new RunningServer(sandbox, program, port, file);
  expect(await running.shows(hello[1])).toEqual(hello.map((row) => row.padEnd(14)));
  await running.client();
});
