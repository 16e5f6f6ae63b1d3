import { afterEach, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { check } from '../../../server/lcdconf/checking/check.ts';
import { ConfigFiles } from '../../../server/lcdconf/reading/config-files.ts';
import { severityOf } from '../../../server/lcdconf/checking/finding.ts';
import { deviceKind, listDevices } from '../../../server/lcdconf/wizard/devices.ts';
import { nextQuestion } from '../../../server/lcdconf/wizard/questions.ts';
import { serializeDocument } from '../../../shared/config/document.ts';
import { driverSources } from '../../support/lcdconf.ts';
import { seeded } from '../../support/property.ts';
import { schema as framebufferSchema } from '../../../drivers/framebuffer/index.ts';
import { Sandbox } from '../../support/sandbox.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

/** Goes through the questions, with `answer` giving what is typed; undefined is Enter alone. */
async function interview(file, answer) {
  if (file !== undefined) sandbox.write('LCDd.conf', file);
  let configuration = ConfigFiles.read(sandbox.path('LCDd.conf'), driverSources(sandbox), {
    optional: true,
  });
  const [answers, titles] = [new Map(), []];
  for (let question; (question = await nextQuestion(configuration, answers));) {
    if (titles.push(question.title) > 60) throw new Error(`it never ends: ${titles}`);
    const given = answer(question) ?? question.initial ?? question.choices[0]?.value ?? '';
    if (!question.choices.some(({ value }) => value === given))
      expect(await question.refuse(given)).toBeUndefined();
    configuration = question.apply(given);
    answers.set(question.id, given);
  }
  return { titles, configuration, text: String(serializeDocument(configuration.documents[0])) };
}

const DRIVER = 'Which driver runs the display?';
const MENU = 'Which keys work the menu?';
const THREE_KEYS = '[menu]\nMenuKey=A\nEnterKey=B\nUpKey=C\n';
const PINS = { RS: '1', EN: '2', D4: '3', D5: '4', D6: '5', D7: '6' };
const GOOD = `[server]\nDriver=hd44780\n${THREE_KEYS}[hd44780]\nSize=16x2 # mine\n`;

test.each([
  {
    name: 'a new file gets what its connection needs',
    dialogue: {
      [DRIVER]: 'hd44780',
      'hd44780.ConnectionType': 'gpiod',
      'hd44780.Size': '16 x 2',
      'hd44780.gpiochip': '/dev/gpiochip1',
      ...Object.fromEntries(Object.entries(PINS).map(([pin, line]) => [`hd44780.pin_${pin}`, line])),
      'server.Bind': undefined,
      [MENU]: 'none',
    },
    result:
      '[server]\nDriver=hd44780\nBind=127.0.0.1\n\n[hd44780]\nConnectionType=gpiod\nSize=16x2\ngpiochip=/dev/gpiochip1\n' +
      'pin_RS=1\npin_EN=2\npin_D4=3\npin_D5=4\npin_D6=5\npin_D7=6\n',
  },
  {
    name: 'Enter alone changes nothing in a good file',
    file: GOOD,
    dialogue: {
      [DRIVER]: undefined,
      'hd44780.ConnectionType': undefined,
      'hd44780.Size': undefined,
      'server.Bind': undefined,
    },
    result: GOOD,
  },
  {
    name: 'a broken file is repaired',
    file: 'Driver=txet\nPort=99999\nWaitTme=3\nInitialBacklight=on\nHello="oops\n[menu]\nMenuKey=A\n',
    dialogue: {
      'Line 1 cannot be read': undefined,
      'Line 6 cannot be read': 'Hello="fine"',
      'Bring these settings of an older release up to date?': undefined,
      [DRIVER]: undefined,
      'text.Size': undefined,
      'server.Port': undefined,
      'What shall become of WaitTme?': undefined,
      'server.Bind': undefined,
      [MENU]: undefined,
    },
    result:
      '[server]\nDriver=text\nPort=13666\nWaitTime=3\nBacklight=on\nHello="fine"\n[menu]\nMenuKey=A\nEnterKey=Enter\nUpKey=Up\nDownKey=Down\n',
  },
  {
    name: 'a C module is asked for its device, and the menu keys are named one by one',
    file: '',
    dialogue: {
      [DRIVER]: 'glcd',
      'glcd.Device': '/dev/a',
      'glcd.Size': undefined,
      'server.Bind': undefined,
      [MENU]: 'own',
      'menu.MenuKey': 'A',
      'menu.EnterKey': undefined,
      'menu.UpKey': undefined,
      'menu.DownKey': 'D',
    },
    result:
      '[server]\nDriver=glcd\n\n[glcd]\nDevice=/dev/a\n\n[menu]\nMenuKey=A\nEnterKey=Enter\nUpKey=Up\nDownKey=D\n',
  },
])('$name', async ({ file, dialogue, result }) => {
  for (const name of ['hd44780', 'glcd']) sandbox.write(`modules/${name}.so`, '');
  const { titles, text } = await interview(file, ({ title }) => dialogue[title]);
  expect({ titles, text }).toEqual({ titles: Object.keys(dialogue), text: result });
});

test("a C module's size is validated as it is typed, and Enter gives its section no device", async () => {
  sandbox.write('modules/glcd.so', '');
  const file = `[server]\nDriver=glcd\n${THREE_KEYS}[glcd]\nSize=128x64\n`;
  const refusals = [];
  const { text } = await interview(file, (question) => {
    if (question.title === 'glcd.Size') refusals.push(question.refuse('128by64'));
  });
  expect({ text, refusals }).toEqual({ text: file, refusals: [expect.stringContaining('must be')] });
});

test('Enter alone leads from any broken file to one without errors', () => {
  const lines = [
    '[server]',
    '[text]',
    '[server',
    'Driver=',
    'Driver=zzzzzz',
    'Driver=text',
    'File=gone',
    'Port=0',
    'Size=big',
    'Prot=x',
    'Hello="',
    'InitialHeartbeat=x',
    'Bind=1.2',
  ];
  return fc.assert(
    fc.asyncProperty(fc.array(fc.constantFrom(...lines)), async (file) => {
      const { configuration } = await interview(file.join('\n'), () => undefined);
      expect((await check(configuration)).filter((finding) => severityOf(finding) === 'error')).toEqual([]);
    }),
    seeded(100),
  );
});

test('the serial ports on offer are those with hardware behind them', () => {
  for (const name of ['ttyS0', 'ttyS1', 'ttyUSB10', 'ttyUSB2', 'tty1', 'i2c-1', 'serial/by-id/usb-lcd'])
    sandbox.write(`dev/${name}`, '');
  sandbox.write('sys/class/tty/ttyS0/type', '4\n');
  sandbox.write('sys/class/tty/ttyS1/type', '0\n');
  const offered = (...clues) => listDevices(deviceKind(clues), sandbox.path());
  expect(offered('Device', 'dialout')).toEqual([
    '/dev/serial/by-id/usb-lcd',
    '/dev/ttyS0',
    '/dev/ttyUSB2',
    '/dev/ttyUSB10',
  ]);
  expect(offered('Device', 'dialout', 'i2c')).toEqual(['/dev/i2c-1']);
  sandbox.write('dev/fb1', '');
  expect(offered('Device', framebufferSchema.keys.Device.group)).toEqual(['/dev/fb1']);
});
