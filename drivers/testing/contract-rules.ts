import { sleep, systemClock } from '../../shared/clock.ts';
import { type OutputDriver, isOutputDriver } from '../../shared/driver-api.ts';
import { ICON_STAND_INS, type IconName } from '../../shared/icons.ts';
import { INT_MAX, INT_MIN } from '../../shared/numbers.ts';
import { type DeviceProbes, type Rig, type Rule, need, waitFor } from './contract-rig.ts';

type OutputRig = Rig<OutputDriver>;

/** How long a device must get nothing to count as left in peace. */
const QUIET_MS = 100;
/** Every byte value, then what is wide, invisible or malformed, then sequences that devices obey. */
const HOSTILE_TEXT = [
  ...Array.from({ length: 256 }, (_, code) => String.fromCharCode(code)),
  ...['😀', '漢', '\u0301', '\u200b', '\u2028', '\u202e', '\ud800', '\u01fe'],
  ...Array.from('\x1b[2J\x9b2J\xfeX\xfe\x01\n1 X\r'),
];

function outputRule(
  name: string,
  probe: keyof DeviceProbes | undefined,
  check: (rig: OutputRig) => unknown,
): Rule {
  return {
    name,
    applies: ({ driver, device }) => isOutputDriver(driver) && (!probe || probe in device),
    check,
  };
}

/** Draws a frame in the server's order, with the calls that come in every frame. */
async function frame({ driver, flush, host }: OutputRig, draw?: () => void): Promise<void> {
  driver.clear();
  driver.backlight?.(true);
  driver.output?.(0);
  driver.cursor?.(1, 1, 'off');
  driver.heartbeat?.('off');
  draw?.();
  await flush();
  need(host.losses.length === 0, `it lost the device: ${host.losses.join('; ')}`);
}

/** In `expected`, a dot is any one cell. */
function shows({ device, patienceMs }: OutputRig, expected: readonly string[]): Promise<void> {
  const pattern = new RegExp(`^${expected.join('\n')}$`, 'u');
  return waitFor(patienceMs, async () => {
    const rows = await device.rows?.();
    need(
      !rows || pattern.test(rows.join('\n')),
      `it shows ${JSON.stringify(rows)}, not ${JSON.stringify(expected)}`,
    );
  });
}

function picture({ driver }: OutputRig, cell: (x: number, y: number) => string): string[] {
  return Array.from({ length: driver.height() }, (_, y) =>
    Array.from({ length: driver.width() }, (_, x) => cell(x + 1, y + 1)).join(''),
  );
}

async function showLetters(rig: OutputRig, shift = 0): Promise<void> {
  const rows = picture(rig, (x, y) => String.fromCharCode(65 + ((x + 7 * y + shift) % 26)));
  await frame(rig, () => rows.forEach((row, y) => rig.driver.string(1, y + 1, row)));
  await shows(rig, rows);
}

async function showBlank(rig: OutputRig): Promise<void> {
  await frame(rig);
  await shows(
    rig,
    picture(rig, () => ' '),
  );
}

function drawEverything(driver: OutputDriver, x: number, y: number): void {
  driver.string(x, y, 'text');
  driver.chr(x, y, 'c');
  for (const length of [0, 1, 300]) {
    for (const promille of [0, 333, 1000]) {
      driver.hbar?.(x, y, length, promille);
      driver.vbar?.(x, y, length, promille);
      driver.pbar?.(x, y, length + 2, promille);
    }
  }
  for (let digit = 0; digit <= 10; digit++) driver.num?.(x, digit);
  for (const icon of Object.keys(ICON_STAND_INS) as IconName[])
    need(!driver.icon || typeof driver.icon(x, y, icon) === 'boolean', 'icon must return true or false');
  for (const state of ['open', 'filled'] as const) driver.heartbeat?.(state);
}

async function checkLevel(
  rig: OutputRig,
  name: string,
  get: () => number | undefined,
  set: (level: number) => void,
): Promise<void> {
  const first = get();
  if (first === undefined) return;
  need(first >= 0 && first <= 1000, `${name} is ${first}`);
  for (const level of [0, 1000, first]) {
    set(level);
    await rig.flush();
    need(get() === level, `${name} was set to ${level}, and reads ${String(get())}`);
  }
}

/** What holds for each new instance. */
export const FIRST_FRAME_RULES: readonly Rule[] = [
  outputRule('the size is whole cells, and get_info is one line', undefined, ({ driver }) => {
    const sizes = [driver.width(), driver.height(), driver.cellwidth?.() ?? 1, driver.cellheight?.() ?? 1];
    need(
      sizes.every((size) => Number.isInteger(size) && size > 0),
      `it is ${sizes.join(', ')}`,
    );
    need(!driver.get_info || /^[^\p{Cc}]+$/u.test(driver.get_info()), 'get_info is not');
  }),
  outputRule('the first frame paints every cell, even a blank one', 'rows', async (rig) => {
    await showBlank(rig);
    await showLetters(rig);
  }),
];

export const OUTPUT_RULES: readonly Rule[] = [
  outputRule(
    'cells count from 1, text is cut at the edges, and clear blanks the rest',
    'rows',
    async (rig) => {
      const { driver } = rig;
      const [width, height] = [driver.width(), driver.height()];
      await frame(rig, () => {
        driver.string(width, 1, 'Rxx');
        driver.chr(width, height, 'R');
        driver.string(-1, 1, 'xxL');
        for (const y of [0, height + 1]) driver.string(1, y, 'x');
        for (const x of [0, width + 1]) driver.chr(x, height, 'x');
      });
      const cell = (x: number, y: number): string =>
        x === 1 && y === 1 ? 'L' : x === width && (y === 1 || y === height) ? 'R' : ' ';
      await shows(rig, picture(rig, cell));
    },
  ),

  outputRule('any character takes one cell, and none is a command', undefined, async (rig) => {
    const { driver } = rig;
    const [width, height] = [driver.width(), driver.height()];
    const room = width - 1;
    for (let start = 0, count = 0; room > 0 && start < HOSTILE_TEXT.length; start += room, count++) {
      const text = Array.from({ length: room }, (_, index) => HOSTILE_TEXT[start + index] ?? ' ').join('');
      const mark = String(count % 10);
      await frame(rig, () => {
        for (let y = 2; y <= height; y++) driver.string(1, y, 'k'.repeat(width));
        driver.string(1, 1, text + mark);
      });
      await shows(
        rig,
        picture(rig, (x, y) => (y > 1 ? 'k' : x === width ? mark : '.')),
      );
    }
    await showLetters(rig, 1);
  }),

  outputRule('every drawing call works anywhere, and leaves no trace', undefined, async (rig) => {
    const { driver } = rig;
    const places = (size: number): number[] => [INT_MIN, 0, 1, size, size + 1, INT_MAX];
    await frame(rig, () => {
      for (const x of places(driver.width()))
        for (const y of places(driver.height())) drawEverything(driver, x, y);
    });
    for (const [index, type] of (['on', 'under', 'block'] as const).entries()) {
      await frame(rig, () => {
        driver.cursor?.(driver.width(), driver.height(), type);
        driver.backlight?.(index === 1);
        driver.output?.(index - 1);
      });
    }
    await showLetters(rig, 2);
  }),

  outputRule('contrast and brightness are 0 to 1000, and read back', undefined, async (rig) => {
    const { driver } = rig;
    await checkLevel(
      rig,
      'contrast',
      () => driver.get_contrast?.(),
      (level) => driver.set_contrast?.(level),
    );
    for (const on of [true, false])
      await checkLevel(
        rig,
        'brightness',
        () => driver.get_brightness?.(on),
        (level) => driver.set_brightness?.(on, level),
      );
  }),

  outputRule('only flush writes, and a still picture sends no bytes', 'bytesReceived', async (rig) => {
    const { driver, device, patienceMs } = rig;
    const sentDuring = async (action: () => unknown): Promise<number> => {
      const before = device.bytesReceived?.() ?? 0;
      await action();
      await sleep(systemClock, QUIET_MS);
      return (device.bytesReceived?.() ?? 0) - before;
    };
    await showLetters(rig, 3);
    await waitFor(patienceMs, async () =>
      need((await sentDuring(() => undefined)) === 0, 'it never stops sending'),
    );
    // A driver may send everything again now and then, so bytes count only if they come twice running.
    const sentEachTime = async (action: () => unknown): Promise<number> =>
      (await sentDuring(action)) && sentDuring(action);
    const unflushed = await sentEachTime(() => {
      driver.clear();
      driver.backlight?.(false);
      driver.output?.(-1);
      drawEverything(driver, 1, 1);
    });
    need(unflushed === 0, `drawing sent ${unflushed} bytes with no flush`);
    const repeated = await sentEachTime(() => showLetters(rig, 3));
    need(repeated === 0, `the same frame again sent ${repeated} bytes`);
  }),
];

export const KEY_RULE: Rule = {
  name: 'a press is one key, signalled if the driver says so',
  applies: ({ device }) => 'press' in device,
  async check({ driver, device, host, patienceMs }) {
    need(driver.get_key, 'get_key is missing');
    need(!driver.get_key?.(), 'get_key gave a key before any press');
    const signals = host.keySignals;
    const expected = await device.press?.();
    let key: string | null | undefined;
    await waitFor(patienceMs, () => {
      need(!driver.signals_keys || host.keySignals > signals, 'key_ready was not called');
      need((key = driver.get_key?.()), 'get_key gave nothing');
    });
    need(key === expected, `get_key gave ${String(key)}, not ${String(expected)}`);
    need(!driver.get_key?.(), 'get_key gave a second key');
  },
};

export const UNPLUG_RULE: Rule = {
  name: 'an unplugged device is reported',
  applies: () => true,
  async check({ driver, device, host, flush, patienceMs }) {
    await device.unplug?.();
    let count = 0;
    await waitFor(patienceMs, async () => {
      if (host.losses.length > 0) return;
      try {
        driver.string?.(1, 1, String(count++ % 10));
        await flush();
      } catch {
        return;
      }
      need(false, 'it neither called device_lost nor failed a flush');
    });
  },
};
