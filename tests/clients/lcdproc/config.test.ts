import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test } from '@jest/globals';
import { readConfig, readStatsFlags } from '../../../clients/lcdproc/config.ts';
import { SCREENS } from '../../../clients/lcdproc/screens/index.ts';
import { formatProblem } from '../../../shared/config/problem.ts';
import { SAVED_AS } from '../../support/config-files.ts';
import { ROOT, Sandbox } from '../../support/sandbox.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const read = async (text: string | Buffer, ...args: string[]) =>
  readConfig(await readStatsFlags(['-c', sandbox.write('lcdproc.conf', text), ...args]));
const active = async (text: string | Buffer, ...args: string[]) =>
  (await read(text, ...args)).screens
    .filter((screen) => screen.active)
    .map(({ name }) => name)
    .join(' ');
const EXAMPLE = readFileSync(join(ROOT, 'packaging/lcdproc.conf'), 'utf8');

test('the defaults are those of LCDproc', async () => {
  expect(await active('')).toBe('CPU Memory Load TimeDate About');
  expect((await read('')).main).toMatchObject({
    Server: 'localhost',
    Port: 13666,
    Foreground: false,
    Delay: 0,
  });
});

test('letters and names, in any case, add to the file and take from it', async () => {
  const file = '[about]\nactive=false\n[Disk]\nActive=True';
  expect(await active(file, '-f', 'k', 'smp-cpu', '!L', '!Disk', 'H', '!h', '!C', 'C')).toBe(
    'CPU Memory TimeDate SMP-CPU BigClock',
  );
});

test('no two screens share a letter or a name', () => {
  const words = SCREENS.flatMap(({ letter, name }) => [letter, name]).map((word) => word.toUpperCase());
  expect(words.filter((word, index) => words.indexOf(word) !== index)).toEqual([]);
});

test('flags win over the file', async () => {
  const file = '[lcdproc]\nServer=a\nPort=1\nForeground=no\ndelay=2';
  const { main } = await read(file, '-fsb', '-p2', '-e', '3');
  expect(main).toMatchObject({ Server: 'b', Port: 2, Foreground: true, Delay: 3 });
});

test.each([
  [['Memroy'], 'there is no screen "Memroy"; did you mean Memory?'],
  [['!X'], 'there is no screen "X"; see lcdproc --help'],
  [['-x'], 'Unknown argument: x'],
  [['-p', '70000'], '-p: Port must be a whole number from 1 to 65535, not "70000"'],
  [['-e', 'soon'], '-e: Delay must be a whole number from 0 up, not "soon"'],
  [['-c', '/nowhere/lcdproc.conf'], 'cannot read /nowhere/lcdproc.conf: it does not exist'],
])('%j stops the start', async (args, message) => {
  await expect(read('', ...args)).rejects.toThrow(message);
});

test('mistakes in the file are warnings with their line', async () => {
  const { warnings } = await read(
    '[Iface]\nUnit=nibble\n[Load]\nLowLoad=0,05\nActiv=no\n[Disks]\nActive=yes',
  );
  expect(warnings.map((warning) => formatProblem(warning).replace(/.*conf:/, ''))).toEqual([
    '2: Unit must be byte, bit or packet, not "nibble"; using byte',
    '4: LowLoad must be a number from 0 up, not "0,05"',
    '5: unknown key Activ in [Load]; did you mean Active?',
    '7: Active is in the unknown section [disks]; did you mean Disk?',
  ]);
});

test.each(Object.entries(SAVED_AS))(
  'the example reads without a warning when saved as %s',
  async (_, save) => {
    const file = save(EXAMPLE.replace(/^#(?=\w+=)/gm, ''));
    expect((await read(file)).warnings).toEqual([]);
    expect(await active(file)).toBe('CPU Iface Memory Load TimeDate BigClock Disk Host');
  },
);

test('the manual has every screen and key', () => {
  const manual = readFileSync(join(ROOT, 'docs/owners/lcdproc.md'), 'utf8');
  for (const { letter, name, keys } of SCREENS) {
    expect(manual).toMatch(new RegExp(`\\| ${letter} +\\| ${name} `));
    for (const key of Object.keys(keys)) expect(manual).toContain(`\`${key.replace('*', '0')}\``);
  }
});
