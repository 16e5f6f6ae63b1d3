import { afterEach, expect, test } from '@jest/globals';
import { serverSchema } from '../../../server/config/schemas.ts';
import { shippedSections } from '../../../server/lcdconf/reading/sections.ts';
import { resolveSection } from '../../../shared/config/resolve.ts';
import { conditionsOf } from '../../../shared/config/schema.ts';
import { parseValue } from '../../../shared/config/values.ts';
import { driverSources } from '../../support/lcdconf.ts';
import { Sandbox } from '../../support/sandbox.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

test('every shipped key has help, allows its own defaults, and refers only to keys that exist', async () => {
  const faults = (await shippedSections(driverSources(sandbox))).flatMap(({ name, schema }) =>
    Object.entries(schema.keys).flatMap(([key, spec]) => {
      const values = [spec.default, spec.suggested, ...Object.values(spec.defaultBy?.values ?? {})];
      const others = [
        spec.replacedBy,
        spec.guardedBy,
        spec.defaultBy?.key,
        ...conditionsOf(spec).map(({ key }) => key),
      ];
      const sound =
        spec.help !== '' &&
        values.every((value) => value === undefined || parseValue(spec, String(value)) !== undefined) &&
        others.every((other) => other === undefined || other in schema.keys) &&
        (spec.status === 'deprecated') === (spec.replacedBy !== undefined);
      return sound ? [] : `${name}.${key}`;
    }),
  );
  expect(faults).toEqual([]);
});

test('the drivers that count as showing nothing are the input drivers', async () => {
  const sections = await shippedSections(driverSources(sandbox));
  expect(sections.filter(({ keysOnly }) => keysOnly).map(({ name }) => name)).toEqual(['joy', 'linux_input']);
});

test("the server's defaults are LCDproc's", () => {
  expect(resolveSection(new Map(), 'server', serverSchema).config).toMatchObject({
    Driver: ['curses'],
    Bind: '127.0.0.1',
    Port: 13666,
    User: 'nobody',
    ReportLevel: 2,
    WaitTime: 4,
    FrameInterval: 125000,
    AutoRotate: true,
    ServerScreen: 'on',
    Backlight: 'open',
    Heartbeat: 'open',
  });
});

test.each([
  '*',
  '0.0.0.0',
  '192.168.1.20',
  '::',
  '::1',
  '[::1]',
  '::ffff:127.0.0.1',
  'fe80::1%eth0',
  'eth0',
  'eth0:1',
  'eth0.10',
  'nas.example',
])('Bind takes %s', (address) => expect(parseValue(serverSchema.keys.Bind, address)).toBe(address));

test.each(['', '127.0.0', '127.0.0.256', '127.0.0.1:13666', 'localhost:13666', '10.0.0.0/8', 'a b'])(
  'Bind refuses %j',
  (address) => expect(parseValue(serverSchema.keys.Bind, address)).toBeUndefined(),
);
