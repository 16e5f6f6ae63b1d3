// Writes the manual's pictures into docs/images. With --check it writes nothing, and fails if one is stale.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/sandbox.ts';
import { type Scene, lcd, oled } from './glass.ts';
import { sheet, svgFile } from './svg.ts';
import { WIRING } from './wiring.ts';

/** Each widget is its type, and then the arguments of `widget_set`. */
function screen(size: string, ...widgets: string[]): Scene {
  const commands = widgets.flatMap((widget, id) => {
    const [type, ...values] = widget.split(' ');
    return [`widget_add s ${id} ${type}`, `widget_set s ${id} ${values.join(' ')}`];
  });
  return { size, commands: ['screen_add s', ...commands] };
}

const editor = (item: string): Scene => ({
  size: '20x4',
  commands: [`menu_add_item "" x ${item}`, 'menu_goto x'],
});
const nas = (size: string) =>
  screen(
    size,
    'title nas',
    'string 1 2 "CPU             36%"',
    'hbar 6 2 18',
    'string 1 3 "Disk            90%"',
    'hbar 6 3 45',
    'string 1 4 "192.168.1.20   47°C"',
  );
const CLOCK = screen('20x4', 'num 3 0', 'num 7 9', 'num 10 10', 'num 12 4', 'num 16 1');
const ICONS = 'HEART_FILLED HEART_OPEN ARROW_UP ARROW_DOWN CHECKBOX_OFF CHECKBOX_ON PLAY PAUSE STOP FF'.split(
  ' ',
);
const FRAME = screen('20x4', 'string 1 1 "Outside the frame"', 'frame 5 2 16 3 12 3 v 8');
FRAME.commands.push(
  ...[1, 2, 3].flatMap((y) => [
    `widget_add s r${y} string -in 1`,
    `widget_set s r${y} 1 ${y} "Row ${y} of 3"`,
  ]),
);
const LIST = ['a action Reboot', 'c checkbox Fan -value on', 'r ring Mode -strings "eco\\tfast"'];

const PICTURES = {
  displays: sheet(3, [
    ['20x4 LCD', lcd(nas('20x4'))],
    ['128x64 OLED', oled(nas('20x4'))],
    ['20x4 VFD', lcd(CLOCK, 'vfd')],
  ]),
  'oled-sizes': sheet(3, [
    ['128x64, Size=20x4', oled(nas('20x4'))],
    [
      '128x64, Size=21x8',
      oled(
        screen(
          '21x8',
          'title nas',
          ...[2, 3, 4, 5, 6, 7, 8].flatMap((y) => [`string 1 ${y} "Disk ${y - 1}"`, `hbar 8 ${y} ${y * 8}`]),
        ),
      ),
    ],
    ['128x32, Size=20x4', oled(nas('20x4'), '128x32')],
    [
      '96x16, Size=16x2',
      oled(screen('16x2', 'string 1 1 "nas        09:41"', 'string 1 2 192.168.1.20'), '96x16'),
    ],
    [
      '64x48, Size=10x4',
      oled(
        screen('10x4', 'string 1 1 nas', 'string 1 2 "CPU 36%"', 'hbar 1 3 18', 'string 1 4 47°C'),
        '64x48',
      ),
    ],
    [
      '64x32, Size=10x4',
      oled(
        screen('10x4', 'string 1 1 nas', 'string 1 2 "CPU 36%"', 'hbar 1 3 18', 'string 1 4 47°C'),
        '64x32',
      ),
    ],
  ]),
  widgets: sheet(3, [
    ['string', lcd(screen('20x4', 'string 3 2 "Grüße, world"'))],
    ['title', lcd(screen('20x4', 'title Backup'))],
    ['hbar', lcd(screen('20x4', 'hbar 1 2 62', 'hbar 1 3 23'))],
    ['vbar', lcd(screen('20x4', ...[5, 12, 20, 29, 17, 9].map((pixels, x) => `vbar ${x + 2} 4 ${pixels}`)))],
    ['pbar', lcd(screen('20x4', 'pbar 1 2 20 400', 'pbar 1 3 20 700 E F'))],
    [
      'icon',
      lcd(
        screen(
          '20x4',
          ...ICONS.map((name, index) => `icon ${(index % 5) * 4 + 2} ${index < 5 ? 2 : 3} ${name}`),
        ),
      ),
    ],
    ['num', lcd(CLOCK)],
    ['scroller, at its start', lcd(screen('20x4', 'scroller 1 2 20 2 h 2 "This text is too long to fit"'))],
    ['frame, at its start', lcd(FRAME)],
  ]),
  menus: sheet(3, [
    [
      'action, checkbox and ring',
      lcd(
        { size: '20x4', commands: [...LIST.map((item) => `menu_add_item "" ${item}`), 'menu_goto ""'] },
        'blue',
      ),
    ],
    ['menu', lcd({ size: '20x4', commands: ['menu_add_item "" m menu Network'], keys: 'Escape' }, 'blue')],
    ['slider', lcd(editor('slider Volume -value 60 -mintext 0 -maxtext 100'), 'blue')],
    ['numeric', lcd(editor('numeric Port -value 8080 -maxvalue 65535'), 'blue')],
    ['alpha', lcd(editor('alpha Name -value NAS'), 'blue')],
    ['ip', lcd(editor('ip Address -value 192.168.1.20'), 'blue')],
  ]),
  ...WIRING,
};

for (const [name, drawing] of Object.entries(PICTURES)) {
  const [file, text] = [join(ROOT, `docs/images/${name}.svg`), svgFile(drawing)];
  if (!process.argv.includes('--check')) writeFileSync(file, text);
  else if (!existsSync(file) || readFileSync(file, 'utf8') !== text) {
    console.error(`${file} is stale; run npm run pictures`);
    process.exitCode = 1;
  }
}
