import { afterEach, expect, test } from '@jest/globals';
import { SCREENS } from '../../../clients/lcdproc/screens/index.ts';
import { VERSION } from '../../../shared/version.ts';
import { NAS, type Tree, inFolder, netDev, procStat } from '../../support/fixture-machine.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { Rig } from './rig.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const SIZES = ['16x2', '20x2', '20x3', '20x4', '40x4'];
const NAMES = SCREENS.map(({ name }) => name);

/** Each core is busier than the one before it. */
const cores = (count: number, seconds: number): Tree => {
  const ticks = (id: number) => [7 * (id + 1), id + 1, 2 * (id + 1), 9 * (count - id - 1), count - id - 1];
  const all = Array.from({ length: count }, (_, id) => ticks(id).map((tick) => tick * seconds));
  return { '/proc/stat': procStat(all) };
};
const traffic = (seconds: number): Tree => ({
  '/proc/net/dev': netDev({ eth0: [0, 0], bond0: [52e9 + 117e6 * seconds, 1.3e9 + 4200 * seconds] }),
});

/** The pages of a screen, with the four sizes side by side. */
async function gallery(name: string, { coreCount = 4, config = '', index = 0 } = {}) {
  const columns: string[][][] = [];
  for (const size of SIZES) {
    const rig = await new Rig(sandbox, [name], { size, config }).show(index);
    const draw = async (seconds: number) => {
      rig.hide();
      rig.machine.change({ ...cores(coreCount, seconds), ...traffic(seconds) });
      await rig.pass(1000);
      await rig.show(index);
      return rig.rows;
    };
    // Each turn on the display begins with the next page; after twelve, one of up to four pages is the first.
    for (let seconds = 1; seconds < 12; seconds++) await draw(seconds);
    const pages = [await draw(12)];
    const hasPages = rig.clock.pendingTimers > 1;
    for (
      let rows;
      hasPages && pages.length < 5 && (rows = await draw(12 + pages.length)).join() !== pages[0]!.join();
    ) {
      pages.push(rows);
    }
    columns.push(pages);
  }
  const texts = columns.map((pages, size) => {
    const rule = `+${'-'.repeat(parseInt(SIZES[size]!))}+`;
    return [rule, ...pages.flatMap((rows) => [...rows.map((row) => `|${row}|`), rule])];
  });
  const lines = Array.from({ length: Math.max(...texts.map(({ length }) => length)) }, (_, y) =>
    texts.map((text) => text[y] ?? ' '.repeat(text[0]!.length)).join(' '),
  );
  return `\n${lines.map((line) => line.trimEnd()).join('\n')}\n`;
}

test.each(NAMES.filter((name) => name !== 'About'))('%s', async (name) => {
  expect(await gallery(name)).toMatchSnapshot();
});

test('About', async () => {
  expect((await gallery('About')).split(`lcdproc-ts ${VERSION}`)).toHaveLength(SIZES.length + 1);
});

test.each([8, 16, 64])('SMP-CPU with %i cores', async (count) => {
  expect(await gallery('SMP-CPU', { coreCount: count })).toMatchSnapshot();
});

test('Iface with several interfaces, and its totals', async () => {
  const config =
    '[Iface]\nInterface0=bond0\nAlias0=LAN\nInterface1=eth0\nInterface2=wlan0\nUnit=bit\nTransfer=yes';
  expect(await gallery('Iface', { config })).toMatchSnapshot();
  expect(await gallery('Iface', { config: '[Iface]\nTransfer=yes', index: 1 })).toMatchSnapshot();
});

const EXTREME: Tree = {
  ...cores(200, 1),
  ...inFolder('/proc', {
    'sys/kernel/hostname': 'büro-datenspeicher-im-keller.example.org',
    uptime: '400000000.00 1.00',
    loadavg: '1234.56 999.99 100.00 2/131 9400',
    '1/status': 'Name:\t\x1b[2J"{😀}\\\nVmRSS:\t9999999999 kB',
  }),
};
const NOTHING = Object.fromEntries(Object.keys(NAS).map((path) => [path, undefined]));
const GARBAGE = Object.fromEntries(Object.keys(NAS).map((path) => [path, 'cpu x: -1\n\0%s [\n']));

test.each([
  ['ordinary figures', {}],
  ['extreme figures', EXTREME],
  ['no files', NOTHING],
  ['garbage in every file', GARBAGE],
])('with %s, every screen keeps within a display of any size', async (_, tree) => {
  const rig = new Rig(sandbox, NAMES, { tree, config: '[Iface]\nTransfer=yes' });
  const widths = [1, 2, 5, 8, 11, 12, 13, 16, 19, 20, 24, 30, 32, 36, 40, 80, 256];
  for (const index of rig.screens.keys()) {
    await rig.show(index);
    for (const size of widths.flatMap((width) => [1, 2, 3, 4, 8].map((height) => `${width}x${height}`))) {
      rig.resize(size);
      for (let page = 0; page < 3; page++) {
        expect(rig.rows.join('\n')).not.toMatch(/NaN|undefined|Infinity|[\0-\t\x1b]/);
        // Each turn on the display begins with the next page.
        rig.hide();
        rig.screens[index]!.visible = true;
        rig.screens[index]!.emit('show');
      }
      if (parseInt(size) >= 8 && tree !== GARBAGE) expect(rig.words).not.toEqual([]);
    }
  }
  expect(rig.log.filter((line) => !line.startsWith('info'))).toEqual([]);
});
