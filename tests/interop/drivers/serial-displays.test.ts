import { afterEach, describe, expect, test } from '@jest/globals';
import { CHAR_MAPS } from '../../../drivers/hd44780/char-maps.ts';
import type { CharacterScreen } from '../../../drivers/testing/character-screen.ts';
import type { MtxOrbEmulator } from '../../../drivers/testing/index.ts';
import { MIXTURE_COMMANDS, expectMixture } from '../../support/character-screens.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { plugDisplay, startSerialDisplay } from '../../support/serial-displays.ts';
import { eventually, until } from '../../support/wait.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

/** Each cell's pixels, or its code in the ROM. */
const glass = (lcd: CharacterScreen) =>
  lcd.rows.map((row, y) =>
    [...row].map((_, x) => lcd.pixels(x + 1, y + 1)?.join() ?? lcd.code(x + 1, y + 1)),
  );

// LCDd cannot have both kinds of bar on one screen.
const SCREENS = [
  {
    widgets: [
      'title Status',
      'string 1 2 "Up 3 days, 4:05"',
      'string 18 3 "cut off"',
      'string 1 4 "!#$%&()*+<=>?@[]^_|"',
    ],
    rows: ['██ Status ██████████', 'Up 3 days, 4:05', '                 cut', '!#$%&()*+<=>?@[]^_|'],
  },
  {
    widgets: ['string 1 1 CPU', 'hbar 5 1 11', 'hbar 1 2 27', 'hbar 1 3 3', 'hbar 1 4 99'],
    rows: ['CPU ██▒', '█████▒', '▒', '███████████████████▒'],
  },
  {
    widgets: [
      'string 12 1 Load',
      ...[1, 2, 3, 12, 13, 22, 31, 32].map((pixels, x) => `vbar ${x + 1} 4 ${pixels}`),
    ],
    rows: ['      ▒█   Load', '     ▒██', '   ▒▒███', '▒▒▒█████'],
  },
];

test.each(['ea_ks0073', 'sed1278f_0b'])(
  "CharMap=%s gives the codes that Debian's driver gives",
  async (map) => {
    const config = `CharMap=${map}`;
    const both = await Promise.all(
      [false, true].map((debian) => startSerialDisplay(sandbox, 'hd44780', { debian, config })),
    );
    for (const { client } of both) await client.send('screen_add s', 'widget_add s w scroller');
    let compared = 0;
    for (let first = 0x21; first < 0xff; first += 75) {
      const codes = Array.from({ length: 75 }, (_, index) => Math.min(first + index, 0xff));
      const text = `${first + 100}${String.fromCharCode(...codes)}`.replace(/["\\]/g, '\\$&');
      for (const { client, lcd } of both) {
        client.socket.write(`widget_set s w 1 1 20 4 v 0 "${text}!?"\n`, 'latin1');
        await until(() => lcd.rows[0]!.startsWith(`${first + 100}`) && lcd.rows[3]!.endsWith('!?'));
      }
      await eventually(() => {
        const [ours, theirs] = both.map(({ lcd }) =>
          codes.map((_, i) => lcd.code(((i + 3) % 20) + 1, Math.floor((i + 3) / 20) + 1)),
        );
        // Where LCDproc has only a look-alike, we draw the letter ourselves.
        const inRom = codes
          .map((_, i) => i)
          .filter((i) => CHAR_MAPS.get(map)!.has(String.fromCharCode(codes[i]!)));
        expect(inRom.map((i) => ours![i])).toEqual(inRom.map((i) => theirs![i]));
        compared += inRom.length;
      });
    }
    expect(compared).toBeGreaterThan(150);
  },
);

describe.each(['hd44780', 'MtxOrb'] as const)('%s on a pseudo-terminal', (driver) => {
  test("shows the same text and bars as Debian's driver", async () => {
    const both = await Promise.all(
      [false, true].map((debian) => startSerialDisplay(sandbox, driver, { debian })),
    );
    for (const [number, { widgets, rows }] of SCREENS.entries()) {
      const commands = widgets.flatMap((widget, id) => {
        const [type, ...args] = widget.split(' ');
        return [`widget_add s${number} w${id} ${type}`, `widget_set s${number} w${id} ${args.join(' ')}`];
      });
      for (const { client } of both)
        await client.send(`screen_del s${number - 1}`, `screen_add s${number}`, ...commands);
      await eventually(() => {
        expect(both[0]!.lcd.rows.map((row) => row.trimEnd())).toEqual(rows);
        expect(glass(both[0]!.lcd)).toEqual(glass(both[1]!.lcd));
      });
    }
    expect(both.flatMap(({ lcd }) => lcd.faults)).toEqual([]);
  });

  test('sends only a position and a cell for a change, and says goodbye', async () => {
    const { pty, lcd, server, client } = await startSerialDisplay(sandbox, driver, {
      config: '[server]\nGoodBye=Bye',
    });
    await client.send(...MIXTURE_COMMANDS);
    await eventually(() => expectMixture(lcd));
    // Everything is sent once more, set-up first, in case the adapter was still starting.
    const setUp = Buffer.from(pty.written.slice(0, 8));
    const resent = () => Buffer.from(pty.written.slice(Buffer.from(pty.written).lastIndexOf(setUp)));
    await until(
      () => resent().length < pty.written.length - 80 && resent().toString('latin1').split('Caf').length > 1,
    );
    await client.send('widget_set s string 1 1 Cifé');
    await until(() => lcd.rows[0]!.startsWith('Cif'));
    pty.written.length = 0;
    await client.send('widget_set s hbar 1 2 12', 'widget_set s string 1 1 Cofé');
    await until(() => lcd.rows[0]!.startsWith('Cof'));
    expect(Buffer.from(pty.written).toString('latin1')).toBe(
      driver === 'MtxOrb' ? '\xfeG\x02\x01o' : '\xfe\x81o',
    );
    expect(await server.program.stop()).toBe(0);
    await eventually(() => expect(lcd.rows.join('').trim()).toBe('Bye'));
  });

  test('gets its whole picture back when plugged in again, after privileges were dropped', async () => {
    const ptyOptions = 'mode=660,group=dialout';
    const { pty, lcd, client } = await startSerialDisplay(sandbox, driver, {
      ptyOptions,
      config: '[server]\nUser=nobody',
    });
    await client.send(...MIXTURE_COMMANDS);
    await eventually(() => expectMixture(lcd));
    await pty.unplug();
    const fresh = plugDisplay(pty, driver, lcd.size);
    await pty.plugIn();
    await eventually(() => expectMixture(fresh));
  });
});

test("MtxOrb's contrast, brightness and outputs are Debian's, and its keys reach a client", async () => {
  const config = 'Contrast=750\nBrightness=600\nOffBrightness=300\nKeyMap_C=Fire';
  for (const debian of [true, false]) {
    const { pty, lcd, client } = await startSerialDisplay(sandbox, 'MtxOrb', { debian, config });
    const display = lcd as MtxOrbEmulator;
    await client.send('screen_add s', 'screen_set s -backlight on', 'output 37', 'client_add_key Fire');
    await eventually(() =>
      expect([display.contrast, display.brightness, display.outputs]).toEqual([191, 153, 37]),
    );
    await client.send('screen_set s -backlight off');
    await until(() => display.brightness === 76);
    pty.send(Buffer.from('C'));
    await until(() => client.events.some((event) => event.startsWith('key Fire')));
  }
});
