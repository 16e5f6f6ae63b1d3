import { afterEach, expect, test } from '@jest/globals';
import { lcdexecSuite } from '../clients/support/lcdexec-suite.ts';
import { choose, step } from '../clients/support/menu-walk.ts';
import { startServer } from '../support/running-server.ts';
import { ROOT, Sandbox, required } from '../support/sandbox.ts';
import { until } from '../support/wait.ts';

lcdexecSuite(true);

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

test.each([true, false])("Debian's lcdexec.conf works as it is (Debian's server: %s)", async (debian) => {
  const server = await startServer(sandbox, { debian, keys: true });
  const args = ['-f', '-c', required('/etc/lcdexec.conf'), '-a', '127.0.0.1', '-p', `${server.port}`];
  const program = sandbox.command('clients/lcdexec', args, { env: { SHELL: '/bin/sh' } });
  await step(server, 'Escape');
  await choose(server, 'lcdexec', 'A menu', 'Show environment', 'Ring', 'Apply!');
  await until(() => program.stdout.endsWith('\n'));
  const variables = [
    'SLIDER_ARG=5',
    'RING_ARG=Zwei',
    'NUMERIC_ARG=5',
    'ALPHA_ARG=5',
    'CHECKBOX_ARG=on',
    'IP_ARG=10.230.2.2',
  ];
  expect(program.stdout.split('\n')).toEqual(expect.arrayContaining(variables));
  expect(program.stderr).toBe('');
});

test('systemd finds no fault in the unit', async () => {
  const verify = sandbox.spawn('systemd-analyze', ['verify', `${ROOT}packaging/lcdexec.service`]);
  expect([await verify.exited, verify.stderr]).toEqual([0, '']);
});
