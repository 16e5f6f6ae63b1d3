import { execFileSync } from 'node:child_process';
import { appendFileSync, chmodSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { afterEach, expect, jest, test } from '@jest/globals';
import xterm from '@xterm/headless';
import * as asustor from '../../../drivers/asustor-lcm/index.ts';
import * as curses from '../../../drivers/curses/index.ts';
import { openTerminalDisplay } from '../../../drivers/curses/terminal-display.ts';
import * as framebuffer from '../../../drivers/framebuffer/index.ts';
import * as hd44780 from '../../../drivers/hd44780/index.ts';
import * as joy from '../../../drivers/joy.ts';
import * as linuxInput from '../../../drivers/linux_input/index.ts';
import * as mtxOrb from '../../../drivers/MtxOrb/index.ts';
import * as oled from '../../../drivers/oled/index.ts';
import * as pipe from '../../../drivers/pipe/index.ts';
import * as qnap from '../../../drivers/qnap/index.ts';
import {
  AsustorEmulator,
  FakeI2cBus,
  FakeSerialPort,
  Hd44780Emulator,
  LcdSerializerEmulator,
  MtxOrbEmulator,
  OledEmulator,
  QnapEmulator,
  checkDriverContract,
} from '../../../drivers/testing/index.ts';
import * as text from '../../../drivers/text.ts';
import * as web from '../../../drivers/web/index.ts';
import { inputEvent, joystickEvent } from '../../support/input-events.ts';
import { imageOf, readText } from '../../support/pixel-screens.ts';
import { parseFrames } from '../../support/running-server.ts';
import { StandardStream } from '../../../shared/daemon/standard-stream.ts';
import { freePort } from '../../support/free-port.ts';
import { ROOT, Sandbox } from '../../support/sandbox.ts';

const sandbox = new Sandbox();
afterEach(() => sandbox.cleanUp());

const SIZE = { width: 20, height: 4 };
const NOT_DRIVERS = ['kit', 'testing'];
/** It needs a compiler and LCDproc's modules. */
const CHECKED_IN_INTEROP = ['c-module'];

function serialProbes(port: FakeSerialPort) {
  return {
    prepare: (host) => port.attach(host),
    bytesReceived: () => port.written.length,
    unplug: () => port.unplug(),
    plugIn: () => port.plugIn(),
  };
}

function makeFifo() {
  execFileSync('mkfifo', ['-m', '666', sandbox.path('fifo')]);
  return sandbox.path('fifo');
}

function captureStandardOutput() {
  const captured = { text: '' };
  const spy = jest.spyOn(StandardStream.prototype, 'write').mockImplementation((chunk, done) => {
    captured.text += chunk;
    (done as unknown as () => void)();
    return true;
  });
  sandbox.defer(() => spy.mockRestore());
  return captured;
}

const CHECKS: Record<string, () => Promise<string[]>> = {
  'asustor-lcm'() {
    const port = new FakeSerialPort();
    const panel = new AsustorEmulator(port);
    return checkDriverContract(asustor, {
      ...serialProbes(port),
      config: 'PowerCycle=no',
      rows: () => panel.rows,
      press: () => (panel.press('Back'), 'Escape'),
    });
  },

  curses() {
    const screen = new xterm.Terminal({ cols: 80, rows: 24, allowProposedApi: true });
    let bytes = 0;
    let keyboard: (text: string) => void;
    const init = (host) =>
      openTerminalDisplay(host, (listener) => {
        keyboard = listener.input;
        return {
          utf8: true,
          colourDepth: 8,
          hasKeyboard: true,
          size: () => ({ width: screen.cols, height: screen.rows }),
          recentLog: () => '',
          write: (text) => new Promise((resolve) => ((bytes += text.length), screen.write(text, resolve))),
          close: async () => {},
        };
      });
    const row = (y: number) => screen.buffer.active.getLine(y)!.translateToString(false, 0, SIZE.width);
    return checkDriverContract(
      { ...curses, init },
      {
        config: 'TopLeftX=0\nTopLeftY=0\nDrawBorder=no',
        rows: () => [0, 1, 2, 3].map(row),
        bytesReceived: () => bytes,
        press: () => (keyboard('\x1b[A'), 'Up'),
      },
    );
  },

  hd44780() {
    const port = new FakeSerialPort();
    const display = new Hd44780Emulator(SIZE);
    const serializer = new LcdSerializerEmulator(display);
    port.onData = (bytes) => serializer.write(performance.now() * 1000, bytes);
    const config = 'ConnectionType=lcdserializer';
    return checkDriverContract(hd44780, { ...serialProbes(port), config, rows: () => display.rows });
  },

  joy() {
    const fifo = makeFifo();
    return checkDriverContract(joy, {
      config: `Device=${fifo}\nMap_Button1=Enter`,
      press: () => (appendFileSync(fifo, joystickEvent(1, 0, 1)), 'Enter'),
    });
  },

  linux_input() {
    const fifo = makeFifo();
    return checkDriverContract(linuxInput, {
      config: `Device=${fifo}`,
      press: () => (appendFileSync(fifo, inputEvent(28)), 'Enter'),
    });
  },

  MtxOrb() {
    const port = new FakeSerialPort();
    const display = new MtxOrbEmulator(SIZE, 'lkd');
    port.onData = (bytes) => display.write(bytes);
    return checkDriverContract(mtxOrb, {
      ...serialProbes(port),
      config: 'Type=lkd\nSize=20x4\nKeyMap_A=Left',
      rows: () => display.rows,
      press: () => (port.send(Buffer.from('A')), 'Left'),
    });
  },

  oled() {
    const [bus, glass] = [new FakeI2cBus(), new OledEmulator()];
    let bytes = 0;
    const plugIn = () =>
      bus.chips.set(0x3c, (transfer) => ((bytes += transfer.length), glass.write(transfer)));
    plugIn();
    return checkDriverContract(oled, {
      prepare: (host) => bus.attach(host),
      rows: () => (glass.awake ? readText(glass.image, 20, [1, 2]) : []),
      bytesReceived: () => bytes,
      unplug: () => (bus.chips.clear(), glass.cutPower()),
      plugIn,
    });
  },

  framebuffer() {
    const file = sandbox.write('fb', Buffer.alloc(120 * 32 * 2, 0xff));
    const lit = () => readFileSync(file).filter((_, index) => index % 2 === 0);
    return checkDriverContract(framebuffer, {
      config: `Device=${file}\nPixels=120x32\nDepth=16`,
      rows: () => readText(imageOf(lit(), 120), 20),
    });
  },

  qnap() {
    const port = new FakeSerialPort();
    const panel = new QnapEmulator(port);
    return checkDriverContract(qnap, {
      ...serialProbes(port),
      rows: () => panel.rows,
      press: () => (panel.hold('Select'), panel.release('Select'), 'Down'),
    });
  },

  pipe() {
    const [fifo, out] = [makeFifo(), sandbox.write('out', '')];
    chmodSync(out, 0o666);
    const script = sandbox.write('driver.sh', `cat <>${fifo} & cat >>${out}`);
    return checkDriverContract(pipe, {
      config: `Command=/bin/sh ${script}`,
      rows() {
        const rows: string[] = [];
        for (const line of readFileSync(out, 'utf8').split('\n').slice(0, -1))
          rows[parseInt(line)] = line.slice(2);
        return rows;
      },
      bytesReceived: () => statSync(out).size,
      press: () => (appendFileSync(fifo, 'F1\n'), 'F1'),
    });
  },

  text() {
    const output = captureStandardOutput();
    return checkDriverContract(text, {
      rows: () => parseFrames(output.text).at(-1) ?? [],
      bytesReceived: () => output.text.length,
    });
  },

  async web() {
    const port = await freePort();
    const site = `http://127.0.0.1:${port}`;
    let [rows, bytes] = [[], 0];
    const init = async (host) => {
      const driver = await web.init(host);
      get(`${site}/frames`, (frames) => {
        const lines = createInterface({ input: frames }).on('error', () => {});
        lines.on('line', (line) => {
          bytes += line.length;
          if (line.startsWith('data: ')) rows = JSON.parse(line.slice('data: '.length)).text;
        });
      }).on('error', () => {});
      return driver;
    };
    return checkDriverContract(
      { ...web, init },
      {
        config: `Port=${port}`,
        rows: () => rows,
        bytesReceived: () => bytes,
        press: async () => (await fetch(`${site}/key`, { method: 'POST', body: 'Up' }), 'Up'),
      },
    );
  },
};

test('every built-in driver has a check here', () => {
  const drivers = readdirSync(join(ROOT, 'drivers')).map((name) => name.replace(/\.ts$/, ''));
  expect([...Object.keys(CHECKS), ...CHECKED_IN_INTEROP, ...NOT_DRIVERS].sort()).toEqual(drivers.sort());
});

test.each(Object.keys(CHECKS))('%s keeps the contract', async (name) => {
  expect(await CHECKS[name]!()).toContainEqual(expect.stringMatching(/^a press|^the first frame/));
});
