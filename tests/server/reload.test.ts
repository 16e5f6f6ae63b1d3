// A reload is all or nothing.
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { afterEach, expect, test } from '@jest/globals';
import { startServer } from '../support/running-server.ts';
import { freePort } from '../support/free-port.ts';
import { Sandbox } from '../support/sandbox.ts';
import { eventually, until } from '../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const TOKEN = 'Zx81kqPw77aa0Lm3';
const OUTCOME = /^.*(reloaded the config|keeping the old config)$/gm;

/** A web page behind a token, and a pipe to a program that notes each of its starts. */
async function start(more = '', drivers = ['text', 'web', 'pipe']) {
  const port = await freePort();
  const output = sandbox.write('output', '');
  chmodSync(output, 0o666);
  const script = sandbox.write('show', `#!/bin/sh\necho started >>${output}\nexec cat >>${output}\n`, 0o755);
  const web = `[web]\nPort=${port}\nToken=${TOKEN}\n`;
  const config = `[server]\nReportLevel=3\nGoodBye=old\n${web}[pipe]\nCommand=${script}\n${more}`;
  const server = await startServer(sandbox, { drivers, config });
  const client = await server.client();
  await client.send('screen_add s', 'widget_add s w string');
  const piped = () => readFileSync(output, 'utf8');
  const outcomes = () => server.program.stderr.match(OUTCOME) ?? [];
  const original = readFileSync(server.configFile, 'utf8');
  return {
    server,
    web,
    starts: () => piped().split('started').length - 1,
    /** Edits the original file, and gives the log's verdict. */
    reload(...edits: (readonly [string, string])[]) {
      const before = outcomes().length;
      writeFileSync(
        server.configFile,
        edits.reduce((text, [from, to]) => text.replace(from, to), original),
      );
      server.program.child.kill('SIGHUP');
      return until(() => outcomes()[before]);
    },
    async press(token = '') {
      const headers = { authorization: `Bearer ${token}` };
      return (await fetch(`http://127.0.0.1:${port}/key`, { method: 'POST', body: 'x', headers })).ok;
    },
    async stillPipes(text: string) {
      await client.send(`widget_set s w 1 1 ${text}`);
      await eventually(() => expect(piped()).toContain(text));
    },
  };
}

test('a driver that is no longer listed keeps its old config', async () => {
  const { server, web, reload, press } = await start();
  expect(await reload(['Driver=web\n', ''], [`Token=${TOKEN}\n`, ''])).toContain('reloaded');
  expect([await press(), await press(TOKEN)]).toEqual([false, true]);
  expect(await reload(['Driver=web\n', ''], [web, ''])).toContain('reloaded');
  expect([await press(), await press(TOKEN)]).toEqual([false, true]);
  expect(server.program.stderr).toContain('restart LCDd to apply server.Driver');
});

test('a pipe command that ends at once is taken back', async () => {
  const { reload, stillPipes } = await start();
  expect(await reload(['Command=', 'Command="sh -c \'sleep 0.1; exit 2\'"\n#'])).toContain(
    'keeping the old config',
  );
  await stillPipes('again');
});

test('a config that the start would refuse touches nothing', async () => {
  const { server, reload, press, starts, stillPipes } = await start();
  await stillPipes('before');
  const others = [
    ['GoodBye=old', 'GoodBye=new'],
    ['[pipe]', '[pipe]\nEncoding=latin1'],
  ] as const;
  const gpio =
    'Driver=text\nDriver=hd44780\n[hd44780]\nConnectionType=raspberrypi\npin_D4=4\npin_D5=4\n[server]';
  for (const [from, to, reason] of [
    ['Command=', 'Comand=', /Command must be set in \[pipe] .*conf:\d+: unknown key Comand/],
    [`Token=${TOKEN}`, 'ReadOnly=maybe', /ReadOnly must be/],
    ['Driver=text', 'Driver=text\nDriver=txet', /unknown driver txet/],
    ['Driver=text', 'Driver=text\nDriver=two\n[two]\nFile=pipe\n[server]', /Command must be set in \[two]/],
    ['Driver=text', gpio, /pin_D\d and pin_D\d in \[hd44780] must differ/],
    [
      'Driver=text',
      'Driver=text\nDriver=two\n[two]\nFile=web\nBind=*\n[server]',
      /open to the network; set a Token/,
    ],
    ['GoodBye=new', 'User=no-such-user', /there is no user no-such-user/],
    ['[web]', '[web]\nFile=./absent.js', /there is no driver at/],
  ] as const) {
    const verdict = await reload(...others, [from, to]);
    expect(verdict).toMatch(reason);
    expect(verdict).toContain('keeping the old config');
  }
  await stillPipes('after');
  expect([starts(), await press(), await press(TOKEN)]).toEqual([1, false, true]);
  await server.program.stop();
  expect(server.frame[0]).toContain('old');
});

test.each(['nobody', 'root'])(
  'if a driver fails with its new config, every driver goes back (User=%s)',
  async (user) => {
    const { server, reload, press, stillPipes } = await start(`[server]\nUser=${user}`);
    const verdict = await reload(
      [TOKEN, 'another0123456789'],
      ['GoodBye=old', 'GoodBye=new'],
      ['/show', '/shwo'],
    );
    expect(verdict).toMatch(/pipe: cannot run \S+shwo: .*keeping the old config/);
    await stillPipes('after');
    expect([await press('another0123456789'), await press(TOKEN)]).toEqual([false, true]);
    await server.program.stop();
    expect(server.frame[0]).toContain('old');
    expect(server.program.stderr).not.toContain('trying again');
  },
);

test('a driver that has never worked does not stand in the way of a reload', async () => {
  const more = `[broken]\nFile=pipe\n[joy]\nDevice=${sandbox.path('absent')}\n`;
  const { reload, press } = await start(more, ['text', 'web', 'broken', 'txet', 'joy']);
  expect(await reload([TOKEN, 'another0123456789'], ['/absent', '/missing'])).toContain('reloaded');
  expect(await press('another0123456789')).toBe(true);
});
