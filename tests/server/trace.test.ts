import { afterEach, expect, test } from '@jest/globals';
import { Rig } from '../support/rig.ts';
import { startServer } from '../support/running-server.ts';
import { Sandbox } from '../support/sandbox.ts';
import { until } from '../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const traced = (config = '') => new Rig({ config: `ReportLevel=5\n${config}` });

test('it shows each line both ways, and each change of screen', () => {
  const rig = traced();
  const client = rig.client();
  rig.traced.length = 0;
  client.send('screen_add é');
  expect(rig.traced).toEqual([
    'client > screen_add é',
    'client < success',
    'client < listen é',
    'showing screen "é" of client (info)',
  ]);
});

test('it shows where each key went', () => {
  const rig = traced('[keys]\nF1=B');
  rig.client('screen_add s', 'key_add s A', 'client_add_key B');
  rig.press('A F1 Z Enter Escape');
  expect(rig.traced.filter((line) => line.startsWith('key '))).toEqual([
    'key A: sent to screen "s" of client',
    'key F1: renamed to B, sent to client',
    'key Z: not used',
    'key Enter: used as ToggleRotateKey',
    'key Escape: sent to the menu',
  ]);
});

test('below level 5 there is none', () => {
  const rig = new Rig({ config: 'ReportLevel=4' });
  rig.client('screen_add s');
  rig.press('Enter');
  expect(rig.traced).toEqual([]);
});

test('no password gets into the trace or a warning', () => {
  const rig = traced();
  const client = rig.client();
  client.send(
    'menu_add_item "" p alpha Pin -value QQ1',
    'menu_set_item "" p -password_char *',
    'menu_set_item "" p -value QQ2 QQ3',
    'menu_set_item "" p -value "QQ4',
    'menu_set_itme "" p -value QQ5',
    'menu_set_item "" nosuch -value QQ6',
    'menu_goto p',
  );
  rig.press('Q Q Q Enter');
  expect(client.events()).toContain('menuevent update p QQQ');
  expect([...rig.traced, ...rig.log].filter((line) => /QQ|key Q/.test(line))).toEqual([]);
  expect(rig.traced).toContain('client > menu_add_item "" p alpha Pin -value (hidden)');
});

test('other values are shown', () => {
  const rig = traced();
  rig.client('menu_add_item "" n numeric N -value 7', 'menu_set_item "" n -value 8');
  expect(rig.traced.filter((line) => /-value [78]$/.test(line))).toHaveLength(2);
});

test('the server traces connections, and hides a Token', async () => {
  const config = '[server]\nReportLevel=5\n[text]\nToken=Zx81kqPw77aa0Lm3';
  const server = await startServer(sandbox, { config });
  (await server.client()).socket.end();
  await until(() => server.program.stderr.includes('disconnected'));
  expect(server.program.stderr).toMatch(
    /debug: client 127\.0\.0\.1 port \d+ connected\n.* > hello\n.* < connect LCDproc/,
  );
  expect(server.program.stderr).not.toContain('Zx81');
});
