// The life of the .deb and of the archive's services in one Debian 13, without systemd. The tests run in order.
import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, jest, test } from '@jest/globals';
import { RawClient } from '../support/raw-client.ts';
import { freePort } from '../support/free-port.ts';
import { Sandbox } from '../support/sandbox.ts';
import { eventually, until } from '../support/wait.ts';
import { type Debian, bootDebian } from './support/debian-root.ts';
import { plugInDisplay } from './support/display.ts';
import {
  COMMANDS,
  SLOW_MS,
  archive,
  archiveName,
  deb,
  expectAllToLoad,
  manifest,
} from './support/release.ts';

jest.setTimeout(SLOW_MS);
const sandbox = new Sandbox();
afterAll(() => sandbox.cleanUp());

let debian: Debian;
let display: Awaited<ReturnType<typeof plugInDisplay>>;
let port: number;
let config: string;
let filesBefore: string;

/** Every file outside the package manager's own records, with its checksum or its link's target. */
const listFiles = () =>
  debian.sh(`cd /; find etc usr/bin usr/sbin usr/local usr/share/man usr/lib/systemd usr/lib/lsb usr/lib/udev \\
    ! -name 'group*' ! -name 'gshadow*' -type f -exec md5sum {} + -o -type l -printf '%p %l\\n' | sort`);

/** The process id and the program of each server. */
const servers = async () =>
  (await debian.sh('for pid in $(pgrep -x LCDd); do echo $pid $(readlink /proc/$pid/exe); done')).trim();

async function expectToDraw(text: string) {
  const client = await until(() => RawClient.connect(sandbox, port));
  await client.send('hello', 'screen_add s', 'widget_add s w string', `widget_set s w 1 2 "${text}"`);
  await display.shows(text);
  client.socket.destroy();
}

beforeAll(async () => {
  debian = await bootDebian(sandbox, ['nodejs', 'lcdproc', 'passwd', 'procps', 'man-db', 'bash-completion']);
  copyFileSync(deb('amd64'), debian.path('root/ours.deb'));
  // With no init there is no runlevel, and invoke-rc.d would start nothing.
  writeFileSync(debian.path('usr/local/sbin/runlevel'), '#!/bin/sh\necho N 2\n', { mode: 0o755 });
  writeFileSync(debian.path('usr/sbin/policy-rc.d'), '#!/bin/sh\nexit 104\n', { mode: 0o755 });
  [display, port] = [await plugInDisplay(sandbox), await freePort()];
  config = `# Edited by its owner\n[server]\nDriverPath=/usr/lib/x86_64-linux-gnu/lcdproc/\nDriver=MtxOrb\nBind=127.0.0.1\nPort=${port}\nServerScreen=no\n${display.section}File=MtxOrb.so\n`;
  writeFileSync(debian.path('etc/LCDd.conf'), config);
  filesBefore = await listFiles();
}, SLOW_MS);

test("LCDproc's server draws, and there is no compiler", async () => {
  expect(await debian.sh('for tool in cc gcc clang make npm; do command -v $tool || true; done')).toBe('');
  await debian.sh('/etc/init.d/lcdproc start');
  await expectToDraw('LCDproc draws');
  expect(await servers()).toMatch(/^\d+ \/usr\/sbin\/LCDd$/);
});

describe('the .deb', () => {
  test('takes over, and draws through the C module', async () => {
    expect(await debian.sh('apt-get install -y /root/ours.deb')).toContain("runs LCDproc's C module");
    await expectToDraw('We draw');
    expect(await servers()).toMatch(/^\d+ \/usr\/bin\/node$/);
    expect(await debian.sh('cat /proc/$(pgrep -nf ^LCDd-module)/maps')).toMatch(
      /module-host-x64[^]*MtxOrb\.so/,
    );
    expect(readFileSync(debian.path('etc/LCDd.conf'), 'utf8')).toBe(config);
    expect(await debian.sh('getent group lcd')).toMatch(/^lcd:/);
  });

  test("gives up root in every thread, although Debian's Node has its own calls for that turned off", async () => {
    const ids = await debian.sh(
      "cat /proc/$(pgrep -x LCDd)/task/*/status | grep -E '^(Uid|Gid|Groups)' | sort -u",
    );
    expect(new Set(ids.match(/\d+/g))).toEqual(new Set(['65534']));
  });

  test.each(COMMANDS)('has %s, with a man page and completion', async (command) => {
    expect(await debian.sh(`${command} -v`)).toBe(`${command} (lcdproc-ts) ${manifest.version}\n`);
    expect(await debian.sh(`man ${command}`)).toMatch(/--version[^]*EXAMPLES[^]*lcdproc-ts/);
    const complete = `. /usr/share/bash-completion/completions/${command}; COMP_WORDS=(${command} --vers); COMP_CWORD=1; _${command}_yargs_completions; echo $COMPREPLY`;
    expect(await debian.sh(`bash -c '${complete}'`)).toBe('--version\n');
  });

  test("loads all its parts on Debian's Node", () =>
    expectAllToLoad([...debian.enter, 'env', '-C', '/usr/lib/lcdproc-ts', '/usr/bin/node'], '/', 'x64'));

  test('has units in which systemd finds no fault', async () => {
    const units = 'LCDd lcdproc lcdproc-client lcdexec lcdvc'.replace(/\S+/g, '$&.service');
    expect(await debian.sh(`systemd-analyze verify ${units}; systemctl is-enabled ${units} || true`)).toBe(
      'enabled\nenabled\ndisabled\ndisabled\ndisabled\n',
    );
  });

  test("is stopped and started by LCDproc's init script, which starts no second server", async () => {
    await debian.sh('/etc/init.d/lcdproc stop');
    expect(await servers()).toBe('');
    await debian.sh('! /etc/init.d/lcdproc status; /etc/init.d/lcdproc start; /etc/init.d/LCDd start');
    await expectToDraw('Started again');
    expect(await servers()).toMatch(/^\d+ \/usr\/bin\/node$/);
    expect(await debian.sh('/etc/init.d/lcdproc status')).toContain('is running');
  });

  test('upgrades, and restarts the server', async () => {
    const before = await servers();
    await debian.sh(`cd /root; dpkg-deb -R ours.deb next; sed -i 's/^Version: .*/&+1/' next/DEBIAN/control
      dpkg-deb -Znone -b next next.deb; apt-get install -y ./next.deb`);
    await expectToDraw('Upgraded');
    expect(await debian.sh('dpkg-query -W lcdproc-ts')).toContain(`${manifest.version}+1`);
    expect(await servers()).toMatch(/^\d+ \/usr\/bin\/node$/);
    expect(await servers()).not.toBe(before);
  });

  test('hands the display back when it is removed', async () => {
    await debian.sh('apt-get remove -y lcdproc-ts');
    await expectToDraw('LCDproc is back');
    expect(await servers()).toMatch(/^\d+ \/usr\/sbin\/LCDd$/);
  });

  test('leaves every file as it was when it is purged', async () => {
    await debian.sh('apt-get purge -y lcdproc-ts; /etc/init.d/lcdproc restart');
    await expectToDraw('Purged');
    expect(await listFiles()).toBe(filesBefore);
    expect(await debian.sh('dpkg-divert --list lcdproc-ts')).toBe('');
    expect(existsSync(debian.path('usr/lib/lcdproc-ts'))).toBe(false);
  });

  test('with no config, starts nothing and says to run the wizard', async () => {
    await debian.sh('apt-get purge -y lcdproc');
    expect(await debian.sh('apt-get install -y /root/ours.deb')).toContain('sudo lcdconf wizard');
    expect(await debian.sh('/etc/init.d/LCDd start')).toContain('lcdconf wizard');
    expect([await servers(), existsSync(debian.path('etc/LCDd.conf'))]).toEqual(['', false]);
    await debian.sh('apt-get purge -y lcdproc-ts');
  });
});

describe("the archive's services command", () => {
  const top = `/opt/my lcd/${archiveName('x64')}`;
  const services = `"${top}/bin/lcdproc-ts-services"`;
  beforeAll(async () => {
    copyFileSync(archive('x64'), debian.path('root/ours.tar.gz'));
    await debian.sh('mkdir "/opt/my lcd"; tar -xf /root/ours.tar.gz -C "/opt/my lcd"; rm /usr/bin/node');
    writeFileSync(debian.path('opt/LCDd.conf'), config.replace('File=MtxOrb.so\n', ''));
    filesBefore = await listFiles();
  });

  test('without systemd, starts one server and says how to do that at boot', async () => {
    expect(await debian.sh(`${services} install`)).toContain('lcdconf wizard');
    expect(await servers()).toBe('');
    await debian.sh(`${services} install /opt/LCDd.conf`);
    expect(await debian.sh(`${services} install`)).toMatch(/boot script[^]*with \/opt\/LCDd.conf/);
    await expectToDraw('From the archive');
    expect((await servers()).replace(/^\d+ /, '')).toBe(`${top}/lib/node`);
    expect(await debian.sh('lcdconf -v')).toContain('lcdproc-ts');
    await debian.sh(`${services} remove`);
    await eventually(async () => expect(await servers()).toBe(''));
    expect(await listFiles()).toBe(filesBefore);
  });

  test('with systemd, writes units in which it finds no fault, and removes them', async () => {
    // systemctl knows that it is in a chroot, so it enables and disables but starts nothing.
    await debian.sh(`mkdir -p /run/systemd/system; ${services} install /opt/LCDd.conf; ${services} install`);
    expect(
      await debian.sh(
        'systemd-analyze verify /etc/systemd/system/[Ll][Cc][Dd]*.service; systemctl is-enabled LCDd',
      ),
    ).toBe('enabled\n');
    expect(readFileSync(debian.path('etc/systemd/system/LCDd.service'), 'utf8')).toContain(
      `ExecStart="${top}/bin/LCDd" -f -s no -c "/opt/LCDd.conf"\n`,
    );
    await debian.sh(`${services} remove`);
    expect(await listFiles()).toBe(filesBefore);
  });

  test("leaves the admin's own unit alone", async () => {
    await debian.sh('echo mine >/etc/systemd/system/LCDd.service');
    await expect(debian.sh(`${services} install`)).rejects.toThrow('LCDd.service is not from this command');
    expect(await debian.sh(`${services} remove >/dev/null 2>&1; cat /etc/systemd/system/LCDd.service`)).toBe(
      'mine\n',
    );
  });

  test('refuses a folder that the services could not enter', () =>
    expect(debian.sh(`chmod 700 "/opt/my lcd"; ${services} install`)).rejects.toThrow(
      'cannot enter /opt/my lcd',
    ));
});
