import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test } from '@jest/globals';
import { blockAfter, followDriverGuide } from '../../support/driver-guide.ts';
import { Pty } from '../../support/pty.ts';
import { startServer } from '../../support/running-server.ts';
import { ROOT, Sandbox } from '../../support/sandbox.ts';
import { eventually, until } from '../../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

test("the guide's driver runs in the server, from outside the package", async () => {
  const pty = await Pty.open(sandbox);
  const config = blockAfter('contributors/writing-a-driver.md', 'Name it in')
    .replace('/opt/lcd-drivers', followDriverGuide(sandbox))
    .replace('/dev/ttyUSB0', pty.path);
  expect(config).toContain(`Device=${pty.path}`);
  const server = await startServer(sandbox, { config, drivers: [] });
  const client = await server.client();
  await client.send(
    'screen_add s',
    'widget_add s w string',
    'widget_set s w 2 2 Grüezi',
    'client_add_key Enter',
  );
  const showsTheText = () =>
    eventually(() => expect(Buffer.from(pty.written).toString('latin1')).toContain('Gruezi'));
  await showsTheText();
  pty.send(Buffer.from('4'));
  await until(() => client.events.includes('key Enter'));

  await pty.unplug();
  pty.written.length = 0;
  await pty.plugIn();
  await showsTheText();
});

test("the guide's test passes", async () => {
  const run = sandbox.spawn(process.execPath, ['--test', '--test-reporter=tap'], {
    cwd: followDriverGuide(sandbox),
  });
  await run.exited;
  expect(run.stdout).toMatch(/^# pass 1\n# fail 0$/m);
});

test('the types of both exports serve a strict TypeScript project outside the package', async () => {
  const compiler = join(ROOT, 'node_modules/typescript/bin/tsc');
  expect(
    await sandbox.spawn(process.execPath, [compiler, '-p', 'tsconfig.types.json'], { cwd: ROOT }).exited,
  ).toBe(0);
  const cwd = followDriverGuide(sandbox);
  symlinkSync(join(ROOT, 'node_modules/@types'), join(cwd, 'node_modules/@types'));
  sandbox.write(
    'drivers/user.mts',
    `import type { Driver } from 'lcdproc-ts/driver';
    import { AsustorEmulator, FakeSerialPort, checkDriverContract, createTestHost } from 'lcdproc-ts/testing';
    import * as tinylcd from './tinylcd.mjs';
    const port = new FakeSerialPort();
    const host = port.attach(createTestHost(tinylcd.schema));
    export const driver: Driver = await tinylcd.init(host);
    await checkDriverContract(tinylcd, { prepare: (host) => host.config.Size.width.toFixed() });
    // @ts-expect-error
    host.config.Speed;
    // @ts-expect-error
    new AsustorEmulator(port).press('Left');`,
  );
  const flags = '--noEmit --strict --checkJs --module nodenext --lib es2023 --types node user.mts'.split(' ');
  const tsc = sandbox.spawn(process.execPath, [compiler, ...flags], { cwd });
  expect([await tsc.exited, tsc.stdout]).toEqual([0, '']);
}, 180_000);
