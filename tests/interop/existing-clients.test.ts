import { existsSync, readFileSync } from 'node:fs';
import { afterEach, expect, test } from '@jest/globals';
import { startServer } from '../support/running-server.ts';
import { Sandbox, required } from '../support/sandbox.ts';
import { until } from '../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

async function debianStats(letters: string[], keys = false) {
  const server = await startServer(sandbox, { keys });
  const onByDefault = ['CPU', 'Memory', 'Load', 'TimeDate', 'About'];
  const config = sandbox.write('lcdproc.conf', onByDefault.map((name) => `[${name}]\nActive=no\n`).join(''));
  sandbox.spawn(required('/usr/bin/lcdproc'), [
    '-f',
    '-c',
    config,
    '-s',
    '127.0.0.1',
    '-p',
    `${server.port}`,
    ...letters,
  ]);
  return server;
}

test.each([
  ['C', /^## CPU.*\nUsr.*Nice.*\nSys.*Idle/],
  ['M', /MEM.*SWAP[^]*Totl[^]*Free/],
  ['T', /Up +\d+ day[^]*\d\d[: ]\d\d[: ]\d\d/],
  ['U', /^## SYSTEM UPTIME[^]*\d+ days? \d\d/],
  ['K', /[_|].*\n.*\|.*\n.*\|/],
  ['L', /LOAD \d/],
])("Debian's lcdproc draws its screen %s with no error", async (letter, picture) => {
  const server = await debianStats([letter]);
  await server.shows(picture);
  expect(server.program.stderr).not.toMatch(/huh\?(?!.*end_of_batch)/);
});

test("Debian's lcdproc switches a screen on from its menu", async () => {
  const server = await debianStats(['M'], true);
  await server.shows('Totl');
  server.press('Escape', 'Down', 'Enter');
  await server.shows(/^>CPU +N/m);
  server.press('Enter', 'Escape', 'Escape');
  await server.shows('Totl');
  await until(() => (server.press('Right'), server.frames.some((rows) => rows[1]!.includes('Usr'))));
});

test("Perl's IO::LCDproc draws its widgets", async () => {
  const server = await startServer(sandbox);
  const script = `
    use IO::LCDproc;
    my $client = IO::LCDproc::Client->new(name => 'perl', host => '127.0.0.1', port => ${server.port});
    my $screen = IO::LCDproc::Screen->new(name => 'screen');
    my $title = IO::LCDproc::Widget->new(name => 'title', type => 'title');
    my $line = IO::LCDproc::Widget->new(name => 'line', align => 'center', xPos => 1, yPos => 2);
    my $bar = IO::LCDproc::Widget->new(name => 'bar', type => 'hbar', xPos => 1, yPos => 3);
    $client->add($screen);
    $screen->add($title, $line, $bar);
    $client->connect() or die;
    $client->initialize();
    $title->set(data => 'Perl');
    $line->set(data => 'centred');
    $bar->set(data => 25);
    <STDIN>;`;
  required('/usr/share/perl5/IO/LCDproc.pm');
  sandbox.spawn('perl', ['-e', script]);
  const rows = await server.shows('-----');
  expect(rows.map((row) => row.trimEnd())).toEqual(['## Perl ############', '      centred', '-----', '']);
});

test("keys walk the menu of Debian's lcdexec, and its command runs", async () => {
  const server = await startServer(sandbox, { keys: true });
  const [wrong, right] = [sandbox.path('wrong'), sandbox.path('right')];
  const config = sandbox.write(
    'lcdexec.conf',
    `[lcdexec]\nDisplayName=Tools\nShell=/bin/sh\n[MainMenu]\nEntry=First\nEntry=More\n[First]\nExec="touch ${wrong}"\n` +
      `[More]\nEntry=Second\n[Second]\nDisplayName="Do it"\nExec="echo ran >${right}"\n`,
  );
  sandbox.spawn(required('/usr/bin/lcdexec'), [
    '-f',
    '-c',
    config,
    '-a',
    '127.0.0.1',
    '-p',
    `${server.port}`,
  ]);
  server.press('Escape');
  await server.shows(' Tools >');
  server.press('Down', 'Enter');
  await server.shows(/>First.*\n More >/);
  server.press('Down', 'Enter');
  await server.shows('>Do it');
  server.press('Enter');
  await until(() => readFileSync(right, 'utf8') === 'ran\n');
  expect(existsSync(wrong)).toBe(false);
});
